#include "base/explain.h"

#include <fmt/format.h>

#include <atomic>
#include <cstdio>
#include <map>
#include <mutex>
#include <set>

namespace gb {
namespace {

std::atomic<int> listeners = 0;
std::mutex explaining;
std::set<std::string> said;
std::map<std::string, double> secondsOfStage;
thread_local double countedSeconds = 0;

}  // namespace

Explaining::Explaining(bool isWanted) : isWanted_(isWanted) { listeners += isWanted ? 1 : 0; }

Explaining::~Explaining() {
  if (!isWanted_) return;
  const std::scoped_lock lock(explaining);
  std::string times = fmt::format("time: {:.3f} s in all", stopwatch_.seconds());
  for (const auto& [stage, seconds] : secondsOfStage) times += fmt::format(", {:.3f} s {}", seconds, stage);
  static_cast<void>(std::fputs((times + "\n").c_str(), stderr));
  secondsOfStage.clear();
  said.clear();
  --listeners;
}

bool isExplaining() { return listeners > 0; }

void explain(const std::string& text) {
  const std::scoped_lock lock(explaining);
  if (isExplaining() && said.insert(text).second)
    static_cast<void>(std::fputs((text + "\n").c_str(), stderr));
}

Timed::Timed(const char* stage) : stage_(stage), countedBefore_(countedSeconds) {}

Timed::~Timed() {
  if (!isExplaining()) return;
  const double own = stopwatch_.seconds() - (countedSeconds - countedBefore_);
  countedSeconds += own;
  const std::scoped_lock lock(explaining);
  secondsOfStage[stage_] += own;
}

}  // namespace gb
