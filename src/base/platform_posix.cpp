#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <new>
#include <thread>

#include "base/platform.h"
#include "base/text.h"

namespace gb {
namespace {

constexpr std::size_t kHugePage = 2U << 20U;

std::size_t mappedSize(std::size_t bytes) {
  return bytes < kHugePage / 4 ? std::max<std::size_t>(bytes, 1)
                               : (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

std::atomic<bool> interrupted = false;

void noteInterrupt(int signal) {
  interrupted = true;
  static_cast<void>(std::signal(signal, SIG_DFL));
}

}  // namespace

unsigned coreCount() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return static_cast<unsigned>(CPU_COUNT(&allowed));
  return std::max(1U, std::thread::hardware_concurrency());
}

std::string processorName() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "processor";
}

std::uint64_t memoryLimitBytes() {
  auto limit =
      static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (std::uint64_t cap = 0; std::ifstream(path) >> cap) limit = std::min(limit, cap);
  }
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit cap{}; getrlimit(resource, &cap) == 0) limit = std::min<std::uint64_t>(limit, cap.rlim_cur);
  }
  return limit;
}

bool errorStreamIsTerminal() { return isatty(STDERR_FILENO) == 1; }

std::filesystem::path configurationFolder() {
  if (const char* chosen = std::getenv("XDG_CONFIG_HOME"); chosen != nullptr && chosen[0] == '/')
    return chosen;
  const char* home = std::getenv("HOME");
  return (home != nullptr ? std::filesystem::path(home) : std::filesystem::temp_directory_path()) / ".config";
}

long processId() { return getpid(); }

bool processIsRunning(long id) { return id > 0 && (kill(static_cast<pid_t>(id), 0) == 0 || errno == EPERM); }

// On Linux a thread has a priority of its own.
void yieldToOtherThreads() { setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), 5); }

void catchInterrupts() {
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, noteInterrupt));
  // A file-size limit then shows as a failed write, which has a message and leaves no half-written file.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
}

bool wasInterrupted() { return interrupted; }

bool syncToDisk(std::FILE* file) { return std::fflush(file) == 0 && fsync(fileno(file)) == 0; }

void* allocatePages(std::size_t bytes) {
  const std::size_t size = mappedSize(bytes);
  std::size_t room = size + (size >= kHugePage ? kHugePage : 0);
  void* mapped = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  if (size < kHugePage) return mapped;
  // Scattered adds would otherwise miss the TLB most of the time. Only aligned memory gets huge pages.
  void* pages = mapped;
  std::align(kHugePage, size, pages, room);
  munmap(mapped, size + kHugePage - room);
  munmap(static_cast<char*>(pages) + size, room - size);
  madvise(pages, size, MADV_HUGEPAGE);
  return pages;
}

void freePages(void* pages, std::size_t bytes) { munmap(pages, mappedSize(bytes)); }

}  // namespace gb
