#include "film/denoise.h"

#include <algorithm>

#include "base/parallel.h"
#include "film/memory.h"

namespace gb {
namespace {

constexpr std::size_t kPixelsInAStrip = 1U << 22U;

// Takes the job by value, so that the compiler knows that no store changes it.
template <FilterStep kStep>
void filterRow(const FilterJob job, uint layer, uint y) {
  constexpr std::size_t kNearTheEnd = 3;
  std::size_t x = 0;
  FilterSteps<true>::at<kStep>(job, layer, x++, y);
  const std::size_t end = job.columns - std::min<std::size_t>(job.columns, kNearTheEnd);
  GB_INDEPENDENT for (; x < end; ++x) FilterSteps<false>::at<kStep>(job, layer, x, y);
  for (; x < job.columns; ++x) FilterSteps<true>::at<kStep>(job, layer, x, y);
}

// Calls `work(layer, row)`, on no more threads than are worth waking.
template <class Work>
void forRows(unsigned threads, uint layers, uint rows, std::size_t columns, const Work& work) {
  constexpr std::size_t kPlacesAtATime = 8192;
  const std::size_t all = std::size_t{layers} * rows;
  const std::size_t atATime = kPlacesAtATime / columns + 1;
  parallelFor(threads, (all + atATime - 1) / atATime, [&](std::size_t part, unsigned /*thread*/) {
    for (std::size_t index = part * atATime; index < std::min(all, (part + 1) * atATime); ++index)
      work(static_cast<uint>(index / rows), static_cast<uint>(index % rows));
  });
}

class HostDevice final : public FilterDevice {
 public:
  explicit HostDevice(unsigned threads) : threads_(threads) {}

  std::shared_ptr<float> take(std::size_t count) override {
    const auto memory = std::make_shared<PageArray<float>>(count);
    return {memory, memory->values().data()};
  }

  void run(const FilterJob& job) override {
    withStep(job.step, [&](auto step) {
      forRows(threads_, job.layers, job.rows,
              job.step == FilterStep::kSumRows ? job.from.columns / 4 + 1 : job.columns,
              [&](uint layer, uint row) { filterRow<decltype(step)::value>(job, layer, row); });
    });
  }

  [[nodiscard]] const void* home() const override { return nullptr; }

 private:
  unsigned threads_;
};

}  // namespace

Denoised denoise(const Layers& densities, const Layers& grain, const Filtering& filtering, unsigned threads) {
  constexpr uint kReach = BandFilter::kReach;
  const ImageSize size = densities.size();
  const auto columns = static_cast<uint>(size.columns());
  const auto rows = static_cast<uint>(size.rows());
  const auto layers = static_cast<uint>(densities.layerCount());
  requireMemory(size.pixels() * (layers * sizeof(float) + kPictureBytes), size);
  // Without a past, a channel at a time is less to hold and to keep in the cache.
  const bool isWhole = filtering.past || filtering.leavesPast;
  const uint atOnce = isWhole ? layers : 1;
  const uint stripRows =
      isWhole ? rows : std::max(1U, static_cast<uint>(kPixelsInAStrip / columns / kReach)) * kReach;
  const float scale = filtering.scale();
  HostDevice host(threads);
  Denoised result{Grid(size, layers), nullptr};
  for (uint channel = 0; channel < layers; channel += atOnce) {
    BandFilter filter(host, filtering, {result.densities.layer(channel).data(), columns, rows}, atOnce);
    for (uint first = 0; first < rows; first += stripRows) {
      const uint top = first - std::min(first, kReach);
      const Planes strip = filter.beginStrip(top, std::min(first + stripRows + kReach, rows) - top);
      forRows(threads, atOnce, strip.rows, 4 * std::size_t{columns}, [&](uint layer, uint row) {
        for (const uint group : {0U, 1U}) {
          const std::span values(rowOf(strip, group * atOnce + layer, row), strip.columns);
          (group == 0 ? grain : densities)
              .readRow(channel + layer, std::min(top + row, rows - 1), values.first(columns));
          values.back() = values[columns - 1];
          for (float& value : values) value *= scale;
        }
      });
      filter.endStrip(first, std::min(stripRows, rows - first));
    }
    result.past = filter.finish();
  }
  return result;
}

}  // namespace gb
