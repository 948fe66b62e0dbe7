#include "support/every_backend.h"

#include <hwy/targets.h>

#include <map>

#include "backend/reference/reference_backend.h"

namespace gb::test {
namespace {

std::int64_t highwayTargetsOf(const std::string& name) {
  constexpr std::int64_t kPortable = HWY_SCALAR | HWY_EMU128;
  const std::map<std::string, std::int64_t> targets{
      {"cpu_avx512", HWY_AVX3}, {"cpu_avx2", HWY_AVX2}, {"cpu_portable", kPortable}};
  return targets.contains(name) ? targets.at(name) : 0;
}

}  // namespace

Backend& reference() {
  static const std::unique_ptr<Backend> backend = openReferenceBackend(2);
  return *backend;
}

std::unique_ptr<Backend> EveryBackend::open(unsigned threads, const GpuOptions& options) {
  const BackendKind gpu = GetParam() == "cuda" ? BackendKind::kCuda : BackendKind::kGl;
  return openBackend(
      {.kind = GetParam().starts_with("cpu") ? BackendKind::kCpu : gpu, .threads = threads, .gpu = options},
      {});
}

void EveryBackend::SetUp() {
  if (const std::int64_t targets = highwayTargetsOf(GetParam()); targets != 0) {
    if ((hwy::SupportedTargets() & targets) == 0) GTEST_SKIP() << "this CPU lacks the target";
    hwy::SetSupportedTargetsForTest(targets);
  }
  // With the stand-in there always is one.
  if (GetParam() == "cuda" && surveyGpus(BackendKind::kCuda).gpus.empty())
    GTEST_SKIP() << "there is no NVIDIA card";
  // Kept for the whole run, so that shaders compile once. Never freed, since drivers may be gone by exit.
  static auto& opened = *new std::map<std::string, std::unique_ptr<Backend>>;
  if (!opened.contains(GetParam())) opened[GetParam()] = open(2);
  backend_ = opened[GetParam()].get();
}

void EveryBackend::TearDown() { hwy::SetSupportedTargetsForTest(0); }

#ifdef __aarch64__
const auto kNames = testing::Values("cpu_neon", "cuda", "gl");
#else
const auto kNames = testing::Values("cpu_avx512", "cpu_avx2", "cpu_portable", "cuda", "gl");
#endif
const auto kNameOf = [](const auto& test) { return test.param; };
INSTANTIATE_TEST_SUITE_P(On, EveryBackend, kNames, kNameOf);
INSTANTIATE_TEST_SUITE_P(On, EveryGpu, testing::Values("cuda", "gl"), kNameOf);

}  // namespace gb::test
