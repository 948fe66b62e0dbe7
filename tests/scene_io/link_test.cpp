#include <fstream>

#include "animation/stills.h"
#include "scene/looks.h"
#include "scene_io/pasted_scene.h"
#include "scene_io/scene_file.h"
#include "scene_io/scene_link.h"
#include "scene_io/scene_text.h"
#include "still/scene_source.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

const char* const kPage = "https://someone.example/greenbrot/";

std::string textOfLink(const std::string& link) { return formatScene(openScene(link).draft.finish()); }

TEST(Links, EveryPresetComesBackWholeFromLettersAndDigits) {
  for (const std::string& name : presetNames()) {
    const std::string link = linkTo(presetScene(name), kPage);
    EXPECT_EQ(textOfLink(link), formatScene(presetScene(name))) << name;
    EXPECT_TRUE(std::ranges::all_of(link.substr(link.find('#') + 1),
                                    [](char letter) { return std::isalnum(letter) != 0; }));
  }
}

TEST(Links, AStillsIsUnder400CharactersInEveryLook) {
  for (const std::string& name : presetNames()) {
    Scene still = stillAt(presetScene(name), 0);
    // No packing shortens the digits of a deep place.
    if (still.view.span < 1e-30) continue;
    EXPECT_LT(linkTo(still, kPage).size(), 400) << name;
    for (const Look& look : looks()) {
      Scene styled = still;
      look.applyTo(styled);
      EXPECT_LT(linkTo(styled, kPage).size(), 400) << name << " in " << look.name;
      EXPECT_EQ(textOfLink(linkTo(styled, kPage)), formatScene(styled));
    }
  }
}

TEST(Links, StoredOnesOpenWhole) {
  std::ifstream stored(GB_SOURCE_DIR "/tests/data/links-1.txt");
  int count = 0;
  for (std::string file, link; stored >> file >> link; ++count)
    EXPECT_EQ(textOfLink(link), textOfLink(GB_SOURCE_DIR "/tests/data/" + file)) << file;
  EXPECT_EQ(count, 3);
}

TEST(Links, SurviveWhatAMessageDoesToThem) {
  const std::string link = linkTo(presetScene("green"), kPage);
  for (const std::string& sent :
       {link + ".", "<" + link + ">", "(" + link + "),", link.substr(0, 76) + "\r\n" + link.substr(76),
        link.substr(link.find('#')), " " + link + "\n"})
    EXPECT_EQ(parsePasted(sent, {}, {}).scene, presetScene("green")) << sent;
  EXPECT_FALSE(isLink("title = 'see https://someone.example/'"));
  EXPECT_FALSE(isLink("take#12345678901.toml"));
}

TEST(Links, AnyCutOrChangeIsNoticed) {
  const std::string link = linkTo(presetScene("green"), kPage);
  for (std::size_t place = link.find('#') + 2; place < link.size(); ++place) {
    EXPECT_THAT(errorOf([&] { parseLink(link.substr(0, place)); }), HasSubstr("cut short"));
    std::string changed = link;
    changed[place] = link[place] == 'a' ? 'b' : 'a';
    // The last bits of a block are spare.
    const std::string outcome = errorOf([&] { EXPECT_EQ(parseLink(changed).scene, presetScene("green")); });
    EXPECT_THAT(outcome, testing::AnyOf(HasSubstr("damaged"), "no error"));
  }
  EXPECT_THAT(errorOf([] { openScene("https://someone.example/#2abcdefghijk"); }), HasSubstr("newer"));
  EXPECT_THAT(errorOf([] { openScene("https://someone.example/a.toml"); }), HasSubstr("fetches nothing"));
}

TEST(Links, NameNoFileAndUnpackToNoMoreThanAMegabyte) {
  for (const char* text :
       {"tone.palette = 'a.map'", "spectrum.palette = '/a.gpl'", "animation.sound = 'a.wav'"})
    EXPECT_THAT(errorOf([&] { parseLink("#" + packLink(text)); }), HasSubstr("may name no file"));
  EXPECT_THAT(errorOf([] { parseLink("#" + packLink(std::string(2U << 20U, '\n'))); }), HasSubstr("1 MB"));
  EXPECT_EQ(parseLink(linkTo(sceneOf("animation.sound = 'a.wav'"), kPage)).scene.animation.sound, "");
}

}  // namespace
}  // namespace gb::test
