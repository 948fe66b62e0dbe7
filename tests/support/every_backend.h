// A fixture that runs a test on each tuned back end: every Highway target, CUDA and OpenGL.
#pragma once

#include "devices/choose.h"
#include "support/scenes.h"

namespace gb::test {

Backend& reference();

class EveryBackend : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override;
  void TearDown() override;

  [[nodiscard]] Backend& backend() const { return *backend_; }
  // Another of the same kind.
  [[nodiscard]] static std::unique_ptr<Backend> open(unsigned threads, const GpuOptions& options = {});

 private:
  Backend* backend_ = nullptr;
};

class EveryGpu : public EveryBackend {};

// Three channels, from two traces.
inline const std::string kTwoTraces = R"(orbit.formula = 'z^2 + p*c'
  coefficients.p = 1
  channel = [{ max_iterations = 30 }, { max_iterations = 8 }, { max_iterations = 20, coefficients.p = '1+0.1i' }]
)";

}  // namespace gb::test
