// Sizes pieces of work from how long earlier ones took. The caller reads the clock.
#pragma once

#include <algorithm>
#include <cstdint>

namespace gb {

class Pace {
 public:
  // The first piece is larger than `firstAmount` if it is safe to expect `leastRate` of them in a second.
  explicit Pace(std::uint64_t firstAmount, double leastRate = 0)
      : lastAmount_(static_cast<double>(firstAmount)), leastRate_(leastRate) {}

  // Growth is bounded because later work can be much slower: a sampler learns to prefer long orbits.
  [[nodiscard]] std::uint64_t amountFor(double seconds) const {
    const double amount = lastSeconds_ > 0 ? lastAmount_ * std::min(kGrowth, seconds / lastSeconds_)
                                           : std::max(lastAmount_, leastRate_ * std::min(seconds, 1.0));
    return static_cast<std::uint64_t>(std::max(1.0, amount));
  }

  void record(std::uint64_t amount, double seconds) {
    lastAmount_ = static_cast<double>(amount);
    lastSeconds_ = std::max(seconds, 1e-9);
  }

 private:
  static constexpr double kGrowth = 4;

  double lastAmount_;
  double leastRate_;
  double lastSeconds_ = 0;
};

}  // namespace gb
