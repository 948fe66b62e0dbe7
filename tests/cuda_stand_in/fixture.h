// Tests of the CUDA back end on the stand-in. They must leave no memory behind.
#pragma once

#include "cuda_stand_in/faults.h"
#include "devices/choose.h"
#include "support/scenes.h"

namespace gb::test {

class StandIn : public testing::Test {
 protected:
  void SetUp() override {
    stand_in::pretend({});
    allocationsBefore_ = stand_in::liveAllocations();
  }
  void TearDown() override {
    stand_in::pretend({});
    EXPECT_EQ(stand_in::liveAllocations(), allocationsBefore_);
  }

  static std::unique_ptr<Backend> openCuda(const GpuOptions& options = {}, const Notify& notify = {}) {
    return openBackend({.kind = BackendKind::kCuda, .gpu = options}, notify);
  }

 private:
  int allocationsBefore_ = 0;
};

}  // namespace gb::test
