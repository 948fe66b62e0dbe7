// .xpf files: a list of Lisp forms.
#include <fmt/format.h>

#include <algorithm>
#include <array>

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

// What a pixel stands for in each plane.
constexpr std::array<const char*, 7> kXaosPlanes{"c",
                                                 "1/c",
                                                 "1/c + 0.25",
                                                 "c/2 - c^2/4",
                                                 "1/(2*c) - 1/(4*c^2)",
                                                 "(1/c + 1)/2 - (1/c + 1)^2/4",
                                                 "1/c - 1.40115"};

class XaosReader {
 public:
  void read(const std::string& name, const std::vector<std::string_view>& words) {
    const auto require = [&](std::size_t count, std::string_view example) {
      if (words.size() != count + 1) throw InputError(fmt::format("expected ({} {})", name, example));
    };
    const auto pair = [&] { return DecimalComplex(parsePlainNumber(words[1]), parsePlainNumber(words[2])); };
    if (name == "initstate") {
      *this = {};
      location_.limit = 170;
    } else if (name == "view") {
      require(4, "x y width height");
      location_.center = pair();
      const double tallness =
          static_cast<double>(location_.image.height) / static_cast<double>(location_.image.width);
      location_.span = std::max(parsePositive(words[3]).times(tallness), parsePositive(words[4]));
      hasView_ = true;
    } else if (name == "formula") {
      require(1, "'mandel");
      readFormula(words[1].substr(words[1].starts_with('\'') ? 1 : 0));
    } else if (name == "julia") {
      require(1, "#t");
      isJulia_ = lowerCase(words[1]) != "#f";
    } else if (name == "juliaseed" || name == "perturbation") {
      require(2, "x y");
      (name == "juliaseed" ? seed_ : location_.start) = pair();
    } else if (name == "maxiter" || name == "angle" || name == "plane" || name == "bailout") {
      require(1, "1");
      readNumber(name, words[1]);
    }
  }

  Location finish() {
    if (!hasView_ && !hasFormula_)
      throw InputError("a XaoS position needs (formula 'mandel) or (view x y width height)");
    if (isJulia_) location_.juliaConstant = seed_;
    return location_;
  }

 private:
  void readFormula(std::string_view name) {
    constexpr std::string_view kFamily = "mandel";
    const std::string lower = lowerCase(name);
    const bool hasPower = lower.size() == kFamily.size() + 1 && lower.back() >= '3' && lower.back() <= '9';
    if (!lower.starts_with(kFamily) || (lower != kFamily && !hasPower)) refuseFractal(quote(name));
    location_.exponent = hasPower ? lower.back() - '0' : 2;
    if (!hasView_) location_.center = hasPower ? 0 : -0.75;
    hasFormula_ = true;
  }

  void readNumber(const std::string& name, std::string_view text) {
    if (name == "maxiter") location_.limit = parseLimit(text);
    if (name == "angle") location_.rotation = -parseModest(text);
    if (name == "bailout") location_.ownRadius = std::sqrt(parsePositive(text).rounded());
    if (name != "plane") return;
    const double plane = parseModest(text);
    if (plane < 0 || plane >= kXaosPlanes.size()) throw InputError("the planes are 0 to 6");
    location_.point = kXaosPlanes.at(static_cast<std::size_t>(plane));
  }

  // Its imaginary axis points down.
  Location location_{.span = 2.5, .flip = true, .startsAtPoint = true};
  DecimalComplex seed_;
  bool isJulia_ = false;
  bool hasView_ = false;
  bool hasFormula_ = false;
};

}  // namespace

Location parseXaos(std::string_view text) {
  XaosReader reader;
  for (const LispForm& form : lispFormsOf(text)) {
    if (form.words.empty()) continue;
    const std::string name = lowerCase(form.words.front());
    at({.line = form.line, .key = name.substr(0, 40)}, [&] { reader.read(name, form.words); });
  }
  return reader.finish();
}

}  // namespace gb
