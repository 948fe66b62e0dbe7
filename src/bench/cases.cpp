#include "bench/plain_loop.h"

namespace gb {

std::vector<Scene> benchmarkScenes() {
  const auto named = [](const char* title, std::int64_t limit) {
    Scene scene;
    scene.title = title;
    scene.image = {1000, 1000};
    scene.channels[0].maxIterations = limit;
    return scene;
  };
  Scene green = named("green", 200);
  green.orbit.formula = "p*w^3 + q*w^2 + r*w + c";
  green.coefficients = {{"p", 0.3}, {"q", 0.4}, {"r", 1.0}};
  Scene zoom = named("zoom", 5000);
  zoom.view.center = Complex(-0.0443594, -0.986749);
  zoom.view.span = 0.01134;
  return {named("classic", 1000), green, named("deep", 100'000), zoom};
}

}  // namespace gb
