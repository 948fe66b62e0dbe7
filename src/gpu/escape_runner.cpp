#include "gpu/escape_runner.h"

#include <algorithm>

#include "gpu/launcher.h"

namespace gb {
namespace {

template <class Scalar>
void traceIn(GpuWorkspace& workspace, const EscapePlan& plan, std::size_t firstRow, std::size_t rowCount,
             EscapeMap& map, const std::stop_token& stop) {
  constexpr std::size_t kPixelsPerTicket = std::size_t{kEscapeGroupsPerTicket} * kWarpLanes;
  const std::size_t width = map.size().columns();
  const std::size_t pixels = rowCount * width;
  const EscapeResults results(workspace, map.size());
  Launcher launcher(workspace, KernelTask::kEscapeTime, plan.wide ? Width::kDouble : Width::kSingle,
                    results.buffer(), [&](bool /*wide*/) {
                      EscapeJob<Scalar> job{};
                      job.results = results.buffer().as<EscapeResult>();
                      job.setup = plan.setup(launcher.code<Scalar>());
                      job.firstRow = static_cast<uint>(firstRow);
                      job.width = static_cast<uint>(width);
                      job.pixelCount = static_cast<uint>(pixels);
                      job.findsAngles = map.hasAngles() ? 1 : 0;
                      launcher.launch(job, {});
                    });
  launcher.use(plan.orbit);
  launcher.addTickets(static_cast<uint>((pixels + kPixelsPerTicket - 1) / kPixelsPerTicket));
  launcher.flush();
  // Mostly one launch is enough, and then so is one wait.
  results.beginFetch(pixels);
  const bool wasEnough = launcher.drain(stop);
  if (stop.stop_requested()) return;
  if (!wasEnough) results.beginFetch(pixels);
  results.copyTo(map, firstRow);
}

}  // namespace

EscapeResults::EscapeResults(GpuWorkspace& workspace, ImageSize image) {
  const std::size_t room =
      std::min(mostEscapeRows(image.columns()), image.rows()) * image.columns() * sizeof(EscapeResult);
  buffer_ = workspace.buffer(Purpose::kOutput, room);
  fetched_ = workspace.download(Purpose::kOutput, room);
}

void EscapeResults::beginFetch(std::size_t pixels) const {
  fetched_->begin(*buffer_, 0, pixels * sizeof(EscapeResult));
}

void EscapeResults::copyTo(EscapeMap& map, std::size_t firstRow) const {
  const std::span<const EscapeResult> found = fetched_->awaitAs<EscapeResult>();
  const std::size_t first = firstRow * map.size().columns();
  std::ranges::transform(found, map.times().subspan(first).begin(), &EscapeResult::time);
  std::ranges::transform(found, map.smooth().subspan(first).begin(), &EscapeResult::smoothValue);
  if (map.hasAngles())
    std::ranges::transform(found, map.angles().subspan(first).begin(), &EscapeResult::angle);
}

std::size_t mostEscapeRows(std::size_t width) {
  constexpr std::size_t kMostPixels = std::size_t{1} << 22U;
  return std::max<std::size_t>(1, kMostPixels / width);
}

void traceEscapeRows(GpuWorkspace& workspace, const EscapePlan& plan, std::size_t firstRow,
                     std::size_t rowCount, EscapeMap& map, const std::stop_token& stop) {
  (plan.wide ? traceIn<double> : traceIn<float>)(workspace, plan, firstRow, rowCount, map, stop);
}

}  // namespace gb
