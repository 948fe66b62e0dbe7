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

std::string Communicator::joinAll(std::string bytes) {
  if (!leads()) sendToLeader(bytes);
  for (unsigned other = 1; leads() && other < size(); ++other) bytes += receiveFrom(other);
  return broadcast(std::move(bytes));
}

Communicator& soloCommunicator() {
  static SoloCommunicator ranks;
  return ranks;
}

}  // namespace gb
