#include "viewer/white_follower.h"

#include "support/scenes.h"

namespace gb::test {
namespace {

// The white level that is shown after a while, for frames of one pixel with an area of 1. 0 means the frame's
// own.
double whiteAfter(WhiteFollower& follower, float density, double maturity, const std::string& text = "") {
  Frame frame{.scene = sceneOf("view.span = 1\n" + text, {1, 1}), .maturity = maturity};
  Grid grid(frame.scene.image, 1);
  grid.values()[0] = density;
  frame.levels.emplace_back(grid, 0, 1);
  Scene look;
  for (int step = 0; step < 50; ++step) {
    look = frame.scene;
    follower.apply(frame, 0.03, look);
  }
  EXPECT_FALSE(follower.isEasing());
  return look.channels[0].whiteLevel;
}

TEST(WhiteFollower, HoldsThroughGrainyPreviewsAndEarlyFramesAndEndsExact) {
  WhiteFollower follower;
  EXPECT_EQ(whiteAfter(follower, 10, 1), 0);
  for (const float grainy : {150.0F, 40.0F, 6.0F}) EXPECT_NEAR(whiteAfter(follower, grainy, 0), 10, 1e-6);
  EXPECT_NEAR(whiteAfter(follower, 35, 0.1), 10, 1e-6);
  EXPECT_EQ(whiteAfter(follower, 12, 1), 0);
}

TEST(WhiteFollower, FollowsARealChangeAndStartsAfreshWithAnotherPicture) {
  WhiteFollower follower;
  whiteAfter(follower, 10, 1);
  whiteAfter(follower, 10, 0);
  EXPECT_NEAR(whiteAfter(follower, 1000, 0), 500, 1e-3);
  EXPECT_NEAR(whiteAfter(follower, 700, 0, "title = 'other'"), 700, 1e-3);
  EXPECT_EQ(whiteAfter(follower, 0, 0, "title = 'other'"), 0);
  EXPECT_NEAR(whiteAfter(follower, 3, 0, "title = 'other'"), 3, 1e-3);
}

}  // namespace
}  // namespace gb::test
