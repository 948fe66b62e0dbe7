// Processes that work on one job. Rank 0 leads, and writes the results.
#pragma once

#include <cstdint>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>

namespace gb {

// For one thread. Each call waits for the ranks that it needs.
class Communicator {
 public:
  virtual ~Communicator() = default;

  [[nodiscard]] virtual unsigned rank() const = 0;
  [[nodiscard]] virtual unsigned size() const = 0;
  [[nodiscard]] bool leads() const { return rank() == 0; }

  virtual void sendToLeader(std::string_view bytes) = 0;
  virtual std::string receiveFrom(unsigned rank) = 0;

  // All ranks call the rest together. This one gives every rank the leader's bytes.
  virtual std::string broadcast(std::string bytes) = 0;
  // Adds the other ranks' counts to the leader's, and leaves zeros in their place.
  virtual void moveToLeader(std::span<std::uint64_t> counts) = 0;
  // Gives every rank the bytes of all, in the ranks' order.
  std::string joinAll(std::string bytes);
  // So that all give up their work at the same point, if any is asked to.
  bool isAnyStopped(const std::stop_token& stop) {
    return !joinAll(stop.stop_requested() ? "!" : "").empty();
  }
};

// For a process that works alone.
Communicator& soloCommunicator();

}  // namespace gb
