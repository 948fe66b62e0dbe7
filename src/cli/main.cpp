#include "base/platform.h"
#include "cli/commands.h"

int main(int argc, char** argv) { return gb::runProgram(gb::beginProgram(argc, argv)); }
