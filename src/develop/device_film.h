// A film that lies on the GPU that counted it. It holds until more samples are traced.
#pragma once

#include "develop/film_reader.h"

namespace gb {

class DeviceFilm {
 public:
  // The channels are the pictured sources. If the GPU fails, `lose` is called before DeviceError is thrown.
  DeviceFilm(FilmReader& reader, const FilmShape& shape, std::vector<ChannelReader> channels,
             std::function<void()> lose)
      : reader_(reader), shape_(shape), channels_(std::move(channels)), lose_(std::move(lose)) {}

  // The filter needs two estimates of every pixel.
  [[nodiscard]] bool canFilter(const Filtering& filtering) const {
    return filtering.strength == 0 || hasHalves(channels_.front());
  }
  // Queues the work of measures(), so that one wait can serve for it and for the samples before it.
  void beginMeasuring(const std::optional<Filtering>& ofFrame);
  // With a filtering they have a frame, whose levels they give.
  const FilmMeasures& measures(const std::optional<Filtering>& ofFrame);
  std::optional<double> noise() { return shape_.noiseOf(measures(isBegun_ ? ofFrame_ : std::nullopt).noise); }
  Picture picture(const Scene& look, int depth);

 private:
  template <class Work>
  auto guarded(const Work& work);

  FilmReader& reader_;
  const FilmShape& shape_;
  std::vector<ChannelReader> channels_;
  std::function<void()> lose_;
  bool isBegun_ = false;
  std::optional<Filtering> ofFrame_;
  std::optional<FilmMeasures> measures_;
};

}  // namespace gb
