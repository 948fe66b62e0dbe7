// What has been traced, in the forms in which it is kept and added to.
#pragma once

#include <memory>
#include <string>

#include "film/grid.h"

namespace gb {

// The work of one tracer, exactly, so that it can go on as if it had never stopped.
struct Counts {
  // Null before any tracer has started.
  std::shared_ptr<Film> film{};
  std::uint64_t samples = 0;
  // Only a tracer knows what it means. Empty if the tracer has failed.
  std::string samplerState{};

  // With a film of its own. Throws InputError if both do not fit in memory.
  [[nodiscard]] Counts copy() const;
};

// How much work a set of densities stands for.
struct Effort {
  std::uint64_t samples = 0;
  std::optional<double> noise{};
};

// Of two independent sets, weighted by their samples.
Effort operator+(const Effort& a, const Effort& b);

// The mean densities of runs that have ended. It depends on no back end and no sampler.
struct MergedFilm {
  // Throws InputError if it does not fit in memory.
  explicit MergedFilm(const Scene& scene);

  void add(const Layers& run, const Effort& ofRun);
  // A film that is not exposed leaves the densities as they are.
  void add(const Counts& run);

  Grid densities;
  Effort effort;
};

// What a merged film would hold with another run in it. Both must outlive this.
class Blend final : public Layers {
 public:
  Blend(const MergedFilm& merged, const Layers& run, std::uint64_t samplesOfRun);

  [[nodiscard]] ImageSize size() const override { return run_.size(); }
  [[nodiscard]] std::size_t layerCount() const override { return run_.layerCount(); }
  void readRow(std::size_t layer, std::size_t row, std::span<float> values) const override;

 private:
  const Grid& merged_;
  const Layers& run_;
  double shareOfRun_;
};

}  // namespace gb
