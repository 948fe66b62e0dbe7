// Turns touches into mouse input: a tap clicks, a drag drags or scrolls, and a pinch drags and zooms.
#pragma once

#include <glm/vec2.hpp>
#include <map>
#include <vector>

namespace gb {

struct PointerStep {
  enum class Kind : std::uint8_t { kMove, kPress, kRelease, kWheel, kScroll, kLeave };

  Kind kind;
  // For the wheel and for scrolling, y alone.
  glm::vec2 amount{};

  bool operator==(const PointerStep&) const = default;
};

class Touches {
 public:
  std::vector<PointerStep> land(int finger, glm::vec2 place);
  // `mayScroll` says whether the first finger landed on something that scrolls.
  std::vector<PointerStep> move(int finger, glm::vec2 place, bool mayScroll);
  std::vector<PointerStep> lift(int finger);

 private:
  enum class Phase : std::uint8_t { kUndecided, kDragging, kScrolling, kPinching, kOver };

  [[nodiscard]] glm::vec2 middle() const;
  [[nodiscard]] float spread() const;

  std::map<int, glm::vec2> fingers_;
  Phase phase_ = Phase::kOver;
};

}  // namespace gb
