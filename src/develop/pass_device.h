// Where the passes of kernels/picture/ run: the host, a CUDA card or an OpenGL context.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <stop_token>
#include <string>

#include "base/page_array.h"
#include "kernels/picture/tone_maths.h"

namespace gb {

class PassDevice {
 public:
  virtual ~PassDevice() = default;

  // Its values are unknown.
  virtual std::shared_ptr<float> take(std::size_t count) = 0;
  // After all earlier jobs. It may return before that.
  virtual void run(const PassJob& job) = 0;
  // The same for devices that can read each other's memory.
  [[nodiscard]] virtual const void* home() const = 0;
};

class HostDevice final : public PassDevice {
 public:
  // After a stop request it does nothing, and all values are unknown.
  explicit HostDevice(unsigned threads, std::stop_token stop = {})
      : threads_(threads), stop_(std::move(stop)) {}

  std::shared_ptr<float> take(std::size_t count) override;
  void run(const PassJob& job) override;
  [[nodiscard]] const void* home() const override { return nullptr; }

  // Calls `work(layer, row)`, on no more threads than are worth waking for that many places in a row.
  void forRows(uint layers, uint rows, std::size_t places, const std::function<void(uint, uint)>& work) const;

 private:
  unsigned threads_;
  std::stop_token stop_;
};

// What a shader for that job is compiled with. See shaders/pass_job.glsl.
inline std::map<std::string, int> variantOf(const PassJob& job) {
  return {{"PASS", job.pass},
          {"CHANNELS", job.tone.channelCount},
          {"CURVE", job.tone.curve},
          {"BLEND", job.tone.blend},
          {"HAS_SPECTRUM", job.tone.hasSpectrum},
          {"HAS_ASIDE", job.aside.columns != 0 ? 1 : 0},
          {"DEPTH", job.samples.depth},
          {"HAS_PALETTE", job.tone.paletteSize > 0 ? 1 : 0}};
}

// The tables that a GPU has to upload.
inline std::span<const std::byte> ranksOf(const ToneMap& tone) {
  return std::as_bytes(std::span(tone.ranks, tone.curve == kCurveEqualize
                                                 ? static_cast<std::size_t>(tone.channelCount) * kRankBins
                                                 : 0));
}
inline std::span<const std::byte> paletteOf(const ToneMap& tone) {
  return std::as_bytes(std::span(tone.palette, static_cast<std::size_t>(tone.paletteSize)));
}

}  // namespace gb
