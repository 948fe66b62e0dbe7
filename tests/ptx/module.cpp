#include "ptx/module.h"

#include <algorithm>
#include <cctype>
#include <utility>

namespace ptx {
namespace {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) { next(); }

  [[nodiscard]] std::string_view peek() const { return token_; }

  std::string_view next() {
    const auto isInWord = [](char letter) {
      return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
             std::string_view("_$%.-").find(letter) != std::string_view::npos;
    };
    for (skipSpace(); rest_.starts_with("//"); skipSpace()) dropLine();
    const auto length = static_cast<std::size_t>(std::ranges::find_if_not(rest_, isInWord) - rest_.begin());
    const std::string_view token = rest_.substr(0, std::max<std::size_t>(length, 1));
    rest_.remove_prefix(token.size());
    return std::exchange(token_, token);
  }

  bool accept(std::string_view token) {
    if (token_.empty()) throw Fault("the PTX ends early");
    const bool isThere = token_ == token;
    if (isThere) next();
    return isThere;
  }

  long number() { return std::stol(std::string(next()), nullptr, 0); }

  // Drops the token that peek() gives, and the rest of its line.
  void skipLine() {
    dropLine();
    next();
  }

 private:
  void skipSpace() { rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n"))); }
  void dropLine() { rest_.remove_prefix(std::min(rest_.size(), rest_.find('\n'))); }

  std::string_view rest_;
  std::string_view token_;
};

// As in ".local .align 8 .b8 depot[24]" and ".reg .b32 %r<9>".
Statement readDeclaration(Scanner& scanner) {
  Statement variable{.opcode = scanner.next()};
  while (scanner.peek().starts_with('.')) {
    const std::string_view word = scanner.next();
    if (word == ".align") scanner.next();
    if (word.size() > 2 && std::isdigit(static_cast<unsigned char>(word[2])) != 0)
      variable.bytes = std::stoul(std::string(word.substr(2))) / 8;
  }
  variable.name = scanner.next();
  const bool isArray = scanner.accept("[");
  if (isArray || scanner.accept("<")) {
    const auto count = static_cast<std::size_t>(scanner.number());
    variable.bytes *= isArray ? count : 1;
    scanner.next();
  }
  return variable;
}

Operand readOperand(Scanner& scanner) {
  Operand operand;
  if (scanner.accept("[")) {
    operand.words.push_back(scanner.next());
    if (scanner.accept("+")) operand.offset = scanner.number();
    scanner.accept("]");
  } else if (scanner.accept("{") || scanner.accept("(")) {
    while (!scanner.accept("}") && !scanner.accept(")")) {
      if (!scanner.accept(",")) operand.words.push_back(scanner.next());
    }
  } else {
    operand.words.push_back(scanner.next());
    if (scanner.accept("|")) operand.words.push_back(scanner.next());
  }
  return operand;
}

void readInstruction(Scanner& scanner, Statement& statement) {
  if (scanner.accept("@")) {
    statement.isGuardNegated = scanner.accept("!");
    statement.guard = scanner.next();
  }
  statement.opcode = scanner.next();
  if (scanner.accept(":")) {
    statement.name = std::exchange(statement.opcode, {});
    return;
  }
  while (!scanner.accept(";")) {
    if (!scanner.accept(",")) statement.operands.push_back(readOperand(scanner));
  }
}

// The word before the parameters.
std::string_view nameOf(std::string_view header) {
  Scanner scanner(header);
  while (scanner.peek().starts_with('.')) scanner.next();
  if (scanner.accept("(")) {
    while (!scanner.accept(")")) scanner.next();
  }
  return scanner.next();
}

}  // namespace

Module::Module(std::string text) : text_(std::move(text)) {
  const std::string_view all = text_;
  // A function's own braces stand at the start of a line, and a mere declaration has none.
  std::size_t header = 0;
  for (std::size_t at = 0, end = 0; at < all.size(); at = end + 1) {
    end = std::min(all.find('\n', at), all.size());
    const std::string_view line = all.substr(at, end - at);
    const bool isHeader = line.starts_with('.') && (line.find(".entry") != std::string_view::npos ||
                                                    line.find(".func") != std::string_view::npos);
    if (isHeader) header = at;
    if (line == "}" && header != 0) {
      texts_[nameOf(all.substr(header))] = all.substr(header, end - header);
      header = 0;
    }
    if (const std::size_t word = line.substr(0, 7).find(".file"); word != std::string_view::npos) {
      const std::string_view path = line.substr(0, line.rfind('"'));
      files_[std::stoi(std::string(line.substr(word + 5)))] = path.substr(path.find_last_of("/\"") + 1);
    }
  }
}

Function Module::function(std::string_view name) const {
  if (!has(name)) throw Fault("the PTX has no function " + std::string(name));
  Scanner scanner(texts_.at(name));
  Function function;
  while (!scanner.accept("{")) {
    if (scanner.peek() == ".param") function.parameters.push_back(readDeclaration(scanner));
    if (scanner.peek() != "{") scanner.next();
  }
  Statement place;
  while (!scanner.peek().empty()) {
    if (scanner.accept("{") || scanner.accept("}") || scanner.accept(";")) continue;
    if (scanner.accept(".loc")) {
      place.file = static_cast<int>(scanner.number());
      place.line = std::stoi(std::string(scanner.peek()));
      scanner.skipLine();
    } else if (scanner.peek() == ".pragma") {
      scanner.skipLine();
    } else if (scanner.peek().starts_with('.')) {
      function.body.push_back(readDeclaration(scanner));
    } else {
      readInstruction(scanner, function.body.emplace_back(place));
    }
  }
  return function;
}

std::string Module::placeOf(const Statement& statement) const {
  if (!files_.contains(statement.file)) return std::string(statement.opcode);
  return std::string(files_.at(statement.file)) + ":" + std::to_string(statement.line);
}

}  // namespace ptx
