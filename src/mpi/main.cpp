// greenbrot-mpi: the first rank runs the command, and the others help it.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "base/platform.h"
#include "cli/commands.h"
#include "distributed/distributed.h"
#include "mpi/mpi_communicator.h"

namespace gb {
namespace {

// A launcher that cannot talk to this MPI starts each rank as a job, and all would write the same files.
void requireWholeJob(const MpiCommunicator& ranks) {
  // Under mpirun, Slurm's count is of the machines, so the first that is set decides.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    const char* count = std::getenv(name);
    if (count == nullptr) continue;
    if (ranks.size() > 1 || std::strtol(count, nullptr, 10) < 2) return;
    throw InputError(fmt::format(
        "the launcher has started {} ranks ({}), but MPI sees only this one. Use 'srun --mpi=pmix', or the mpirun "
        "of the MPI that this program was built with",
        count, name));
  }
}

int runRank(MpiCommunicator& ranks, const std::vector<std::string>& words) {
  requireWholeJob(ranks);
  Arguments defaults;
  defaults.ranks = &ranks;
  defaults.backend.turn = ranks.localRank();
  defaults.backend.threads =
      std::clamp(std::thread::hardware_concurrency() / ranks.localSize(), 1U, coreCount());
  if (ranks.leads()) return runCommand(parseArguments(words, defaults));
  followLeader(ranks, [&] {
    const Arguments arguments = parseArguments(words, defaults);
    Console console(arguments.quiet);
    Workplace workplace{openBackend(arguments.backend, console.noter()), arguments.backend.threads};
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
