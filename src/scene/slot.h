// One number or colour of a scene, as a track or a spin names it.
#pragma once

#include "scene/keys.h"

namespace gb {

class Slot {
 public:
  enum class Kind : std::uint8_t { kWhole, kReal, kComplex, kColor };

  // A dotted key, or an entry of a list: "sampling.region.0", "tone.palette.2", "escape_time.stops.1.color".
  // Throws InputError for anything that cannot be animated.
  explicit Slot(std::string_view target);

  // The one spelling of the target.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] const Parameter& parameter() const { return *target_.parameter; }
  [[nodiscard]] std::size_t partCount() const;

  // Whether the scene has the channel, the coefficient or the entry. read() and write() need that.
  [[nodiscard]] bool isIn(const Scene& scene) const;
  [[nodiscard]] Parts read(const Scene& scene) const;
  // Rounds whole numbers and colours, and keeps within the limits.
  void write(Scene& scene, const Parts& value) const;
  // Gives `to` what `from` has here, which for a channel's coefficient may be no value of its own.
  void copy(const Scene& from, Scene& to) const;

  // Throws InputError unless it is of the right kind and within the limits.
  [[nodiscard]] Parts parse(std::string_view text) const;

 private:
  [[nodiscard]] Field fieldIn(const Scene& scene) const;
  [[nodiscard]] Field placeIn(Scene& scene) const;

  Target target_;
  // In a list.
  std::optional<std::size_t> entry_;
  Kind kind_ = Kind::kReal;
  std::string name_;
};

// The targets that a key stands for: itself, or the entries of a list or table. None if it cannot move.
std::vector<std::string> targetsOf(const Scene& scene, const Parameter& parameter, std::size_t channel);

std::vector<std::string> allTargets(const Scene& scene);

Color colorOfParts(const Parts& parts);

}  // namespace gb
