#include "base/communicator.h"

#include <stdexcept>

namespace gb {
namespace {

class SoloCommunicator final : public Communicator {
 public:
  [[nodiscard]] unsigned rank() const override { return 0; }
  [[nodiscard]] unsigned size() const override { return 1; }
  void sendToLeader(std::string_view /*bytes*/) override { throw std::logic_error("this rank leads"); }
  std::string receiveFrom(unsigned /*rank*/) override { throw std::logic_error("there is no other rank"); }
  std::string broadcast(std::string bytes) override { return bytes; }
  void moveToLeader(std::span<std::uint64_t> /*counts*/) override {}
};

}  // namespace

bool Communicator::isAnyStopped(const std::stop_token& stop) {
  std::string stopped = stop.stop_requested() ? "!" : "";
  if (!leads()) sendToLeader(stopped);
  for (unsigned other = 1; leads() && other < size(); ++other) stopped += receiveFrom(other);
  return !broadcast(stopped).empty();
}

Communicator& soloCommunicator() {
  static SoloCommunicator ranks;
  return ranks;
}

}  // namespace gb
