#include "cli/console.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "base/platform.h"
#include "scene/numbers.h"

namespace gb {
namespace {

// A closed log is no reason to lose a render.
void put(std::string_view text) { static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr)); }

}  // namespace

void printResult(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::runtime_error("cannot write to standard output");
  }
}

void printError(std::string_view text) { put(fmt::format("greenbrot: {}\n", text)); }

void printWarning(std::string_view text) { printError(fmt::format("warning: {}", text)); }

std::string progressLine(double share, double seconds, std::string_view detail) {
  std::string line = fmt::format("{:3.0f}%  {}", 100 * share, detail);
  if (share > 0) line += ", " + describeSeconds(seconds * (1 - share) / share) + " left";
  return line;
}

Console::Console(bool quiet) : quiet_(quiet), terminal_(errorStreamIsTerminal()) {}

void Console::note(std::string_view text) {
  if (quiet_) return;
  eraseBar();
  put(fmt::format("{}\n", text));
}

void Console::showProgress(double share, double seconds, std::string_view detail) {
  const double now = stopwatch_.seconds();
  const double interval = terminal_ ? 0.1 : std::clamp(now / 10, 2.0, 60.0);
  if (quiet_ || now - lastShown_ < interval) return;
  lastShown_ = now;
  const std::string line = progressLine(share, seconds, detail);
  if (!terminal_) return note(line);

  constexpr std::size_t kBarWidth = 14;
  constexpr std::size_t kLineWidth = 79;
  const std::string bar(static_cast<std::size_t>(share * kBarWidth), '#');
  put("\r" + fmt::format("[{:-<{}}] {}", bar, kBarWidth, line).substr(0, kLineWidth) + "\x1b[K");
  barIsShown_ = true;
}

void Console::eraseBar() {
  if (barIsShown_) put("\r\x1b[K");
  barIsShown_ = false;
}

}  // namespace gb
