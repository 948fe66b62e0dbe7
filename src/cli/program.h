// What the main functions of greenbrot, greenbrot-mpi and the Python package share.
#pragma once

#include "cli/arguments.h"

namespace gb {

// Unless the words say otherwise, all cores are used.
Arguments parseForThisMachine(std::vector<std::string> words);

// These return the exit status.
int runProgram(std::vector<std::string> words);
int runCommand(const Arguments& arguments);
int reportFailure(const std::exception& error, const std::string& prefix = "");

}  // namespace gb
