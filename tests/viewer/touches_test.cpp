#include "viewer/model/touches.h"

#include "support/scenes.h"

namespace gb::test {
namespace {

using enum PointerStep::Kind;
using Steps = std::vector<PointerStep>;

TEST(Touches, ATapThatSlipsIsAClickWhereItLanded) {
  Touches touches;
  EXPECT_EQ(touches.land(7, {10, 10}), (Steps{{kMove, {10, 10}}}));
  EXPECT_EQ(touches.move(7, {12, 13}, true), Steps{});
  EXPECT_EQ(touches.lift(7), (Steps{{kPress}, {kRelease}, {kLeave}}));
}

TEST(Touches, UpAndDownScrollsAPanelAndAnyOtherWayDrags) {
  const auto firstStep = [](glm::vec2 place, bool mayScroll) {
    Touches touches;
    touches.land(1, {0, 0});
    return touches.move(1, place, mayScroll).front();
  };
  EXPECT_EQ(firstStep({2, 20}, true), (PointerStep{kScroll, {0, -20}}));
  EXPECT_EQ(firstStep({20, 2}, true), PointerStep{kPress});
  EXPECT_EQ(firstStep({2, 20}, false), PointerStep{kPress});
}

TEST(Touches, APinchZoomsAboutItsMiddleAndEndsWithEitherFinger) {
  Touches touches;
  touches.land(1, {0, 0});
  touches.land(2, {80, 0});
  const Steps steps = touches.move(2, {100, 0}, false);
  EXPECT_EQ(steps.at(0), (PointerStep{kMove, {50, 0}}));
  EXPECT_NEAR(steps.at(1).amount.y, 1, 1e-5);
  EXPECT_EQ(touches.lift(1), (Steps{{kRelease}, {kLeave}}));
  EXPECT_EQ(touches.move(2, {200, 0}, false), Steps{});
}

}  // namespace
}  // namespace gb::test
