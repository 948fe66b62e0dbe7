#include "viewer/lesson/lesson.h"

#include "support/scenes.h"
#include "viewer/live/cursor_orbit.h"

namespace gb::test {
namespace {

TEST(Lesson, BeginsWithOnePointASecondAndShowsBothFates) {
  Lesson lesson(sceneOf("channel.max_iterations = 100"));
  std::set<bool> fates;
  for (int step = 0; step < 65; ++step) {
    lesson.advance(0.1);
    fates.insert(lesson.trial().isKept);
    EXPECT_EQ(lesson.trial().isKept, lesson.trial().escapeTime > 0);
  }
  EXPECT_EQ(lesson.tried(), 6);
  EXPECT_EQ(fates.size(), 2);
  lesson.restart();
  EXPECT_EQ(lesson.tried(), 0);
}

TEST(Lesson, AStepShowsTheNextPointOfTheOrbit) {
  Lesson lesson(sceneOf(""));
  Complex z = 0;
  for (std::size_t step = 1; step <= 3; ++step) {
    lesson.step();
    z = z * z + lesson.trial().c;
    ASSERT_EQ(lesson.stepsShown(), step);
    EXPECT_NEAR(std::abs(lesson.trial().points[step - 1] - z), 0, 1e-12);
  }
}

TEST(Lesson, ItsPileIsTheTruePictureAndItEndsAtFullSpeed) {
  Lesson lesson(sceneOf("channel.max_iterations = 12"));
  lesson.show(lesson.scene().view, {32, 32});
  lesson.speedsUp = false;
  lesson.rate = 1000;
  while (lesson.tried() < 60'000) lesson.advance(0.1);
  const std::shared_ptr<const Frame> pile = lesson.pile();
  const std::optional<Grid>& densities = pile->densities;
  std::vector<float> piled = densities ? valuesOf(*densities) : std::vector<float>();
  ASSERT_FALSE(piled.empty());
  const std::vector<float> traced = densitiesOf(cpu(), pile->scene);
  const double factor = sumOf(traced) / sumOf(piled);
  for (float& value : piled) value *= static_cast<float>(factor);
  EXPECT_LT(movedShare(piled, traced), 0.03);
  lesson.speedsUp = true;
  lesson.advance(20);
  EXPECT_TRUE(lesson.isAtFullSpeed());
}

TEST(CursorOrbit, FollowsTheChannelsLimit) {
  const auto fateOf = [](const char* limit) {
    return CursorOrbit(sceneOf(std::string("channel.max_iterations = ") + limit), 0.25001, [] {}).fate();
  };
  EXPECT_THAT(fateOf("5000"), HasSubstr("Escapes at step 99"));
  EXPECT_THAT(fateOf("500"), HasSubstr("Stays for all 500"));
}

}  // namespace
}  // namespace gb::test
