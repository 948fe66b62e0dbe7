#include "sound/analysis.h"

#include <kiss_fftr.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/parallel.h"

namespace gb {
namespace {

// 43 ms: long enough to tell the bass from the middle, and short enough to rise within a frame.
constexpr std::size_t kWindow = 2048;
constexpr std::size_t kBins = kWindow / 2 + 1;
constexpr double kHertzPerBin = double{Sound::kRate} / kWindow;
constexpr auto kHop = static_cast<std::size_t>(Sound::kRate / kLevelsPerSecond);
constexpr float kFullScale = 32768;

// The power spectrum under a Hann window. A sine of full scale has a power of 1 in all.
class ShortSpectrum {
 public:
  ShortSpectrum() {
    const double scale = std::sqrt(32.0 / 3) / kWindow / double{2 * kFullScale};
    for (std::size_t index = 0; index < kWindow; ++index)
      window_[index] = static_cast<float>(
          scale * std::pow(std::sin(std::numbers::pi * static_cast<double>(index) / kWindow), 2));
  }

  void measureAround(const Sound& sound, std::size_t middle) {
    const std::size_t first = kWindow / 2 - std::min(middle, kWindow / 2);
    const std::size_t end = std::min(kWindow, sound.samples.size() + kWindow / 2 - middle);
    std::ranges::fill(windowed_, 0.0F);
    for (std::size_t index = first; index < end; ++index) {
      const auto [left, right] = sound.samples[middle + index - kWindow / 2];
      windowed_[index] = window_[index] * static_cast<float>(left + right);
    }
    kiss_fftr(plan_.get(), windowed_.data(), bins_.data());
    for (std::size_t bin = 0; bin < kBins; ++bin)
      powerBelow_[bin + 1] =
          powerBelow_[bin] + double{bins_[bin].r * bins_[bin].r + bins_[bin].i * bins_[bin].i};
  }

  [[nodiscard]] float amplitudeIn(const SoundBand& band) const {
    return static_cast<float>(std::sqrt(std::max(0.0, powerUpTo(band[1]) - powerUpTo(band[0]))));
  }

 private:
  // A bin reaches half its width to either side, and one that a band's end cuts counts in part.
  [[nodiscard]] double powerUpTo(double hertz) const {
    const double place = hertz / kHertzPerBin + 0.5;
    const auto bin = static_cast<std::size_t>(place);
    return std::lerp(powerBelow_[bin], powerBelow_[bin + 1], place - static_cast<double>(bin));
  }

  std::unique_ptr<kiss_fftr_state, decltype(&std::free)> plan_{kiss_fftr_alloc(kWindow, 0, nullptr, nullptr),
                                                               std::free};
  std::vector<float> window_ = std::vector<float>(kWindow);
  std::vector<float> windowed_ = std::vector<float>(kWindow);
  std::vector<kiss_fft_cpx> bins_ = std::vector<kiss_fft_cpx>(kBins);
  std::vector<double> powerBelow_ = std::vector<double>(kBins + 1);
};

// In half octaves from 40 Hz. The root lets quiet instruments count beside loud ones.
using Loudness = std::array<float, 17>;
Loudness loudnessOf(const ShortSpectrum& spectrum) {
  Loudness loudness{};
  double low = 40;
  for (float& own : loudness) {
    own = std::sqrt(spectrum.amplitudeIn({low, low * std::numbers::sqrt2}));
    low *= std::numbers::sqrt2;
  }
  return loudness;
}

float peakAround(const Sound& sound, std::size_t middle) {
  int peak = 0;
  for (std::size_t index = middle - std::min(middle, kHop / 2);
       index < std::min(middle + kHop / 2, sound.samples.size()); ++index)
    peak = std::max({peak, std::abs(int{sound.samples[index][0]}), std::abs(int{sound.samples[index][1]})});
  return static_cast<float>(peak) / kFullScale;
}

void analyseMoments(const Sound& sound, std::size_t first, std::size_t end, SoundAnalysis& analysis) {
  ShortSpectrum spectrum;
  Loudness before{};
  if (first > 0) {
    spectrum.measureAround(sound, (first - 1) * kHop);
    before = loudnessOf(spectrum);
  }
  for (std::size_t moment = first; moment < end; ++moment) {
    spectrum.measureAround(sound, moment * kHop);
    for (auto& [band, levels] : analysis.levels) levels[moment] = spectrum.amplitudeIn(band);
    const Loudness now = loudnessOf(spectrum);
    analysis.onsets[moment] =
        std::inner_product(now.begin(), now.end(), before.begin(), 0.0F, std::plus(),
                           [](float own, float last) { return std::max(0.0F, own - last); });
    analysis.peaks[moment] = peakAround(sound, moment * kHop);
    before = now;
  }
}

void scaleToGreatest(std::vector<float>& levels) {
  // Below -80 dB there is only the noise of rounding, which must not be made loud.
  constexpr float kSilence = 1e-4F;
  const float greatest = std::ranges::max(levels);
  for (float& level : levels) level = greatest > kSilence ? level / greatest : 0;
}

}  // namespace

SoundAnalysis analyse(const Sound& sound, const std::set<SoundBand>& bands, unsigned threads,
                      const std::stop_token& stop) {
  constexpr std::size_t kMomentsInAPiece = 500;
  const std::size_t moments = sound.samples.size() / kHop + 1;
  SoundAnalysis analysis{{}, std::vector<float>(moments), std::vector<float>(moments)};
  for (const SoundBand& band : bands) analysis.levels[band].resize(moments);
  parallelFor(threads, (moments - 1) / kMomentsInAPiece + 1, [&](std::size_t piece, unsigned /*thread*/) {
    if (!stop.stop_requested())
      analyseMoments(sound, piece * kMomentsInAPiece, std::min(moments, (piece + 1) * kMomentsInAPiece),
                     analysis);
  });
  for (auto& [band, levels] : analysis.levels) scaleToGreatest(levels);
  return analysis;
}

std::set<SoundBand> bandsOf(const Animation& animation) {
  std::set<SoundBand> bands;
  for (const Pulse& pulse : animation.pulses) bands.insert(pulse.band);
  return bands;
}

bool hasLevels(const Animation& animation) {
  const BandLevels* levels = animation.heard.levels.get();
  return std::ranges::all_of(animation.pulses, [&](const Pulse& pulse) {
    return levels != nullptr && levels->contains(pulse.band);
  });
}

void hearPulses(Animation& animation, unsigned threads) {
  if (!animation.sound.empty() && !hasLevels(animation))
    hearPulses(animation, decodeSound(animation.soundFile()), threads);
}

void hearPulses(Animation& animation, const Sound& sound, unsigned threads) {
  if (!hasLevels(animation))
    animation.heard.levels = std::make_shared<BandLevels>(analyse(sound, bandsOf(animation), threads).levels);
}

}  // namespace gb
