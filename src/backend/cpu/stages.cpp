#include "backend/cpu/stages.h"

#include <array>
#include <numeric>
#include <set>

namespace gb {
namespace {

// Highly composite lengths, so that most periods divide one. Each later stage is twice the last.
constexpr std::array kLengths{6,   12,  12,   24,   36,   60,   120,   120,   240,  360,
                              840, 840, 1680, 2520, 5040, 5040, 10080, 15120, 27720};
static_assert(std::accumulate(kLengths.begin(), kLengths.begin() + 16, 0) == kPromotionStep);

}  // namespace

std::vector<Stage> stagesOf(const Counting& counting) {
  std::set<int> ends;
  for (const Band* band = std::begin(counting.bands); !ends.contains(counting.limit); ++band)
    ends.insert(band->end);
  std::int64_t length = kLengths.front();
  std::int64_t end = length;
  for (std::size_t next = 1; end < counting.limit; ++next) {
    ends.insert(static_cast<int>(end));
    length = next < kLengths.size() ? kLengths.at(next) : 2 * length;
    end += length;
  }
  std::vector<Stage> stages;
  stages.reserve(ends.size());
  for (const int last : ends)
    stages.push_back({stages.empty() ? 0 : stages.back().end, last, planeOf(counting, last)});
  return stages;
}

std::vector<Stretch> stretchesOf(const Counting& counting, int begin, int end, int loopStart, int period) {
  std::set<int> cuts{counting.skip, end};
  if (period != 0) {
    // Where the first lap starts, and where in a lap the limit and the skipped points end.
    cuts.insert({loopStart, loopStart + (counting.limit - loopStart) % period,
                 loopStart + (counting.skip - loopStart) % period});
  }
  std::vector<Stretch> stretches;
  for (const int cut : cuts) {
    if (cut <= begin || cut > end) continue;
    stretches.push_back({begin, cut, visitsOf(counting, cut, loopStart, period)});
    begin = cut;
  }
  return stretches;
}

}  // namespace gb
