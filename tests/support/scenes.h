// Short ways to make scenes, trace them, and catch what they throw.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>

#include "backend/agreement.h"
#include "backend/cpu/cpu_backend.h"
#include "film/grid.h"
#include "scene_io/scene_draft.h"
#include "session/session.h"

namespace gb::test {

using testing::AllOf;
using testing::HasSubstr;
using TextPairs = std::vector<std::pair<std::string, std::string>>;

inline Scene sceneOf(const std::string& text, ImageSize image = {64, 48}, std::int64_t samples = 100'000) {
  Scene scene = parseScene(text, "test.toml", {}).finish();
  scene.image = image;
  scene.sampling.samples = samples;
  return scene;
}

inline Backend& cpu() {
  static const std::unique_ptr<Backend> backend = openCpuBackend(2);
  return *backend;
}

inline std::unique_ptr<Session> finished(Backend& backend, const SessionSetup& setup,
                                         const Supervision& supervision = {}) {
  std::unique_ptr<Session> session = openSession(backend, setup);
  session->run(supervision);
  return session;
}

inline std::vector<float> valuesOf(const Layers& layers) {
  const Grid grid(layers);
  return {grid.values().begin(), grid.values().end()};
}

inline std::vector<float> densitiesOf(Backend& backend, const Scene& scene) {
  return valuesOf(backend.traced(scene, static_cast<std::uint64_t>(scene.sampling.samples))->film());
}

inline double sumOf(std::span<const float> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

// The share of the light that lies in other pixels.
inline double movedShare(std::span<const float> a, std::span<const float> b) {
  double moved = 0;
  for (std::size_t index = 0; index < a.size(); ++index) moved += std::abs(a[index] - b[index]);
  return moved / std::max(sumOf(a) + sumOf(b), 1e-300);
}

// The noise of each of two independent pictures, from their difference.
inline double spreadBetween(std::span<const float> a, std::span<const float> b) {
  const double mean = (sumOf(a) + sumOf(b)) / static_cast<double>(2 * a.size());
  double squares = 0;
  for (std::size_t index = 0; index < a.size(); ++index) squares += std::pow((a[index] - b[index]) / mean, 2);
  return std::sqrt(squares / static_cast<double>(2 * a.size()));
}

template <class Error = InputError, class Action>
std::string errorOf(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace gb::test
