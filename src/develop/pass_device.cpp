#include "develop/pass_device.h"

#include <algorithm>

#include "base/parallel.h"
#include "develop/pass_kernels.h"

namespace gb {

std::shared_ptr<float> HostDevice::take(std::size_t count) {
  const auto memory = std::make_shared<PageArray<float>>(count, Contents::kAny);
  return {memory, memory->values().data()};
}

void HostDevice::run(const PassJob& job) {
  forRows(job.layers, job.rows, job.pass == kSumRowsPass ? job.from.columns / 4 + 1 : job.columns,
          [&](uint layer, uint row) { runPassOnRow(job, layer, row); });
}

void HostDevice::forRows(uint layers, uint rows, std::size_t places,
                         const std::function<void(uint, uint)>& work) const {
  constexpr std::size_t kPlacesAtATime = 16384;
  const std::size_t all = std::size_t{layers} * rows;
  const std::size_t atATime = kPlacesAtATime / places + 1;
  parallelFor(threads_, (all + atATime - 1) / atATime, [&](std::size_t part, unsigned /*thread*/) {
    if (stop_.stop_requested()) return;
    for (std::size_t index = part * atATime; index < std::min(all, (part + 1) * atATime); ++index)
      work(static_cast<uint>(index / rows), static_cast<uint>(index % rows));
  });
}

}  // namespace gb
