// Progress and notes on standard error, results on standard output.
#pragma once

#include <string>
#include <string_view>

#include "base/error.h"
#include "base/stopwatch.h"

namespace gb {

// Throws if the text cannot be delivered, as to a full disk.
void printResult(std::string_view text);
void printError(std::string_view text);
// Even with --quiet.
void printWarning(std::string_view text);

// `seconds` is the time that `share` of the work has taken.
std::string progressLine(double share, double seconds, std::string_view detail);

// On a terminal, one line with a bar that is redrawn. In a log, a plain line now and then.
class Console {
 public:
  explicit Console(bool quiet);
  Console& operator=(Console&&) = delete;
  ~Console() { eraseBar(); }

  [[nodiscard]] bool isQuiet() const { return quiet_; }
  void note(std::string_view text);
  // It must not outlive the console.
  Notify noter() {
    return [this](const std::string& text) { note(text); };
  }
  void showProgress(double share, double seconds, std::string_view detail);

 private:
  void eraseBar();

  bool quiet_;
  bool terminal_;
  bool barIsShown_ = false;
  Stopwatch stopwatch_;
  double lastShown_ = 0;
};

}  // namespace gb
