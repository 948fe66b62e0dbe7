#include "scene_io/toml_input.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/pasted_text.h"
#include "base/text.h"
#include "scene/numbers.h"

namespace gb {
namespace {

constexpr std::size_t kDeepestNesting = 64;
constexpr std::size_t kMostKeyParts = 20000;

// The place after the string or comment that starts at `start`.
std::size_t skipQuoted(std::string_view text, std::size_t start) {
  if (text[start] == '#') return std::min(text.find('\n', start), text.size());
  const std::string triple(3, text[start]);
  const std::string_view closing = text.substr(start, text.substr(start).starts_with(triple) ? 3 : 1);
  std::size_t place = start + closing.size();
  while (place < text.size() && !text.substr(place).starts_with(closing))
    place += closing[0] == '"' && text[place] == '\\' ? 2U : 1U;
  // A long string may end in up to two quotes of its own.
  while (closing.size() == 3 && place + 3 < text.size() && text[place + 3] == closing[0]) ++place;
  return std::min(place + closing.size(), text.size());
}

// The parser recurses on nesting, and takes quadratic time over dotted keys.
void requireModestShape(std::string_view text) {
  std::size_t depth = 0;
  std::size_t dots = 0;
  std::size_t keyParts = 0;
  for (std::size_t place = 0; place < text.size();) {
    const char letter = text[place];
    place = letter == '"' || letter == '\'' || letter == '#' ? skipQuoted(text, place) : place + 1;
    if (letter == '.') ++dots;
    if (letter == '[' || letter == '{') ++depth;
    if ((letter == ']' || letter == '}') && depth > 0) --depth;
    if (letter == '=' || letter == ']') keyParts += dots + (letter == ']' ? 1 : 0);
    if (depth + dots > kDeepestNesting || keyParts > kMostKeyParts) {
      throw InputError(
          keyParts > kMostKeyParts ? "the file has more than the limit of 20,000 tables and lists"
                                   : "this is nested deeper than the limit of 64",
          {.line = 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, place), '\n'))});
    }
    if (std::string_view("=,]\n").find(letter) != std::string_view::npos) dots = 0;
  }
}

// What people most often get wrong when they type a value.
std::string hintFor(std::string_view value) {
  if (value.starts_with("“") || value.starts_with("‘") || value.starts_with("„"))
    return "; use straight quotes";
  if (value.starts_with('"') && value.find('\\') != std::string_view::npos)
    return "; write paths with '/', or in single quotes";
  if (value.empty() || value.find_first_of("\"'[{") == 0) return "";
  if (value.find(',') != std::string_view::npos &&
      value.substr(0, value.find(" #")).find_first_not_of("+-0123456789,") == std::string_view::npos)
    return "; write decimals as 0.5, and thousands as 1000 or 1_000";
  return fmt::format("; anything but a plain number needs quotes, as in \"{}\"",
                     value.substr(0, value.find(" #")).substr(0, 40));
}

InputError explain(const toml::parse_error& error, std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  const std::size_t number = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
  const std::string_view line = lines[number - 1];
  const std::size_t equals = line.find('=');
  std::string problem = "not valid TOML: " + std::string(error.description().substr(0, 200));
  if (equals == std::string_view::npos) return InputError(problem, {.line = number});
  if (problem.find("redefine") == std::string::npos) problem += hintFor(trim(line.substr(equals + 1)));
  return InputError(
      problem, {.line = number, .key = std::string(trim(line.substr(0, std::min<std::size_t>(equals, 60))))});
}

// Strings stay as they are.
std::string withoutPasteMarks(std::string_view pasted) {
  const std::string inside = withoutFence(pasted);
  const std::string_view text = inside;
  std::string clean;
  for (std::size_t place = 0; place < text.size();) {
    const std::size_t quoted = std::min(text.find_first_of("\"'#", place), text.size());
    clean += withPlainSigns(text.substr(place, quoted - place));
    place = quoted == text.size() ? quoted : skipQuoted(text, quoted);
    clean += text.substr(quoted, place - quoted);
  }
  return clean;
}

// The parser would round them to doubles. Every key takes a number in quotes as well.
std::string withLongNumbersQuoted(std::string_view text) {
  constexpr std::string_view kBetweenValues = "\"'#=,[]{} \t\n";
  std::string result;
  for (std::size_t place = 0, end = 0; place < text.size(); place = end) {
    const bool isQuoted = text[place] == '"' || text[place] == '\'' || text[place] == '#';
    end = isQuoted ? skipQuoted(text, place)
                   : std::clamp(text.find_first_of(kBetweenValues, place), place + 1, text.size());
    const std::string_view word = text.substr(place, end - place);
    const std::string_view digits = word.substr(word[0] == '+' || word[0] == '-' ? 1 : 0);
    const std::size_t mark = digits.find_first_of("eE");
    const bool isLong = digits.find_first_of(".eE") != std::string_view::npos &&
                        Decimal::lengthAtStartOf(digits) == digits.size() &&
                        (digits.size() > 16 || (mark != std::string_view::npos && digits.size() - mark > 3));
    result += isLong ? fmt::format("\"{}\"", word) : std::string(word);
  }
  return result;
}

toml::table parseAsItStands(std::string_view text) {
  requireModestShape(text);
  try {
    return toml::parse(withLongNumbersQuoted(text));
  } catch (const toml::parse_error& error) {
    throw explain(error, text);
  }
}

}  // namespace

toml::table parseToml(std::string_view text) {
  try {
    return parseAsItStands(text);
  } catch (const InputError&) {
    return parseAsItStands(withoutPasteMarks(text));
  }
}

std::string complexTextOf(const toml::node& node) {
  const toml::array* pair = node.as_array();
  if (pair == nullptr || pair->size() != 2) return textOf(node);
  return DecimalComplex(parseDecimal(textOf((*pair)[0])), parseDecimal(textOf((*pair)[1]))).text();
}

std::string textOf(const toml::node& node) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (const auto* real = node.as_floating_point()) return formatReal(real->get());
  if (const auto* truth = node.as_boolean()) return truth->get() ? "true" : "false";
  const char* found = "a date or time";
  if (node.is_array()) found = "a list";
  if (node.is_table()) found = "a table";
  throw InputError(fmt::format("expected one value, not {}", found), lineOf(node));
}

double realOf(const toml::node& node, const Range& range) {
  const double value = parseReal(textOf(node));
  requireInRange(value, range);
  return value;
}

const toml::array& listOf(const toml::node& node, std::string_view example) {
  if (const toml::array* list = node.as_array()) return *list;
  throw InputError(fmt::format("expected a list, such as {}", example), lineOf(node));
}

const toml::table& tableOf(const toml::node& node, std::initializer_list<const char*> keys) {
  const std::vector<std::string> allowed(keys.begin(), keys.end());
  const toml::table* table = node.as_table();
  if (table == nullptr)
    throw InputError(fmt::format("expected a table with {}", fmt::join(allowed, ", ")), lineOf(node));
  for (const auto& [key, value] : *table) {
    if (std::ranges::count(allowed, key.str()) == 0) {
      const std::string hint = suggestion(key.str(), allowed);
      throw InputError("unknown key " + quote(key.str()) +
                           (hint.empty() ? fmt::format("; the keys are {}", fmt::join(allowed, ", ")) : hint),
                       lineOf(value));
    }
  }
  return *table;
}

const toml::node& requiredIn(const toml::table& table, std::string_view key) {
  if (const toml::node* node = table.get(key)) return *node;
  throw InputError(quote(key) + " is missing", lineOf(table));
}

}  // namespace gb
