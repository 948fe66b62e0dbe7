#include "backend/agreement.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gb {
namespace {

constexpr std::size_t kBlocks = 4;
// The blocks, then the total.
constexpr std::size_t kSumsPerChannel = kBlocks * kBlocks + 1;
constexpr int kSeeds = 8;
// Single precision may move this share of the light.
constexpr double kRoundingShare = 0.001;

// For each layer: the light in each block of the view's middle (1 / `widening` of it), and their total.
std::vector<double> sumBlocks(Backend& backend, const Scene& scene, std::size_t blocksDown,
                              std::size_t widening = 1) {
  const std::unique_ptr<Tracer> tracer =
      backend.traced(scene, static_cast<std::uint64_t>(scene.sampling.samples));
  const Film& film = tracer->film();
  const std::size_t columns = scene.image.columns() / widening;
  const std::size_t rows = scene.image.rows() / widening;
  std::vector<double> sums;
  std::vector<float> values(scene.image.columns());
  for (std::size_t layer = 0; layer < film.layerCount(); ++layer) {
    std::vector<double> blocks(kBlocks * blocksDown);
    for (std::size_t row = 0; row < rows; ++row) {
      film.readRow(layer, (scene.image.rows() - rows) / 2 + row, values);
      for (std::size_t column = 0; column < columns; ++column)
        blocks[row * blocksDown / rows * kBlocks + column * kBlocks / columns] +=
            double{values[(values.size() - columns) / 2 + column]};
    }
    sums.insert(sums.end(), blocks.begin(), blocks.end());
    sums.push_back(std::reduce(blocks.begin(), blocks.end()));
  }
  return sums;
}

}  // namespace

BlockLight measureBlockLight(Backend& backend, Scene scene) {
  std::vector<std::vector<double>> runs;
  for (scene.sampling.seed = 1; scene.sampling.seed <= kSeeds; ++scene.sampling.seed)
    runs.push_back(sumBlocks(backend, scene, kBlocks));
  BlockLight light{std::vector<double>(runs.front().size()), std::vector<double>(runs.front().size())};
  for (std::size_t sum = 0; sum < light.mean.size(); ++sum) {
    for (const std::vector<double>& run : runs) light.mean[sum] += run[sum] / kSeeds;
    for (const std::vector<double>& run : runs)
      light.variance[sum] += std::pow(run[sum] - light.mean[sum], 2) / (kSeeds * (kSeeds - 1));
  }
  return light;
}

Agreement compareLight(const BlockLight& a, const BlockLight& b) {
  Agreement agreement;
  for (std::size_t sum = 0; sum < a.mean.size(); ++sum) {
    const std::size_t totalAt = sum / kSumsPerChannel * kSumsPerChannel + kSumsPerChannel - 1;
    const double total = std::max(a.mean[totalAt], b.mean[totalAt]);
    if (total == 0) continue;
    const double variance = a.variance[sum] + b.variance[sum];
    // The last term allows for a faint block that one side has not happened to hit.
    const double allowed = variance + std::pow(kRoundingShare * a.mean[sum], 2) + std::pow(1e-4 * total, 2);
    const double difference = std::abs(a.mean[sum] - b.mean[sum]) / std::sqrt(allowed);
    agreement.meanSquare += difference * difference / static_cast<double>(a.mean.size());
    agreement.worst = std::max(agreement.worst, difference);
    if (sum == totalAt) agreement.doubt = std::max(agreement.doubt, std::sqrt(variance) / total);
  }
  return agreement;
}

NestingError nestingErrorOf(Backend& backend, const Scene& scene) {
  constexpr std::size_t kBlocksDown = 3;
  constexpr std::size_t kCount = kBlocks * kBlocksDown;
  Scene widened = scene;
  widened.sampling.seed += 1000;
  widened.view.span = scene.view.span.times(4);
  const std::vector<double> own = sumBlocks(backend, scene, kBlocksDown);
  const std::vector<double> wider = sumBlocks(backend, widened, kBlocksDown, 4);
  NestingError worst;
  for (std::size_t total = kCount; total < own.size(); total += kCount + 1) {
    // An empty picture is no agreement.
    if (own[total] == 0 || wider[total] == 0) return {1, 1};
    double squares = 0;
    for (std::size_t block = total - kCount; block < total; ++block)
      squares += std::pow(own[block] / own[total] - wider[block] / wider[total], 2);
    worst = {std::max(worst.light, std::abs(own[total] / wider[total] - 1)),
             std::max(worst.patches, std::sqrt(squares * kCount))};
  }
  return worst;
}

double differingShare(const EscapeMap& got, const EscapeMap& wanted, float absolute, float relative) {
  double differing = 0;
  for (std::size_t pixel = 0; pixel < got.times().size(); ++pixel) {
    const float smooth = wanted.smooth()[pixel];
    const bool hasAngle = wanted.hasAngles() && wanted.times()[pixel] != 0;
    const bool isSame = got.times()[pixel] == wanted.times()[pixel] &&
                        std::abs(got.smooth()[pixel] - smooth) <= absolute + relative * std::abs(smooth) &&
                        (!hasAngle || std::cos(got.angles()[pixel] - wanted.angles()[pixel]) > 0.9999F);
    differing += isSame ? 0 : 1;
  }
  return differing / static_cast<double>(got.times().size());
}

}  // namespace gb
