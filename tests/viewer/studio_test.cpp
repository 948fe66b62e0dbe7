#include <fmt/format.h>

#include "base/embedded.h"
#include "recording/quality.h"
#include "scene_io/scene_file.h"
#include "support/scenes.h"
#include "viewer/model/gallery.h"
#include "viewer/widgets/wording.h"

namespace gb::test {
namespace {

TEST(Wording, EveryKeyThatHasAControlHasALabelOfItsOwn) {
  const std::set<std::string_view> withoutOne{
      "format",         "coefficients",    "channel.coefficients", "animation.track",
      "animation.spin", "animation.pulse", "animation.sound",      "animation.first_beat"};
  for (const Parameter& parameter : parameters()) {
    if (withoutOne.contains(parameter.path)) continue;
    EXPECT_NE(labelOf(parameter), parameter.path);
    for (std::size_t index = 0; index < parameter.choices.size(); ++index)
      EXPECT_NE(labelOfChoice(parameter, index), "");
  }
  EXPECT_EQ(labelOfTarget("channel.1.gain"), "Channel 2: Strength");
  EXPECT_EQ(labelOfTarget("coefficients.p"), "p");
}

TEST(Wording, NumbersHaveTheirUnitsAndReadBack) {
  for (const auto& [path, value, text] :
       std::vector<std::tuple<std::string, double, std::string>>{{"sampling.samples", 2e8, "200 M"},
                                                                 {"animation.fps", 30, "30 fps"},
                                                                 {"view.rotation", 90, "90°"},
                                                                 {"channel.gain", 0.125, "12.5%"},
                                                                 {"channel.max_iterations", 20000, "20 000"},
                                                                 {"tone.white", 99.95, "99.95%"}}) {
    EXPECT_EQ(describeNumber(value, unitOf(parameterAt(path))), text);
    EXPECT_DOUBLE_EQ(parseNumber(text, unitOf(parameterAt(path))), value);
  }
}

TEST(Gallery, HasEachPresetOnceWithItsPicture) {
  std::vector<std::string> shown;
  for (const GalleryGroup& group : galleryGroups()) {
    for (const GalleryEntry& entry : group.entries) {
      shown.emplace_back(entry.preset);
      EXPECT_EQ(
          std::ranges::count(embeddedThumbnails(), fmt::format("scenes/thumbnails/{}.jpg", entry.preset),
                             &EmbeddedFile::path),
          1);
    }
  }
  EXPECT_THAT(shown, testing::UnorderedElementsAreArray(presetNames()));
}

TEST(Quality, EachGradeTakesLongerAndAllAreDenoised) {
  const ExportPace pace{1e-7, 1e-8};
  for (const Scene& scene : {sceneOf(""), sceneOf("mode = 'escape-time'")}) {
    double before = 0;
    for (const Quality quality : {Quality::kDraft, Quality::kGood, Quality::kFinal}) {
      const Scene graded = withQuality(scene, quality, Medium::kVideo);
      EXPECT_GT(pace.secondsFor(graded, Medium::kVideo), before);
      before = pace.secondsFor(graded, Medium::kVideo);
      EXPECT_EQ(graded.tone.denoise, scene.mode == Mode::kEscapeTime ? 0 : 1);
    }
  }
}

}  // namespace
}  // namespace gb::test
