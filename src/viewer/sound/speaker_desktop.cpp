#include "viewer/sound/speaker.h"

#include <miniaudio.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace gb {

struct Speaker::Device : ma_device {};

Speaker::Speaker() : device_(std::make_unique<Device>()) {
  ma_device_config config = ma_device_config_init(ma_device_type_playback);
  config.playback.format = ma_format_s16;
  config.playback.channels = 2;
  config.sampleRate = Sound::kRate;
  // Long enough not to run dry while tracing takes every core.
  config.periodSizeInMilliseconds = 20;
  config.pUserData = this;
  config.dataCallback = [](ma_device* device, void* output, const void* /*input*/, ma_uint32 count) {
    static_cast<Speaker*>(device->pUserData)->fill({static_cast<Sound::Sample*>(output), count});
  };
  if (ma_device_init(nullptr, &config, device_.get()) != MA_SUCCESS)
    throw std::runtime_error("There is no sound device");
  if (ma_device_start(device_.get()) == MA_SUCCESS) return;
  ma_device_uninit(device_.get());
  throw std::runtime_error("The sound device does not start");
}

Speaker::~Speaker() { ma_device_uninit(device_.get()); }

void Speaker::play(std::shared_ptr<const Sound> sound, double start, double length, double position) {
  const auto samplesIn = [](double seconds) {
    return static_cast<std::uint64_t>(std::llround(seconds * Sound::kRate));
  };
  const std::scoped_lock lock(mutex_);
  sound_ = std::move(sound);
  start_ = samplesIn(start);
  length_ = std::max<std::uint64_t>(1, samplesIn(length));
  position_ = samplesIn(position) % length_;
}

void Speaker::stop() { play(nullptr, 0, 0, 0); }

std::optional<double> Speaker::heard() const {
  constexpr double kStalledSeconds = 0.3;
  const auto& playback = device_->playback;
  const double buffered =
      static_cast<double>(playback.internalPeriodSizeInFrames * playback.internalPeriods) /
      playback.internalSampleRate;
  const std::scoped_lock lock(mutex_);
  if (sinceFill_.seconds() > kStalledSeconds) return std::nullopt;
  return static_cast<double>(position_) / Sound::kRate - buffered + std::min(sinceFill_.seconds(), buffered);
}

void Speaker::fill(std::span<Sound::Sample> samples) {
  const std::scoped_lock lock(mutex_);
  sinceFill_ = {};
  for (Sound::Sample& sample : samples) {
    const std::uint64_t index = start_ + position_;
    sample = sound_ && index < sound_->samples.size() ? sound_->samples[static_cast<std::size_t>(index)]
                                                      : Sound::Sample{};
    position_ = (position_ + 1) % length_;
  }
}

}  // namespace gb
