// Traces escape times on one GPU.
#pragma once

#include "backend/backend.h"
#include "gpu/gpu_workspace.h"
#include "plan/plan.h"

namespace gb {

// Room for the results of any rows of a picture, on the device and here.
class EscapeResults {
 public:
  EscapeResults(GpuWorkspace& workspace, ImageSize image);

  [[nodiscard]] GpuBuffer& buffer() const { return *buffer_; }
  void beginFetch(std::size_t pixels) const;
  // Waits for the fetch.
  void copyTo(EscapeMap& map, std::size_t firstRow) const;

 private:
  std::shared_ptr<GpuBuffer> buffer_;
  std::shared_ptr<Download> fetched_;
};

// How many rows of that width one call may have.
std::size_t mostEscapeRows(std::size_t width);

// Fills those rows of the map, or none of them.
void traceEscapeRows(GpuWorkspace& workspace, const EscapePlan& plan, std::size_t firstRow,
                     std::size_t rowCount, EscapeMap& map, const std::stop_token& stop);

}  // namespace gb
