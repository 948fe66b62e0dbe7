// .f3.toml files.
#include "base/text.h"
#include "scene_io/locations/location.h"
#include "scene_io/toml_input.h"

namespace gb {
namespace {

template <class Value>
Value fraktalerValue(const toml::table& table, const std::string& path, Value (*parse)(std::string_view),
                     std::string_view usual) {
  const toml::node* node = table.at_path(path).node();
  if (node == nullptr) return parse(usual);
  return at({.line = lineOf(*node).line, .key = path}, [&] {
    // A long number is a string of many lines.
    std::string text = textOf(*node);
    std::erase_if(text, [](char letter) { return letter == ' ' || letter == '\n'; });
    return parse(text);
  });
}

bool parseFraktalerSwitch(std::string_view text) {
  if (text != "true" && text != "false") throw InputError("expected true or false, not " + quote(text));
  return text == "true";
}

double powerOfFormulas(const toml::node& formulas) {
  // Early versions name the formula, and only where it is not the plain set.
  if (const toml::node* name = formulas.at_path("name").node()) refuseFractal(quote(textOf(*name)));
  const toml::array* lines = formulas.as_array();
  const toml::table* line = lines != nullptr && lines->size() == 1 ? lines->front().as_table() : nullptr;
  if (line == nullptr || line->contains("opcodes")) refuseFractal("a hybrid formula");
  for (const char* fold : {"abs_x", "abs_y", "neg_x", "neg_y"}) {
    if (fraktalerValue(*line, fold, parseFraktalerSwitch, "false"))
      refuseFractal("a formula with " + quote(fold));
  }
  return fraktalerValue(*line, "power", parseLimit, "2");
}

}  // namespace

Location parseFraktaler3(std::string_view text) {
  const toml::table table = parseToml(text);
  if (!table.contains("location") && !table.contains("program"))
    throw InputError("a Fraktaler 3 file needs a line such as location.real = \"-0.75\"");
  Location location;
  if (const toml::node* formulas = table.get("formula")) location.exponent = powerOfFormulas(*formulas);
  location.center = {fraktalerValue(table, "location.real", parsePlainNumber, "0"),
                     fraktalerValue(table, "location.imag", parsePlainNumber, "0")};
  location.span = Decimal(4).over(fraktalerValue(table, "location.zoom", parsePositive, "1"));
  location.limit = fraktalerValue(table, "bailout.iterations", parseLimit, "1024");
  location.flip = fraktalerValue(table, "transform.reflect", parseFraktalerSwitch, "false");
  location.rotation = fraktalerValue(table, "transform.rotate", parseModest, "0") * (location.flip ? -1 : 1);
  location.frameAs(fraktalerValue(table, "image.width", parseLimit, "1024") /
                   fraktalerValue(table, "image.height", parseLimit, "576"));
  if (fraktalerValue(table, "transform.stretch_amount", parseModest, "0") != 0)
    location.leftOut.emplace_back("the stretch");
  if (fraktalerValue(table, "transform.exponential_map", parseFraktalerSwitch, "false"))
    location.leftOut.emplace_back("the exponential map");
  return location;
}

}  // namespace gb
