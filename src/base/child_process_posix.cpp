#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <system_error>
#include <utility>

#include "base/child_process.h"
#include "base/files.h"
#include "base/text.h"

namespace gb {
namespace {

// Returns an error number, or 0.
int spawn(std::vector<std::string>& arguments, int input, int output, int log, pid_t& id) {
  std::vector<char*> words(arguments.size() + 1);
  std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, log, STDERR_FILENO);
  sigset_t blocked;
  sigemptyset(&blocked);
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1, SIGHUP}) sigaddset(&blocked, signal);
  posix_spawnattr_t settings;
  posix_spawnattr_init(&settings);
  posix_spawnattr_setsigmask(&settings, &blocked);
  posix_spawnattr_setflags(&settings, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
  const int error = posix_spawnp(&id, words.front(), &files, &settings, words.data(), environ);
  posix_spawnattr_destroy(&settings);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

int waitFor(pid_t id) {
  int status = 0;
  while (waitpid(id, &status, 0) < 0 && errno == EINTR) status = 0;
  return status;
}

}  // namespace

bool isProgramOnPath(const std::string& name) {
  const char* path = std::getenv("PATH");
  return std::ranges::any_of(split(path != nullptr ? path : "/bin:/usr/bin", ':'),
                             [&](std::string_view folder) {
                               const std::filesystem::path program = std::filesystem::path(folder) / name;
                               return isPlainFile(program) && access(program.c_str(), X_OK) == 0;
                             });
}

// The log and the output are files in memory, which never make the child wait. The input is a socket, which
// unlike a pipe can be written without the risk of SIGPIPE.
ChildProcess::ChildProcess(std::vector<std::string> arguments, Output output)
    : log_(memfd_create("log", MFD_CLOEXEC)), output_(memfd_create("output", MFD_CLOEXEC)) {
  std::array<int, 2> ends{-1, -1};
  const bool isReady =
      log_ >= 0 && output_ >= 0 && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
  const int error =
      isReady ? spawn(arguments, ends[0], output == Output::kKept ? output_ : log_, log_, id_) : errno;
  close(ends[0]);
  input_ = ends[1];
  if (error == 0) return;
  for (const int file : {input_, output_, log_}) close(file);
  throw std::system_error(error, std::generic_category(), arguments.front() + " cannot be started");
}

ChildProcess::~ChildProcess() {
  if (id_ != 0) {
    kill(id_, SIGKILL);
    waitFor(id_);
  }
  for (const int file : {input_, output_, log_}) close(file);
}

bool ChildProcess::feed(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t sent = send(input_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    if (sent > 0) bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
  return true;
}

bool ChildProcess::hasEnded() const {
  siginfo_t news{};
  return waitid(P_PID, static_cast<id_t>(id_), &news, WEXITED | WNOHANG | WNOWAIT) != 0 || news.si_pid != 0;
}

std::uint64_t ChildProcess::outputBytes() const {
  return static_cast<std::uint64_t>(std::max<off_t>(0, lseek(output_, 0, SEEK_END)));
}

void ChildProcess::readOutput(std::span<std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t length = pread(output_, &bytes[done], bytes.size() - done, static_cast<off_t>(done));
    if (length <= 0) throw std::runtime_error("a child process's output cannot be read");
    done += static_cast<std::size_t>(length);
  }
}

ChildProcess::Outcome ChildProcess::finish() {
  constexpr off_t kLongestMessage = 1500;
  shutdown(input_, SHUT_WR);
  const int status = waitFor(std::exchange(id_, 0));
  Outcome outcome{.failure = "", .messages = std::string(kLongestMessage, '\0')};
  const off_t start = std::max<off_t>(0, lseek(log_, 0, SEEK_END) - kLongestMessage);
  const ssize_t length = pread(log_, outcome.messages.data(), outcome.messages.size(), start);
  outcome.messages.resize(static_cast<std::size_t>(std::max<ssize_t>(length, 0)));
  if (WIFSIGNALED(status)) outcome.failure = "signal " + std::to_string(WTERMSIG(status));
  if (WIFEXITED(status) && WEXITSTATUS(status) != 0)
    outcome.failure = "exit status " + std::to_string(WEXITSTATUS(status));
  return outcome;
}

}  // namespace gb
