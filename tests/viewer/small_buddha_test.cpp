#include "viewer/model/small_buddha.h"

#include <fmt/format.h>

#include "support/scenes.h"
#include "viewer/model/flight.h"

namespace gb::test {
namespace {

TEST(SmallBuddha, NearAKnownOneIsThatOneFramedAndUpright) {
  const View view = nearestSmallBuddha(sceneOf("view = { center = '0.00004102+1.00001371i', span = 1e-6 }"));
  EXPECT_LT(std::abs(view.center.rounded() - Complex(0.00004102277125, 1.0000137141954)), 5e-10);
  EXPECT_NEAR(view.span.rounded(), 9.6e-9, 2e-10);
  EXPECT_NEAR(view.rotation, -97.3, 0.5);
}

// A whole copy lies in the frame: its middle stays, and only a filament may cross the frame's edge.
TEST(SmallBuddha, IsFoundFromAnywhereForEachPowerAndThenAnother) {
  for (const std::string formula : {"z^2 + c", "z^3 + c", "z^5 + c"}) {
    for (const std::string view :
         {"span = 4", "center = '-0.1+0.1i', span = 1e-9", "center = '0.5+0.7i', span = 0.01"}) {
      const std::string text = fmt::format("orbit.formula = '{}'\nview = {{ {} }}", formula, view);
      SCOPED_TRACE(text);
      Scene scene = sceneOf(text, {32, 32});
      scene.view = nearestSmallBuddha(scene);
      EXPECT_NE(nearestSmallBuddha(scene), scene.view);
      scene.mode = Mode::kEscapeTime;
      scene.escapeTime.maxIterations = 20'000;
      const EscapeMap map = openCpuBackend(1)->escapesOf(scene);
      EXPECT_EQ(map.times()[17 * 32 + 16], 0);
      EXPECT_GT(std::ranges::count(map.times(), 0U), 32 * 32 / 12);
      int stayingOnEdge = 0;
      for (std::size_t along = 0; along < 32; ++along) {
        for (const std::size_t pixel : {along, std::size_t{31} * 32 + along, 32 * along, 32 * along + 31})
          stayingOnEdge += map.times()[pixel] == 0 ? 1 : 0;
      }
      EXPECT_LE(stayingOnEdge, 3);
    }
  }
}

TEST(SmallBuddha, SaysWhyThereIsNone) {
  for (const char* text : {"orbit.formula = 'w^2 + c'", "orbit.formula = 'z^2 + z + c'",
                           "orbit.formula = 'z^2.5 + c'", "orbit.start = 0.1"})
    EXPECT_THAT(errorOf([&] { nearestSmallBuddha(sceneOf(text)); }), HasSubstr("z^d + c")) << text;
  EXPECT_THAT(errorOf([&] { nearestSmallBuddha(sceneOf("channel.max_iterations = 20")); }),
              HasSubstr("iteration limit"));
}

TEST(Flight, KeepsAnEndInSightMovesSmoothlyAndArrivesExactly) {
  const View from{Complex(-0.1, 0.1), 1e-9, 170};
  const View to{Complex(0.3, 0.6), 1e-7, -170};
  const Flight flight(from, to);
  View last = from;
  for (int frame = 0; frame < 60 * flight.seconds(); ++frame) {
    const View view = flight.at(frame / 60.0);
    const Complex center = view.center.rounded();
    EXPECT_LT(std::min(std::abs(center - from.center.rounded()), std::abs(center - to.center.rounded())),
              view.span.rounded() / 2);
    EXPECT_LT(std::abs(std::log(view.span.rounded() / last.span.rounded())), 0.25);
    EXPECT_LT(std::abs(std::remainder(view.rotation - last.rotation, 360)), 1);
    last = view;
  }
  EXPECT_EQ(flight.at(flight.seconds()), to);
}

}  // namespace
}  // namespace gb::test
