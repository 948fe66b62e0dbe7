// Everything that needs the operating system. Each system has a file of its own beside this one.
#pragma once

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <string>
#include <system_error>
#include <vector>

namespace gb {

// For main(). Returns the arguments after the program's name, in UTF-8, and makes the console take that too.
std::vector<std::string> beginProgram(int argc, char** argv);

// A page has no folders, runs no other program, and saves by downloading.
bool isInBrowser();

// As std::from_chars, which a browser's library lacks for doubles.
std::from_chars_result readDouble(std::string_view text, double& value);

// The cores that this process may run on.
unsigned coreCount();
std::string cpuName();
// The least of the machine's memory, the container's cap and the process's limits.
std::uint64_t memoryLimitBytes();
// On Linux: the least cap of the control groups that a file like /proc/self/cgroup lists.
std::uint64_t containerCap(const std::filesystem::path& groupList, const std::filesystem::path& mount);
bool errorStreamIsTerminal();

// Where the user's programs keep their settings. It may not exist yet.
std::filesystem::path configurationFolder();
long processId();
bool processIsRunning(long id);
// For the calling thread, and its helpers in onThreads(): others get the CPU first.
void yieldToOtherThreads();
// Of the calling thread, in the system's own numbers.
int threadPriority();
void setThreadPriority(int priority);

// It is not done for the threads that are left when the program ends, on Windows.
void atThreadEnd(std::function<void()> action);

// After this, the first Ctrl-C or SIGTERM only sets wasInterrupted(); a second one ends the program.
// SIGUSR1 and a closed terminal set it too, as often as they come, unless the program runs under nohup.
void catchInterrupts();
bool wasInterrupted();

enum class Opening : std::uint8_t { kRead, kUpdate, kCreateNew };
// In binary. Null, with errno set, if it cannot be opened.
std::FILE* openFile(const std::filesystem::path& path, Opening opening);
// In one step, so that the target is always the whole of one or the other.
std::error_code replaceFile(const std::filesystem::path& source, const std::filesystem::path& target);

// Waits until the file's bytes are on the disk. Returns false, with errno set, if they cannot be.
bool syncToDisk(std::FILE* file);

// From a shared library, which is loaded if it is installed and then stays. Null if either is missing.
void* findLibraryFunction(const std::string& library, const char* function);

// Zeroed memory that costs nothing until touched, in huge pages where possible. Throws std::bad_alloc.
void* mapPages(std::size_t bytes);
void unmapPages(void* pages, std::size_t bytes);

// In a browser, from any thread: calls a function of web/services.js, and waits for its answer.
std::string askPage(const char* service, const std::string& text = {});

// An object for each thread, which ends with it. On Windows, a plain thread_local would be destroyed under a
// lock that other threads need to end, and with MinGW after its memory is gone.
template <class Object>
Object& perThread() {
  thread_local Object* own = nullptr;
  if (own == nullptr) atThreadEnd([made = own = new Object] { delete made; });
  return *own;
}

}  // namespace gb
