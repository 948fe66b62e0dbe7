#include "scene/named_formulas.h"

namespace gb {

void NamedFormula::applyTo(Scene& scene) const {
  scene.orbit = {.formula = formula,
                 .start = start,
                 .escapeRadius = radius,
                 .skip = scene.orbit.skip,
                 .converge = converge};
  scene.coefficients = coefficients;
  scene.view.rotation = rotation;
  scene.sampling.region = {};
  for (Channel& channel : scene.channels) {
    channel.coefficients.clear();
    channel.minIterations = 1;
  }
  scene.animation.removeIf(
      [](const std::string& target) { return target.find("coefficients.") != std::string::npos; });
}

std::span<const NamedFormula> namedFormulas() {
  static const std::vector<NamedFormula> all{
      {"Mandelbrot", "z^2 + c", "0", 2, {}, 0, 90},
      {"Green quadratic", "q*w^2 + r*w + c", "0", 4, {{"q", 0.6}, {"r", 0.8}}, 0, 90},
      {"Green cubic", "p*w^3 + q*w^2 + r*w + c", "0", 2, {{"p", 0.3}, {"q", 0.4}, {"r", 1}}, 0, 90},
      {"Green quartic",
       "s*w^4 + p*w^3 + q*w^2 + r*w + c",
       "0",
       3,
       {{"s", 0.15}, {"p", -0.2}, {"q", 0.4}, {"r", 0.9}},
       0,
       90},
      {"Green series", "w + w^2/2 + w^3/6 + w^4/24 + w^5/120 + w^6/720 + c", "0", 6, {}, 0, 90},
      {"Multibrot 3", "z^3 + c", "0", 2},
      {"Multibrot 4", "z^4 + c", "0", 2, {}, 0, 90},
      {"Multibrot, any power", "z^d + c", "0", 2, {{"d", 6}}, 0, 90},
      {"Tricorn", "w^2 + c", "0", 2, {}, 0, 90},
      {"Burning Ship", "(abs(re(z)) - i*abs(im(z)))^2 + c", "0", 2},
      {"Celtic", "abs(re(z^2)) + i*im(z^2) + c", "0", 2, {}, 0, 90},
      {"Perpendicular", "(abs(re(z)) - i*im(z))^2 + c", "0", 2, {}, 0, 90},
      {"Buffalo", "abs(re(z^2)) - i*abs(im(z^2)) + c", "0", 2},
      {"Julia", "z^2 + k", "c", 2, {{"k", Complex(-0.8, 0.156)}}},
      {"Lambda", "c*z*(1 - z)", "0.5", 4},
      {"Sine", "c*sin(z)", "pi/2", 50},
      {"Cosine", "cos(z) + c", "0", 50},
      {"Exponential", "exp(z) + c", "0", 50},
      {"Newton", "z - a*(z^3 - 1)/(3*z^2)", "c", 1e4, {{"a", 1}}, 1e-4},
      {"Nova", "z - a*(z^3 - 1)/(3*z^2) + c", "1", 1e4, {{"a", 1}}, 1e-4, 90},
      {"Magnet", "((z^2 + c - 1)/(2*z + c - 2))^2", "0", 1e4, {}, 1e-4},
      {"Phoenix", "z^2 + c + k*previous", "0", 2, {{"k", -0.5}}, 0, 90},
      {"Phoenix Julia", "z^2 + p + k*previous", "c", 2, {{"p", 0.5667}, {"k", -0.5}}, 0, 90},
  };
  return all;
}

}  // namespace gb
