#include "viewer/live/schedule.h"

#include <gtest/gtest.h>

namespace gb::test {
namespace {

using enum Action;
constexpr Wishes kShowing{.hasScene = true};

TEST(Schedule, PreviewsUntilTheHandHasRested) {
  EXPECT_EQ(nextAction({}, {}, 0), kWait);
  EXPECT_EQ(nextAction({.hasScene = true, .hasChanged = true}, {}, 0), kBegin);
  Course course{.stage = Course::Stage::kPreviewing};
  EXPECT_EQ(nextAction(kShowing, course, 5), kPreview);
  course = course.afterPreview(5, 1000).afterPreview(5.1, 1000);
  EXPECT_EQ(nextAction(kShowing, course, 5.14), kWait);
  EXPECT_EQ(nextAction({.hasScene = true, .wantsAnotherPreview = true}, course, 5.14), kPreview);
  EXPECT_EQ(nextAction(kShowing, course, 5.16), kOpenSession);
  EXPECT_EQ(nextAction({.hasScene = true, .needsNewCounts = true}, course, 5.16), kBegin);
}

TEST(Schedule, ShowsTheFullPictureOnceItIsBetterAndThenLessAndLessOften) {
  Course course{.stage = Course::Stage::kTracing,
                .smoothAt = 1000,
                .progress = {.samples = 999, .seconds = 0.3},
                .hasNews = true};
  EXPECT_EQ(nextAction(kShowing, course, 0), kTrace);
  course.progress.seconds = 2;
  EXPECT_EQ(nextAction(kShowing, course, 0), kPublish);
  course = course.afterFrame({.samples = 999, .seconds = 2, .noise = 0.4});
  EXPECT_DOUBLE_EQ(course.maturity, 0.25);
  course.hasNews = true;
  course.progress.seconds = 2.4;
  EXPECT_EQ(nextAction(kShowing, course, 0), kTrace);
  course.isDone = true;
  EXPECT_EQ(nextAction(kShowing, course, 0), kPublish);
  EXPECT_EQ(nextAction(kShowing, course.afterFrame(course.progress), 0), kWait);
}

TEST(Schedule, ASaveOutlastsAPauseAndTheWindowButWaitsForAPicture) {
  const Wishes leaving{.hasScene = true, .saves = true, .isPaused = true, .quits = true};
  EXPECT_EQ(nextAction(leaving, {.stage = Course::Stage::kPreviewing}, 0), kOpenSession);
  Course course{.stage = Course::Stage::kTracing, .smoothAt = 1000};
  EXPECT_EQ(nextAction({.hasScene = true, .isPaused = true}, course, 0), kWait);
  EXPECT_EQ(nextAction(leaving, course, 0), kTrace);
  course.progress.samples = 1000;
  EXPECT_EQ(nextAction(leaving, course, 0), kSave);
  EXPECT_EQ(nextAction({.hasScene = true, .quits = true}, course, 0), kQuit);
}

}  // namespace
}  // namespace gb::test
