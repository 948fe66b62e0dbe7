#include "develop/pass_device.h"

#include <algorithm>

#include "base/parallel.h"

namespace gb {
namespace {

// Takes the job by value, so that the compiler knows that no store changes it.
template <int kPass>
void passOverRow(const PassJob job, uint layer, uint y) {
  constexpr std::size_t kNearTheEnd = 3;
  std::size_t x = 0;
  Passes<true>::doPass(kPass, job, layer, x++, y);
  const std::size_t end = job.columns - std::min<std::size_t>(job.columns, kNearTheEnd);
  GB_INDEPENDENT for (; x < end; ++x) Passes<false>::doPass(kPass, job, layer, x, y);
  for (; x < job.columns; ++x) Passes<true>::doPass(kPass, job, layer, x, y);
}

}  // namespace

void PassDevice::develop(const Raster& densities, uint rows, const ToneMap& tone, const Samples& samples) {
  const std::shared_ptr<float> memory = take(3 * std::size_t{densities.columns} * rows);
  const Raster colors{memory.get(), densities.columns, rows};
  run({.pass = kTonePass,
       .columns = colors.columns,
       .rows = rows,
       .layers = 1,
       .from = densities,
       .to = colors,
       .tone = tone});
  finish(colors, samples);
}

void PassDevice::finish(const Raster& colors, const Samples& samples) {
  run({.pass = kFinishPass,
       .columns = colors.columns,
       .rows = colors.rows,
       .layers = 1,
       .from = colors,
       .samples = samples});
}

std::shared_ptr<float> HostDevice::take(std::size_t count) {
  const auto memory = std::make_shared<PageArray<float>>(count);
  return {memory, memory->values().data()};
}

void HostDevice::run(const PassJob& job) {
  withPass(job.pass, [&](auto pass) {
    forRows(job.layers, job.rows, job.pass == kSumRowsPass ? job.from.columns / 4 + 1 : job.columns,
            [&](uint layer, uint row) { passOverRow<decltype(pass)::value>(job, layer, row); });
  });
}

void HostDevice::forRows(uint layers, uint rows, std::size_t places,
                         const std::function<void(uint, uint)>& work) const {
  constexpr std::size_t kPlacesAtATime = 8192;
  const std::size_t all = std::size_t{layers} * rows;
  const std::size_t atATime = kPlacesAtATime / places + 1;
  parallelFor(threads_, (all + atATime - 1) / atATime, [&](std::size_t part, unsigned /*thread*/) {
    for (std::size_t index = part * atATime; index < std::min(all, (part + 1) * atATime); ++index)
      work(static_cast<uint>(index / rows), static_cast<uint>(index % rows));
  });
}

}  // namespace gb
