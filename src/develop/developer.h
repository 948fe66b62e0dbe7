// Takes a film to a picture: filter, levels, tone, finish. Only this chooses between the CPU and a GPU.
#pragma once

#include "develop/denoise.h"
#include "develop/device_film.h"
#include "film/checkpoint.h"

namespace gb {

// Holds a film that is still being counted.
class FilmKeeper {
 public:
  virtual ~FilmKeeper() = default;

  // For each channel. After a DeviceError it falls back to the film that was last fetched.
  [[nodiscard]] virtual std::uint64_t samples() const = 0;
  // Brings the host's film up to date. It stays valid until the next call.
  virtual const Film& film() = 0;
  // Null unless one GPU has all the counts, and can read them there.
  virtual DeviceFilm* onDevice() { return nullptr; }
};

// Filtered densities, on a GPU or on the host, for a client that colours them itself.
struct MeasuredDensities {
  std::shared_ptr<const DeviceFrame> onDevice{};
  std::optional<Grid> onHost{};
  std::vector<Levels> levels{};
  std::shared_ptr<const FilterPast> past{};
};

// What developing a scene of densities will need, beside the film and the picture.
std::uint64_t developingBytes(const Scene& scene);

// A `look` may differ from the render's scene where keepsCounts() allows.
class Developer {
 public:
  // The work must outlive it.
  Developer(const Checkpoint& work, unsigned threads) : work_(work), threads_(threads) {}
  // Unless it is null, the counts are now the keeper's, and not the checkpoint's.
  void follow(FilmKeeper* keeper) { keeper_ = keeper; }

  // The densities, or n and m, so far: as they are counted, and in the picture's pixels.
  const Layers& counted();
  const Layers& layers();
  // See Film::noise(). It is that of the picture's pixels.
  std::optional<double> noise();
  // After a stop request, what these give is of no use. They give the densities that are pictured.
  Denoised denoised(const Filtering& filtering, const std::stop_token& stop = {});
  MeasuredDensities measured(const Filtering& filtering, const std::stop_token& stop = {});
  // As much of them as that look's curve needs.
  std::vector<Levels> levels(const Scene& look);

  Picture picture(const Scene& look);
  // With only `depth` bits of each sample. Nothing unless a GPU can make it without fetching the film.
  std::optional<Picture> pictureOnDevice(const Scene& look, int depth);

 private:
  [[nodiscard]] std::uint64_t countedSamples() const {
    return keeper_ != nullptr ? keeper_->samples() : work_.counts.samples;
  }
  std::optional<double> countedNoise();
  // Null if all is in the merged film.
  const Film* film() { return keeper_ != nullptr ? &keeper_->film() : work_.counts.film.get(); }
  // Null unless it is the whole render, and can be filtered so.
  DeviceFilm* deviceFilm(const Filtering& filtering);

  const Checkpoint& work_;
  unsigned threads_;
  FilmKeeper* keeper_ = nullptr;
  std::optional<Blend> blend_;
  std::optional<Grid> summed_;
};

}  // namespace gb
