// .xpf files: a list of Lisp forms.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "scene_io/locations/location.h"

namespace gb {
namespace {

// What is nested in it has its brackets dropped.
struct LispForm {
  std::vector<std::string_view> words{};
  std::size_t line = 0;
};

std::size_t lengthOfLispWord(std::string_view text) {
  if (text[0] == ';') return std::min(text.find('\n'), text.size());
  if (text[0] != '"') return std::clamp<std::size_t>(text.find_first_of("(); \t\n\""), 1, text.size());
  std::size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2U : 1U;
  return std::min(end + 1, text.size());
}

std::vector<LispForm> lispFormsOf(std::string_view text) {
  std::vector<LispForm> forms;
  std::size_t depth = 0;
  for (std::size_t line = 1; !text.empty();) {
    const std::string_view word = text.substr(0, lengthOfLispWord(text));
    text.remove_prefix(word.size());
    if (word == "(") {
      if (depth++ == 0) forms.push_back({.line = line});
    } else if (word == ")" && depth > 0) {
      --depth;
    } else if (word[0] != ';' && !trim(word).empty()) {
      if (depth == 0)
        throw InputError("expected a XaoS form such as (view x y width height), not " + quote(word),
                         {.line = line});
      forms.back().words.push_back(word);
    }
    line += static_cast<std::size_t>(std::ranges::count(word, '\n'));
  }
  if (depth > 0) throw InputError("this bracket is never closed", {.line = forms.back().line});
  return forms;
}

void readXaosForm(const std::string& name, const std::vector<std::string_view>& words, Location& location) {
  const auto require = [&](std::size_t count, std::string_view example) {
    if (words.size() != count + 1) throw InputError(fmt::format("expected ({} {})", name, example));
  };
  if (name == "view") {
    require(4, "x y width height");
    location.center = {parsePlainNumber(words[1]), parsePlainNumber(words[2])};
    parsePositive(words[3]);
    location.span = parsePositive(words[4]);
  } else if (name == "maxiter") {
    require(1, "170");
    location.limit = parseLimit(words[1]);
  } else if (name == "formula") {
    require(1, "'mandel");
    const std::string_view formula = words[1].substr(words[1].starts_with('\'') ? 1 : 0);
    if (lowerCase(formula) != "mandel") refuseFractal(quote(formula));
  } else if (name == "julia") {
    require(1, "#f");
    if (lowerCase(words[1]) != "#f") refuseFractal("a Julia set");
  } else if (name != "initstate") {
    location.leaveOut(name);
  }
}

}  // namespace

Location parseXaos(std::string_view text) {
  Location location;
  bool hasSettings = false;
  for (const LispForm& form : lispFormsOf(text)) {
    if (form.words.empty()) continue;
    const std::string name = lowerCase(form.words.front());
    at({.line = form.line, .key = name.substr(0, 40)}, [&] { readXaosForm(name, form.words, location); });
    hasSettings = hasSettings || name == "view" || name == "formula";
  }
  if (!hasSettings) throw InputError("a XaoS position needs (formula 'mandel) or (view x y width height)");
  return location;
}

}  // namespace gb
