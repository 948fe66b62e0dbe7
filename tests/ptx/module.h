// Reads PTX text, as far as nvcc and NVRTC write it for this project's kernels.
#pragma once

#include <cstddef>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ptx {

// PTX that is not understood, or a kernel that does what a card would punish.
class Fault : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// One name or number, several in braces or parentheses, or an address in brackets.
struct Operand {
  std::vector<std::string_view> words{};
  long offset = 0;
};

// An instruction, a label, or the declaration of a variable.
struct Statement {
  // Such as "ld.global.f32", ".reg" or ".local". Empty for a label.
  std::string_view opcode{};
  // Of a label or a variable. Registers that are declared together have their common start.
  std::string_view name{};
  // Of a variable; 0 for a predicate.
  std::size_t bytes = 0;
  std::string_view guard{};
  bool isGuardNegated = false;
  std::vector<Operand> operands{};
  int file = 0;
  int line = 0;
};

struct Function {
  // What it returns comes first.
  std::vector<Statement> parameters;
  std::vector<Statement> body;
};

class Module {
 public:
  explicit Module(std::string text);
  Module& operator=(Module&&) = delete;
  ~Module() = default;

  [[nodiscard]] bool has(std::string_view name) const { return texts_.contains(name); }
  // It points into this object.
  [[nodiscard]] Function function(std::string_view name) const;
  // Such as "replay.inl:40", or else the opcode.
  [[nodiscard]] std::string placeOf(const Statement& statement) const;

 private:
  std::string text_;
  std::map<std::string_view, std::string_view> texts_;
  std::map<int, std::string_view> files_;
};

}  // namespace ptx
