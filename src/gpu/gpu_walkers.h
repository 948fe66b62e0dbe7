// A population of walkers in a GPU's memory, in the precision that they are traced in.
#pragma once

#include "gpu/gpu_workspace.h"
#include "sampling/walkers.h"

namespace gb {

class GpuWalkers {
 public:
  GpuWalkers(GpuWorkspace& workspace, const Walkers& walkers, bool wide);

  [[nodiscard]] uint count() const { return count_; }
  // The walkers, and then room for as many children.
  [[nodiscard]] GpuBuffer& buffer() const { return *buffer_; }

  // Queues the copy behind the work so far. awaitFetch() waits for it.
  void beginFetch(bool withChildren) const;
  [[nodiscard]] WalkResult awaitFetch() const;

 private:
  [[nodiscard]] std::size_t bytes() const { return count_ * sizeof(Walker) / (wide_ ? 1 : 2); }

  uint count_;
  bool wide_;
  std::shared_ptr<GpuBuffer> buffer_;
  std::shared_ptr<Download> fetched_;
};

}  // namespace gb
