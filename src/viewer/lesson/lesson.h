// Makes a Buddhabrot slowly enough to watch: one c at a time, then faster and faster. It is a function of its
// state and the time alone, but for a bound on the work in one frame.
#pragma once

#include <deque>
#include <random>

#include "plan/single_orbit.h"
#include "viewer/live/frame.h"

namespace gb {

class Lesson {
 public:
  // Points a second. At this rate the real tracer takes over.
  static constexpr double kFullSpeed = 1e6;

  enum class Phase : std::uint8_t { kFalling, kStepping, kVerdict };

  struct Trial {
    Complex c;
    // Its first points, in the view's plane.
    std::vector<Complex> points;
    // 0 if it stays.
    std::int64_t escapeTime;
    // By some channel.
    bool isKept;
  };

  // It takes the scene's formula and colours, and a view that holds the escape circle.
  explicit Lesson(const Scene& scene);

  [[nodiscard]] const Scene& scene() const { return scene_; }
  // A new view or size starts the pile again.
  void show(const View& view, ImageSize size);
  void restart();
  void advance(double seconds);
  // Pauses, and goes on by one step of the orbit.
  void step();

  [[nodiscard]] bool isAtFullSpeed() const { return rate >= kFullSpeed; }
  [[nodiscard]] const Trial& trial() const { return trial_; }
  [[nodiscard]] Phase phase() const;
  // From 0 to 1.
  [[nodiscard]] double shareOfPhase() const;
  [[nodiscard]] std::size_t stepsShown() const;
  // The latest that were kept, while they are few enough to tell apart.
  [[nodiscard]] const std::deque<Complex>& landed() const { return landed_; }
  [[nodiscard]] std::uint64_t tried() const { return tried_; }
  [[nodiscard]] std::uint64_t kept() const { return kept_; }
  // The densities so far, in a scene of their own.
  std::shared_ptr<const Frame> pile();

  double rate = 1;
  bool speedsUp = true;
  bool isPaused = false;
  bool showsAxes = true;

 private:
  void clearPile();
  Complex randomPoint();
  Complex nextPoint();
  void chooseFirstPoints();
  [[nodiscard]] std::int64_t limitOf(std::size_t channel) const;
  [[nodiscard]] bool takes(std::size_t channel, std::int64_t escapeTime) const;
  [[nodiscard]] Trial trialOf(Complex c) const;
  void pileUp(Complex c);
  void finishTrial();

  Scene scene_;
  Scene pileScene_;
  // For each channel.
  std::deque<SingleOrbit> orbits_;
  std::mt19937_64 random_;
  std::deque<Complex> firstPoints_;
  Trial trial_{};
  double progress_ = 0;
  std::uint64_t tried_ = 0;
  std::uint64_t kept_ = 0;
  std::deque<Complex> landed_;
  std::optional<Grid> counts_;
  std::shared_ptr<const Frame> pile_;
};

}  // namespace gb
