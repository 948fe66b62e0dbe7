#include "develop/device_film.h"

#include "base/error.h"

namespace gb {

template <class Work>
auto DeviceFilm::guarded(const Work& work) {
  try {
    return work();
  } catch (const DeviceError&) {
    lose_();
    throw;
  }
}

void DeviceFilm::beginMeasuring(const std::optional<Filtering>& ofFrame) {
  measures_.reset();
  guarded([&] { reader_.beginMeasuring(channels_, ofFrame_ = ofFrame); });
  isBegun_ = true;
}

const FilmMeasures& DeviceFilm::measures(const std::optional<Filtering>& ofFrame) {
  const bool wasFiltered = ofFrame_ && ofFrame_->strength > 0;
  if (!isBegun_ || (ofFrame ? ofFrame != ofFrame_ : wasFiltered)) beginMeasuring(ofFrame);
  if (measures_) return *measures_;
  return measures_.emplace(guarded([&] { return reader_.endMeasuring(); }));
}

Picture DeviceFilm::picture(const Scene& look, int depth) {
  const std::optional ofFrame = look.tone.denoise > 0 ? std::optional(filteringOf(look)) : std::nullopt;
  const DeviceFrame* frame = ofFrame ? measures(ofFrame).frame.get() : nullptr;
  const ToneTables tone(
      look, needsLevels(look) ? measures(ofFrame).levels : std::vector(tracedChannels(look), Levels({}, {})));
  return guarded([&] { return reader_.picture(channels_, frame, look, tone, depth); });
}

}  // namespace gb
