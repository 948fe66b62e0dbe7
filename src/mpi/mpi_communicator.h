// The ranks of an MPI job. An error within MPI ends the job, with its own message.
#pragma once

#include "base/communicator.h"

namespace gb {

// There may be only one. Destroying it waits for the other ranks.
class MpiCommunicator final : public Communicator {
 public:
  MpiCommunicator();
  MpiCommunicator& operator=(MpiCommunicator&&) = delete;
  ~MpiCommunicator() override;

  [[nodiscard]] unsigned rank() const override { return static_cast<unsigned>(rank_); }
  [[nodiscard]] unsigned size() const override { return static_cast<unsigned>(size_); }
  // Among those on this machine.
  [[nodiscard]] unsigned localRank() const { return static_cast<unsigned>(localRank_); }
  [[nodiscard]] unsigned localSize() const { return static_cast<unsigned>(localSize_); }
  // Until then the other ranks are only waiting.
  [[nodiscard]] bool hasBegun() const { return hasBegun_; }

  void sendToLeader(std::string_view bytes) override;
  std::string receiveFrom(unsigned rank) override;
  std::string broadcast(std::string bytes) override;
  void moveToLeader(std::span<std::uint64_t> counts) override;

  static void endJob(int status);

 private:
  int rank_ = 0;
  int size_ = 1;
  int localRank_ = 0;
  int localSize_ = 1;
  bool hasBegun_ = false;
};

}  // namespace gb
