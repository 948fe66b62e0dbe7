// Everything that needs the operating system. A port replaces the two *_posix.cpp files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>

namespace gb {

// The cores that this process may run on.
unsigned coreCount();
std::string processorName();
// The least of the machine's memory, the container's cap and the process's limits.
std::uint64_t memoryLimitBytes();
// The least cap of the control groups that a file like /proc/self/cgroup lists.
std::uint64_t containerCap(const std::filesystem::path& groupList, const std::filesystem::path& mount);
bool errorStreamIsTerminal();

// Where the user's programs keep their settings. It may not exist yet.
std::filesystem::path configurationFolder();
long processId();
bool processIsRunning(long id);
// For the calling thread, and those that it starts: others get the processor first.
void yieldToOtherThreads();

// After this, the first Ctrl-C or SIGTERM only sets wasInterrupted(); a second one ends the program.
void catchInterrupts();
bool wasInterrupted();

// Waits until the file's bytes are on the disk. Returns false, with errno set, if they cannot be.
bool syncToDisk(std::FILE* file);

// From a shared library, which is loaded if it is installed and then stays. Null if either is missing.
void* findLibraryFunction(const std::string& library, const char* function);

// Zeroed memory that costs nothing until touched, in huge pages where possible. Throws std::bad_alloc.
void* mapPages(std::size_t bytes);
void unmapPages(void* pages, std::size_t bytes);

}  // namespace gb
