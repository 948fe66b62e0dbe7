// The commands. Each returns its exit status, or throws.
#pragma once

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/jobs.h"

namespace gb {

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailed = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitInterrupted = 130;

int runView(const Arguments& arguments);
int runRender(const Arguments& arguments);
int runAnimate(const Arguments& arguments);
int runMerge(const Arguments& arguments);
int runScene(const Arguments& arguments);
int runPresets(const Arguments& arguments);
int runDevices(const Arguments& arguments);
int runBench(const Arguments& arguments);

void benchZooms(const Arguments& arguments);
std::string jsonNumber(double value);

// Returns whether all were written.
bool saveAndTell(const Render& render, const Outputs& outputs, unsigned threads, Console& console);

// The rest is for greenbrot, greenbrot-mpi and Python. Unless the words say otherwise, all cores are used.
Arguments parseForThisMachine(std::vector<std::string> words);

// These return the exit status.
int runProgram(std::vector<std::string> words);
int runCommand(const Arguments& arguments);
int reportFailure(const std::exception& error, const std::string& prefix = "");

}  // namespace gb
