// A formula as it was typed, parsed once. Its copies share the tree.
#pragma once

#include <memory>

#include "formula/parser.h"

namespace gb {

class Formula {
 public:
  // Any text will do, since a draft may be half typed. treeWith() reports its mistakes.
  Formula(std::string text);
  Formula(const char* text) : Formula(std::string(text)) {}

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool isReadable() const { return tree_ != nullptr; }
  [[nodiscard]] std::int64_t size() const { return tree_ ? nodeCount(*tree_) : 1; }
  // Those that may be coefficients', in order of first use.
  [[nodiscard]] std::vector<std::string> names() const {
    return tree_ ? coefficientNames(*tree_) : std::vector<std::string>{};
  }
  // Names such as e and z_n keep their usual meaning, unless they are coefficients. Throws InputError.
  [[nodiscard]] Node treeWith(const Coefficients& coefficients, Vocabulary::Use use) const;

  // However each is spelt.
  [[nodiscard]] bool meansTheSameAs(const Formula& other) const {
    return tree_ && other.tree_ && print(*tree_) == print(*other.tree_);
  }
  bool operator==(const Formula& other) const { return text_ == other.text_; }

 private:
  std::string text_;
  std::shared_ptr<const Node> tree_;
};

}  // namespace gb
