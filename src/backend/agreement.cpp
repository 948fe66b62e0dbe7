#include "backend/agreement.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

constexpr std::size_t kBlocks = 4;
// The blocks, then the total.
constexpr std::size_t kSumsPerChannel = kBlocks * kBlocks + 1;
constexpr int kSeeds = 8;
// Single precision may move this share of the light.
constexpr double kRoundingShare = 0.001;

std::vector<double> sumBlocks(const Layers& film) {
  const ImageSize size = film.size();
  std::vector<double> sums(film.layerCount() * kSumsPerChannel);
  std::vector<float> values(size.columns());
  for (std::size_t channel = 0; channel < film.layerCount(); ++channel) {
    const std::span<double> own = std::span(sums).subspan(channel * kSumsPerChannel, kSumsPerChannel);
    for (std::size_t row = 0; row < size.rows(); ++row) {
      film.readRow(channel, row, values);
      for (std::size_t column = 0; column < values.size(); ++column) {
        own[row * kBlocks / size.rows() * kBlocks + column * kBlocks / values.size()] +=
            double{values[column]};
        own.back() += double{values[column]};
      }
    }
  }
  return sums;
}

}  // namespace

BlockLight measureBlockLight(Backend& backend, Scene scene) {
  std::vector<std::vector<double>> runs;
  for (scene.sampling.seed = 1; scene.sampling.seed <= kSeeds; ++scene.sampling.seed) {
    const std::unique_ptr<Tracer> tracer = backend.start(scene);
    tracer->traceUpTo(static_cast<std::uint64_t>(scene.sampling.samples), {});
    runs.push_back(sumBlocks(tracer->film()));
  }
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

}  // namespace gb
