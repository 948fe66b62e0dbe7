#include "mpi/mpi_communicator.h"

#include <mpi.h>

#include <algorithm>
#include <thread>

#include "base/stopwatch.h"

namespace gb {
namespace {

// MPI's own waiting spins, and would take a core from the leader while that writes.
template <class Start>
void complete(const Start& start) {
  MPI_Request request = MPI_REQUEST_NULL;
  start(&request);
  const Stopwatch waiting;
  for (int isDone = 0; MPI_Test(&request, &isDone, MPI_STATUS_IGNORE) == MPI_SUCCESS && isDone == 0;) {
    const double waited = waiting.seconds();
    waited < 0.002 ? std::this_thread::yield()
                   : std::this_thread::sleep_for(std::chrono::duration<double>(std::min(waited / 50, 0.005)));
  }
}

// MPI counts in ints, and reduces through buffers as large as a piece.
template <class Value, class Start>
void inPieces(std::span<Value> values, const Start& start) {
  constexpr std::size_t kPiece = (1U << 20U) / sizeof(Value);
  for (std::size_t first = 0; first < values.size(); first += kPiece) {
    const auto count = static_cast<int>(std::min(kPiece, values.size() - first));
    complete([&](MPI_Request* request) { start(&values[first], count, request); });
  }
}

// Sends or receives a length, and then that many bytes.
template <class Start>
std::string transfer(std::string bytes, const Start& start) {
  std::uint64_t length = bytes.size();
  complete([&](MPI_Request* request) { start(&length, sizeof length, request); });
  bytes.resize(length);
  inPieces(std::span(bytes), start);
  return bytes;
}

}  // namespace

MpiCommunicator::MpiCommunicator() {
  int granted = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
  MPI_Comm_rank(machine, &localRank_);
  MPI_Comm_size(machine, &localSize_);
  MPI_Comm_free(&machine);
}

MpiCommunicator::~MpiCommunicator() { MPI_Finalize(); }

void MpiCommunicator::endJob(int status) { MPI_Abort(MPI_COMM_WORLD, status); }

void MpiCommunicator::sendToLeader(std::string_view bytes) {
  transfer(std::string(bytes), [](void* data, int count, MPI_Request* request) {
    MPI_Isend(data, count, MPI_BYTE, 0, 0, MPI_COMM_WORLD, request);
  });
}

std::string MpiCommunicator::receiveFrom(unsigned rank) {
  return transfer({}, [rank](void* data, int count, MPI_Request* request) {
    MPI_Irecv(data, count, MPI_BYTE, static_cast<int>(rank), 0, MPI_COMM_WORLD, request);
  });
}

std::string MpiCommunicator::broadcast(std::string bytes) {
  hasBegun_ = true;
  return transfer(std::move(bytes), [](void* data, int count, MPI_Request* request) {
    MPI_Ibcast(data, count, MPI_BYTE, 0, MPI_COMM_WORLD, request);
  });
}

void MpiCommunicator::moveToLeader(std::span<std::uint64_t> counts) {
  inPieces(counts, [&](void* data, int count, MPI_Request* request) {
    MPI_Ireduce(leads() ? MPI_IN_PLACE : data, leads() ? data : nullptr, count, MPI_UINT64_T, MPI_SUM, 0,
                MPI_COMM_WORLD, request);
  });
  if (!leads()) std::ranges::fill(counts, 0);
}

}  // namespace gb
