#include "base/platform.h"
#include "cli/program.h"

int main(int argc, char** argv) {
  try {
    gb::Arguments defaults;
    defaults.backend.threads = gb::coreCount();
    return gb::runCommand(gb::parseArguments(gb::beginProgram(argc, argv), defaults));
  } catch (const std::exception& error) {
    return gb::reportFailure(error);
  }
}
