// A way from one view to another: out until both are in sight, and in again.
#pragma once

#include "scene/scene.h"

namespace gb {

class Flight {
 public:
  Flight(View from, View to);

  [[nodiscard]] double seconds() const;
  // From seconds() on, it is the very view that was asked for.
  [[nodiscard]] View at(double time) const;

 private:
  View from_;
  View to_;
  double widestSpan_;
};

}  // namespace gb
