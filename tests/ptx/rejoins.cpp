// Post-dominators, by the iteration of Cooper, Harvey and Kennedy on the reversed graph.
#include "ptx/kernel.h"

namespace ptx {
namespace {

using Places = std::vector<std::uint32_t>;

Places successorsOf(const std::vector<Op>& ops, std::uint32_t place) {
  const Op& op = ops[place];
  if (op.execute != nullptr) return {place + 1};
  return op.guard == registerOf(Given::kTrue) ? Places{op.target} : Places{op.target, place + 1};
}

// Those that lead to the end, which comes last.
Places postorderFromTheEnd(const std::vector<Op>& ops) {
  const auto end = static_cast<std::uint32_t>(ops.size());
  std::vector<Places> unvisited(end + 1);
  for (std::uint32_t place = 0; place < end; ++place) {
    for (const std::uint32_t next : successorsOf(ops, place)) unvisited[next].push_back(place);
  }
  Places order;
  std::vector<bool> isSeen(end + 1);
  for (Places path{end}; !path.empty();) {
    Places& before = unvisited[path.back()];
    if (before.empty()) {
      order.push_back(path.back());
      path.pop_back();
      continue;
    }
    if (!isSeen[before.back()]) path.push_back(before.back());
    isSeen[before.back()] = true;
    before.pop_back();
  }
  return order;
}

}  // namespace

void findRejoins(std::vector<Op>& ops) {
  constexpr std::uint32_t kUnknown = ~0U;
  const Places order = postorderFromTheEnd(ops);
  Places ranks(ops.size() + 1);
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = rank;
  Places rejoins(ops.size() + 1, kUnknown);
  rejoins.back() = order.back();
  const auto meeting = [&](std::uint32_t a, std::uint32_t b) {
    while (a != b) {
      std::uint32_t& earlier = ranks[a] < ranks[b] ? a : b;
      earlier = rejoins[earlier];
    }
    return a;
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t rank = order.size() - 1; rank-- > 0;) {
      std::uint32_t found = kUnknown;
      for (const std::uint32_t next : successorsOf(ops, order[rank])) {
        if (rejoins[next] != kUnknown) found = found == kUnknown ? next : meeting(found, next);
      }
      changed = changed || found != rejoins[order[rank]];
      rejoins[order[rank]] = found;
    }
  }
  for (std::size_t place = 0; place < ops.size(); ++place)
    ops[place].rejoin = std::min(rejoins[place], order.back());
}

}  // namespace ptx
