// Takes the noise out of densities, for pictures only.
#pragma once

#include "develop/pyramid_filter.h"
#include "film/grid.h"

namespace gb {

// Densities, each with a zero-mean value that is distributed like its error. The source must outlive them.
struct NoisyRows {
  ImageSize size;
  std::size_t layers;
  std::function<void(std::size_t layer, std::size_t row, std::span<float> values, std::span<float> noise)>
      read;
};

// The film must have halves.
NoisyRows withItsNoise(const Film& film);
// A spectrum's sum, and then its layers.
NoisyRows withSum(const NoisyRows& spectrum);
// As if all hits weighed the same, and gave that noise. Where that is unknown, as if the faintest pixel had
// one. The noise of a spectrum is that of its sum.
NoisyRows withShotNoise(const Layers& densities, std::optional<double> noise, bool isSpectrum = false);

struct Denoised {
  Grid densities;
  std::shared_ptr<const FilterPast> past{};
  // Of each layer before the filter. See Levels::keepPeak().
  std::vector<float> peaks{};
};

// What denoise() will need for a scene of densities, beside its source and its result.
std::uint64_t denoisingBytes(const Scene& scene);

// Each layer keeps its light. A stop request leaves the values unknown.
Denoised denoise(const NoisyRows& source, const Filtering& filtering, unsigned threads,
                 const std::stop_token& stop = {});

}  // namespace gb
