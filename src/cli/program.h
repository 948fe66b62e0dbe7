// What the main functions of greenbrot and greenbrot-mpi share.
#pragma once

#include "cli/arguments.h"

namespace gb {

// Both return the exit status.
int runCommand(const Arguments& arguments);
int reportFailure(const std::exception& error, const std::string& prefix = "");

}  // namespace gb
