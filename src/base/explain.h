// What --verbose says on standard error: the choices that were made, and where the time went. For any thread.
#pragma once

#include <string>

#include "base/stopwatch.h"

namespace gb {

// Turns it on while it lives, and then prints the times.
class Explaining {
 public:
  explicit Explaining(bool isWanted);
  Explaining& operator=(Explaining&&) = delete;
  ~Explaining();

 private:
  bool isWanted_;
  Stopwatch stopwatch_;
};

bool isExplaining();
// Each text is said once, however many frames repeat it.
void explain(const std::string& text);

// Counts its life towards a stage, less that of any Timed within it.
class Timed {
 public:
  explicit Timed(const char* stage);
  Timed& operator=(Timed&&) = delete;
  ~Timed();

 private:
  const char* stage_;
  double countedBefore_;
  Stopwatch stopwatch_;
};

}  // namespace gb
