#include "backend/gpu/escape_runner.h"

#include <algorithm>
#include <bit>

#include "backend/gpu/launcher.h"

namespace gb {
namespace {

template <class Scalar>
void traceIn(GpuWorkspace& workspace, const EscapePlan& plan, std::size_t firstRow, std::size_t rowCount,
             EscapeMap& map, const std::stop_token& stop) {
  constexpr std::size_t kPixelsPerTicket = std::size_t{kEscapeGroupsPerTicket} * kWarpLanes;
  const std::size_t width = map.size().columns();
  const std::size_t pixels = rowCount * width;
  // Enough for any later rows of this picture.
  const std::size_t room = std::min(mostEscapeRows(width), map.size().rows()) * width * sizeof(EscapeResult);
  const std::shared_ptr<GpuBuffer> results = workspace.buffer(Purpose::kOutput, room);
  const std::shared_ptr<Download> fetched = workspace.download(Purpose::kOutput, room);
  Launcher launcher(workspace, KernelTask::kEscapeTime, plan.wide ? Width::kDouble : Width::kSingle, *results,
                    [&](bool /*wide*/) {
                      EscapeJob<Scalar> job{};
                      job.results = results->as<EscapeResult>();
                      job.setup = plan.setup(launcher.code<Scalar>());
                      job.firstRow = static_cast<uint>(firstRow);
                      job.width = static_cast<uint>(width);
                      job.pixelCount = static_cast<uint>(pixels);
                      launcher.launch(job, {});
                    });
  launcher.use(plan.orbit);
  launcher.addTickets(static_cast<uint>((pixels + kPixelsPerTicket - 1) / kPixelsPerTicket));
  launcher.flush();
  const auto fetch = [&] { fetched->begin(*results, 0, pixels * sizeof(EscapeResult)); };
  // Mostly one launch is enough, and then so is one wait.
  fetch();
  const bool wasEnough = launcher.drain(stop);
  if (stop.stop_requested()) return;
  if (!wasEnough) fetch();
  const std::span<const EscapeResult> found = fetched->awaitAs<EscapeResult>();
  std::ranges::transform(found, map.times().subspan(firstRow * width).begin(), &EscapeResult::time);
  std::ranges::transform(found, map.smooth().subspan(firstRow * width).begin(), &EscapeResult::smoothValue);
}

}  // namespace

std::size_t mostEscapeRows(std::size_t width) {
  constexpr std::size_t kMostPixels = std::size_t{1} << 22U;
  return std::max<std::size_t>(1, kMostPixels / width);
}

void traceEscapeRows(GpuWorkspace& workspace, const EscapePlan& plan, std::size_t firstRow,
                     std::size_t rowCount, EscapeMap& map, const std::stop_token& stop) {
  (plan.wide ? traceIn<double> : traceIn<float>)(workspace, plan, firstRow, rowCount, map, stop);
}

}  // namespace gb
