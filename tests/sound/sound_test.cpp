#include <numbers>
#include <random>

#include "animation/stills.h"
#include "sound/analysis.h"
#include "sound/beats.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

Sound soundOf(double seconds, const std::function<double(double)>& wave) {
  Sound sound;
  for (int index = 0; index < seconds * Sound::kRate; ++index) {
    const auto level = static_cast<std::int16_t>(12000 * wave(static_cast<double>(index) / Sound::kRate));
    sound.samples.push_back({level, level});
  }
  return sound;
}

double sineOf(double pitch, double time) { return std::sin(2 * std::numbers::pi * pitch * time); }

// A bass drum on each beat, a hiss between them, and a steady tone.
Sound drumsOf(double tempo, double firstBeat, double seconds) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> hiss(-1, 1);
  return soundOf(seconds, [&](double time) {
    const auto since = [&](double beats) {
      return std::fmod(time - firstBeat + (beats + 8) * 60 / tempo, 60 / tempo);
    };
    return sineOf(70, since(0)) * std::exp(-since(0) / 0.05) +
           0.1 * hiss(random) * std::exp(-since(0.5) / 0.02) + 0.2 * sineOf(440, time);
  });
}

TEST(SoundAnalysis, ABandsLevelIsItsAmplitudeOverItsGreatest) {
  const Sound sound = soundOf(3, [](double time) {
    return sineOf(80, time) * (time < 1 ? 1 : 0.25) + sineOf(5000, time) * (time < 2 ? 0 : 0.1);
  });
  const BandLevels levels = analyse(sound, {{30, 150}, {2000, 16000}}, 2).levels;
  EXPECT_NEAR(levels.at({30, 150})[50], 1, 0.03);
  EXPECT_NEAR(levels.at({30, 150})[150], 0.25, 0.02);
  EXPECT_NEAR(levels.at({2000, 16000})[150], 0, 0.02);
  EXPECT_NEAR(levels.at({2000, 16000})[250], 1, 0.03);
  EXPECT_EQ(levels, analyse(sound, {{30, 150}, {2000, 16000}}, 1).levels);
}

TEST(SoundAnalysis, SilenceHasNoLevelAndNoBeats) {
  const SoundAnalysis analysis = analyse(soundOf(5, [](double /*time*/) { return 0; }), {{30, 150}}, 2);
  EXPECT_THAT(analysis.levels.at({30, 150}), testing::Each(0.0F));
  EXPECT_EQ(findBeats(analysis.onsets).tempo, 0);
}

TEST(Beats, AreFoundToWithinAFrameAtAnyUsualTempo) {
  for (const double tempo : {76.0, 100.0, 128.0, 143.0}) {
    const SoundAnalysis analysis = analyse(drumsOf(tempo, 0.2, 12), {}, 2);
    const Beats beats = findBeats(analysis.onsets);
    EXPECT_NEAR(beats.tempo, tempo, 0.5);
    for (int beat = 1; beat < 12; ++beat)
      EXPECT_NEAR(beats.nearest(0.2 + beat * 60 / tempo), 0.2 + beat * 60 / tempo, 0.025) << tempo;
    EXPECT_NEAR(bestFirstBeat(analysis.onsets, tempo), 0.2, 0.025) << tempo;
  }
}

TEST(Pulses, RiseAtOnceFallByTheirReleaseAndComeAfterTheTracks) {
  Scene scene = sceneOf(
      "animation.sound = 'a.wav'\nanimation.sound_start = 0.5\n"
      "[[animation.track]]\ntarget = 'view.rotation'\nkeys = [{ time = 0, value = 10 }]\n"
      "[[animation.pulse]]\ntarget = 'view.rotation'\nband = [30, 150]\namount = 20\nrelease = 0.2");
  EXPECT_EQ(stillAt(scene, 0.5).view.rotation, 10) << "until the sound has been heard";
  std::vector<float> click(200, 0);
  click[100] = 1;
  scene.animation.heard.levels = std::make_shared<BandLevels>(BandLevels{{{30, 150}, click}});
  EXPECT_EQ(stillAt(scene, 0.48).view.rotation, 10);
  EXPECT_EQ(stillAt(scene, 0.5).view.rotation, 30);
  EXPECT_NEAR(stillAt(scene, 0.7).view.rotation, 10 + 20 / std::numbers::e, 1e-6);
  EXPECT_NEAR(stillAt(scene, 9).view.rotation, 10, 1e-6) << "past the sound's end";
  EXPECT_EQ(stillAt(scene, 0.5).animation.sound, "");
}

TEST(Pulses, BadOnesAreRefusedByTheirKey) {
  const auto refusal = [](const std::string& keys) {
    return errorOf([&] { sceneOf("animation.sound = 'a.wav'\n[[animation.pulse]]\n" + keys); });
  };
  EXPECT_THAT(refusal("target = 'view.rotation'\nband = [150, 30]"), HasSubstr("band"));
  EXPECT_THAT(refusal("target = 'view.rotation'\nrelease = -1"), HasSubstr("test.toml:4"));
  EXPECT_THAT(refusal("target = 'coefficients.nothing'"), HasSubstr("nothing"));
  EXPECT_THAT(refusal("target = 'tone.background'"), HasSubstr("colour"));
}

}  // namespace
}  // namespace gb::test
