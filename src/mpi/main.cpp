// greenbrot-mpi: the first rank runs the command, and the others help it.
#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "base/platform.h"
#include "cli/commands.h"
#include "cli/program.h"
#include "farm/farm.h"
#include "mpi/mpi_team.h"

namespace gb {
namespace {

int runRank(MpiTeam& team, const std::vector<std::string>& words) {
  Arguments defaults;
  defaults.team = &team;
  defaults.backend.turn = team.localRank();
  defaults.backend.threads =
      std::clamp(std::thread::hardware_concurrency() / team.localSize(), 1U, coreCount());
  if (team.leads()) return runCommand(parseArguments(words, defaults));
  followLeader(team, [&] {
    const Arguments arguments = parseArguments(words, defaults);
    Console console(arguments.quiet);
    Workplace workplace{openBackend(arguments, console), arguments.backend.threads};
    // The first of each machine, and every rank with a GPU, so that a log shows how the cards were shared.
    if (team.localRank() == 0 || workplace.backend->name() != "cpu")
      console.note(fmt::format("Rank {} has {} ({})", team.rank(), workplace.backend->name(),
                               workplace.backend->device()));
    return workplace;
  });
  return kExitDone;
}

}  // namespace
}  // namespace gb

int main(int argc, char** argv) {
  gb::MpiTeam team;
  int status = gb::kExitDone;
  try {
    status = gb::runRank(team, {argv + 1, argv + argc});
  } catch (const std::exception& error) {
    status = gb::reportFailure(error, team.leads() ? "" : fmt::format("rank {}: ", team.rank()));
    if (team.hasBegun()) gb::MpiTeam::endJob(status);
  }
  if (team.leads()) gb::dismissTeam(team);
  return status;
}
