#include <dlfcn.h>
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

#include <malloc.h>
#include "base/platform.h"
#include "base/text.h"

namespace gb {
namespace {

constexpr std::size_t kHugePage = 2U << 20U;

std::size_t mappedSize(std::size_t bytes) {
  return bytes < kHugePage / 4 ? std::max<std::size_t>(bytes, 1)
                               : (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

std::uint64_t pageBytes() { return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)); }

// What `ulimit -v` and `ulimit -d` leave.
std::uint64_t processCap() {
  std::uint64_t least = UINT64_MAX;
  if (rlimit cap{}; getrlimit(RLIMIT_DATA, &cap) == 0) least = cap.rlim_cur;
  if (rlimit cap{}; getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY) {
    // Each further heap would reserve 64 MB of the addresses that the picture is going to need.
    mallopt(M_ARENA_MAX, 1);
    std::uint64_t mappedPages = 0;
    std::ifstream("/proc/self/statm") >> mappedPages;
    least = std::min(least, cap.rlim_cur - std::min(cap.rlim_cur, mappedPages * pageBytes()));
  }
  return least;
}

std::atomic<bool> interrupted = false;

void noteInterrupt(int signal) {
  interrupted = true;
  if (signal == SIGINT || signal == SIGTERM) static_cast<void>(std::signal(signal, SIG_DFL));
}

}  // namespace

std::vector<std::string> beginProgram(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

unsigned coreCount() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return static_cast<unsigned>(CPU_COUNT(&allowed));
  return std::max(1U, std::thread::hardware_concurrency());
}

std::string cpuName() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "CPU";
}

std::uint64_t memoryLimitBytes() {
  static const std::uint64_t limit =
      std::min({static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * pageBytes(),
                containerCap("/proc/self/cgroup", "/sys/fs/cgroup"), processCap()});
  return limit;
}

// A job of Slurm or systemd is a group below the root, and each group on the way may have a cap.
std::uint64_t containerCap(const std::filesystem::path& groupList, const std::filesystem::path& mount) {
  std::uint64_t least = UINT64_MAX;
  std::ifstream list(groupList);
  std::string line = "0::/";
  do {
    const std::vector<std::string_view> fields = split(line, ':');
    if (fields.size() < 3 || (!fields[1].empty() && fields[1] != "memory")) continue;
    std::filesystem::path group;
    for (const std::string_view name : split(fields[2], '/')) {
      group /= name;
      for (const auto& file :
           {mount / group / "memory.max", mount / "memory" / group / "memory.limit_in_bytes"}) {
        if (std::uint64_t cap = 0; std::ifstream(file) >> cap) least = std::min(least, cap);
      }
    }
  } while (std::getline(list, line));
  return least;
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

void yieldToOtherThreads() { setThreadPriority(5); }

// On Linux a thread has a priority of its own.
int threadPriority() { return getpriority(PRIO_PROCESS, static_cast<id_t>(gettid())); }
void setThreadPriority(int priority) { setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), priority); }

void atThreadEnd(std::function<void()> action) {
  thread_local std::vector<std::shared_ptr<void>> actions;
  actions.emplace_back(nullptr, [action = std::move(action)](void* /*nothing*/) { action(); });
}

void catchInterrupts() {
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) static_cast<void>(std::signal(signal, noteInterrupt));
  if (std::signal(SIGHUP, noteInterrupt) == SIG_IGN) static_cast<void>(std::signal(SIGHUP, SIG_IGN));
  // A file-size limit, or a log whose reader has gone, then shows as a failed write and ends nothing.
  for (const int signal : {SIGXFSZ, SIGPIPE}) static_cast<void>(std::signal(signal, SIG_IGN));
}

bool wasInterrupted() { return interrupted; }

std::FILE* openFile(const std::filesystem::path& path, Opening opening) {
  if (opening == Opening::kCreateNew) return std::fopen(path.c_str(), "wbx");
  return std::fopen(path.c_str(), opening == Opening::kRead ? "rb" : "r+b");
}

std::error_code replaceFile(const std::filesystem::path& source, const std::filesystem::path& target) {
  std::error_code error;
  std::filesystem::rename(source, target, error);
  return error;
}

bool syncToDisk(std::FILE* file) { return std::fflush(file) == 0 && fsync(fileno(file)) == 0; }

void* findLibraryFunction(const std::string& library, const char* function) {
  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  return handle != nullptr ? dlsym(handle, function) : nullptr;
}

void* mapPages(std::size_t bytes) {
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

void unmapPages(void* pages, std::size_t bytes) { munmap(pages, mappedSize(bytes)); }

}  // namespace gb
