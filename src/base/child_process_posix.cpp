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
#include "base/text.h"

namespace gb {
namespace {

// Returns an error number, or 0.
int spawn(std::vector<std::string>& arguments, int input, int output, pid_t& id) {
  std::vector<char*> words(arguments.size() + 1);
  std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDERR_FILENO);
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
  return std::ranges::any_of(
      split(path != nullptr ? path : "/bin:/usr/bin", ':'), [&](std::string_view folder) {
        const std::filesystem::path program = std::filesystem::path(folder) / name;
        std::error_code ignored;
        return std::filesystem::is_regular_file(program, ignored) && access(program.c_str(), X_OK) == 0;
      });
}

// The log is a file in memory, which never makes the child wait. The input is a socket, which unlike a pipe
// can be written without the risk of SIGPIPE.
ChildProcess::ChildProcess(std::vector<std::string> arguments) : log_(memfd_create("log", MFD_CLOEXEC)) {
  std::array<int, 2> ends{-1, -1};
  const bool isReady = log_ >= 0 && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
  const int error = isReady ? spawn(arguments, ends[0], log_, id_) : errno;
  close(ends[0]);
  input_ = ends[1];
  if (error == 0) return;
  close(input_);
  close(log_);
  throw std::system_error(error, std::generic_category(), arguments.front() + " cannot be started");
}

ChildProcess::~ChildProcess() {
  if (id_ != 0) {
    kill(id_, SIGKILL);
    waitFor(id_);
  }
  close(input_);
  close(log_);
}

bool ChildProcess::feed(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t sent = send(input_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    if (sent > 0) bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
  return true;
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
