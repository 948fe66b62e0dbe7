// Another program, started without a shell and fed through its standard input.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gb {

bool isProgramOnPath(const std::string& name);

// Ctrl-C and SIGTERM do not reach it, so it ends in good order when its input does. Destroying it kills it.
class ChildProcess {
 public:
  // Where its standard output goes.
  enum class Output : std::uint8_t { kWithMessages, kKept };

  // Throws std::runtime_error if it cannot be started.
  explicit ChildProcess(std::vector<std::string> arguments, Output output = Output::kWithMessages);
  ChildProcess& operator=(ChildProcess&&) = delete;
  ~ChildProcess();

  // False if it no longer reads.
  [[nodiscard]] bool feed(std::string_view bytes) const;

  struct Outcome {
    // Such as "exit status 1". Empty if it succeeded.
    std::string failure;
    // The end of what it printed.
    std::string messages;
  };
  // Ends its input, and waits for it.
  Outcome finish();
  [[nodiscard]] bool hasEnded() const;

  // Of a kept output, after finish().
  [[nodiscard]] std::uint64_t outputBytes() const;
  void readOutput(std::span<std::byte> bytes) const;

 private:
#ifdef _WIN32
  using Handle = void*;
#else
  using Handle = int;
#endif
  Handle log_{};
  Handle output_{};
  Handle input_{};
  Handle id_{};
};

}  // namespace gb
