#include "backend/nested_views.h"

#include <cmath>
#include <numeric>

namespace gb {
namespace {

constexpr std::size_t kBlocksAcross = 4;
constexpr std::size_t kBlocksDown = 3;
using Blocks = std::array<double, kBlocksAcross * kBlocksDown>;

// For each channel, of the middle of a view that is `widening` times as wide as the scene's.
std::vector<Blocks> blocksOfTheMiddle(Backend& backend, Scene scene, std::size_t widening) {
  scene.view.span = scene.view.span.times(static_cast<double>(widening));
  const std::unique_ptr<Tracer> tracer = backend.start(scene);
  tracer->traceUpTo(static_cast<std::uint64_t>(scene.sampling.samples), {});
  const std::size_t columns = scene.image.columns() / widening;
  const std::size_t rows = scene.image.rows() / widening;
  std::vector<Blocks> channels(scene.channels.size());
  std::vector<float> values(scene.image.columns());
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    for (std::size_t row = 0; row < rows; ++row) {
      tracer->film().readRow(channel, (scene.image.rows() - rows) / 2 + row, values);
      for (std::size_t column = 0; column < columns; ++column) {
        channels[channel].at(row * kBlocksDown / rows * kBlocksAcross + column * kBlocksAcross / columns) +=
            double{values[(values.size() - columns) / 2 + column]};
      }
    }
  }
  return channels;
}

}  // namespace

NestingError nestingErrorOf(Backend& backend, const Scene& scene) {
  Scene reseeded = scene;
  reseeded.sampling.seed += 1000;
  const std::vector<Blocks> own = blocksOfTheMiddle(backend, scene, 1);
  const std::vector<Blocks> wider = blocksOfTheMiddle(backend, reseeded, 4);
  NestingError worst;
  for (std::size_t channel = 0; channel < own.size(); ++channel) {
    const double light = std::reduce(own[channel].begin(), own[channel].end());
    const double wanted = std::reduce(wider[channel].begin(), wider[channel].end());
    // An empty picture is no agreement.
    if (light == 0 || wanted == 0) return {1, 1};
    double squares = 0;
    for (std::size_t block = 0; block < Blocks().size(); ++block)
      squares += std::pow(own[channel].at(block) / light - wider[channel].at(block) / wanted, 2);
    worst = {std::max(worst.light, std::abs(light / wanted - 1)),
             std::max(worst.patches, std::sqrt(squares * static_cast<double>(Blocks().size())))};
  }
  return worst;
}

}  // namespace gb
