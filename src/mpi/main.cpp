// greenbrot-mpi: the first rank runs the command, and the others help it.
#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "base/platform.h"
#include "cli/commands.h"
#include "cli/program.h"
#include "distributed/distributed.h"
#include "mpi/mpi_communicator.h"

namespace gb {
namespace {

int runRank(MpiCommunicator& ranks, const std::vector<std::string>& words) {
  Arguments defaults;
  defaults.ranks = &ranks;
  defaults.backend.turn = ranks.localRank();
  defaults.backend.threads =
      std::clamp(std::thread::hardware_concurrency() / ranks.localSize(), 1U, coreCount());
  if (ranks.leads()) return runCommand(parseArguments(words, defaults));
  followLeader(ranks, [&] {
    const Arguments arguments = parseArguments(words, defaults);
    Console console(arguments.quiet);
    Workplace workplace{openBackend(arguments, console), arguments.backend.threads};
    // The first of each machine, and every rank with a GPU, so that a log shows how the cards were shared.
    if (ranks.localRank() == 0 || workplace.backend->name() != "cpu")
      console.note(fmt::format("Rank {} has {} ({})", ranks.rank(), workplace.backend->name(),
                               workplace.backend->device()));
    return workplace;
  });
  return kExitDone;
}

}  // namespace
}  // namespace gb

int main(int argc, char** argv) {
  gb::MpiCommunicator ranks;
  int status = gb::kExitDone;
  try {
    status = gb::runRank(ranks, {argv + 1, argv + argc});
  } catch (const std::exception& error) {
    status = gb::reportFailure(error, ranks.leads() ? "" : fmt::format("rank {}: ", ranks.rank()));
    if (ranks.hasBegun()) gb::MpiCommunicator::endJob(status);
  }
  if (ranks.leads()) gb::dismissRanks(ranks);
  return status;
}
