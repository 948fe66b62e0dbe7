#include "scene/slot.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "scene/numbers.h"

namespace gb {
namespace {

// What may follow the number of a list's entry, and the kind of value that it then is.
struct ListPart {
  std::string_view list;
  std::string_view ending;
  Slot::Kind kind;
};
constexpr std::array<ListPart, 8> kListParts{{
    {"sampling.region", "", Slot::Kind::kReal},
    {"spectrum.range", "", Slot::Kind::kReal},
    {"tone.palette", "", Slot::Kind::kColor},
    {"tone.palette", ".at", Slot::Kind::kReal},
    {"spectrum.palette", "", Slot::Kind::kColor},
    {"spectrum.palette", ".at", Slot::Kind::kReal},
    {"escape_time.stops", ".color", Slot::Kind::kColor},
    {"escape_time.stops", ".iterations", Slot::Kind::kWhole},
}};

template <class... Kinds>
bool holdsAny(const Field& field) {
  return (std::holds_alternative<Kinds*>(field) || ...);
}

// A video has one size and one clock.
bool isFixed(const Parameter& parameter) {
  return parameter.path == "format" || parameter.section() == "image" || parameter.section() == "animation";
}

std::optional<Slot::Kind> kindOf(const Field& field) {
  if (holdsAny<std::int64_t>(field)) return Slot::Kind::kWhole;
  if (holdsAny<double, Decimal>(field)) return Slot::Kind::kReal;
  if (holdsAny<Complex, DecimalComplex>(field)) return Slot::Kind::kComplex;
  if (holdsAny<Color, std::optional<Color>>(field)) return Slot::Kind::kColor;
  return std::nullopt;
}

std::size_t entriesIn(const Field& field) {
  if (auto* const* palette = std::get_if<Palette*>(&field)) return (*palette)->colors.size();
  if (auto* const* stops = std::get_if<std::vector<Stop>*>(&field)) return (*stops)->size();
  if (holdsAny<Interval>(field)) return 2;
  return holdsAny<Region>(field) ? 4 : 0;
}

Parts partsOf(Color color) { return {1.0 * color.red, 1.0 * color.green, 1.0 * color.blue}; }

// The parameter table has one accessor for reading and writing, which itself changes nothing.
Field readableField(const Scene& scene, const Parameter& parameter, std::size_t channel) {
  return parameter.locate(const_cast<Scene&>(scene), channel);
}

}  // namespace

Color colorOfParts(const Parts& parts) {
  const auto level = [](const Decimal& part) {
    return static_cast<std::uint8_t>(std::lround(std::clamp(part.rounded(), 0.0, 255.0)));
  };
  return {level(parts[0]), level(parts[1]), level(parts[2])};
}

Slot::Slot(std::string_view target) {
  const auto list = std::ranges::find_if(kListParts, [&](const ListPart& part) {
    return target == part.list || target.starts_with(std::string(part.list) + ".");
  });
  if (list != kListParts.end()) {
    const std::string_view rest = target.substr(std::min(list->list.size() + 1, target.size()));
    const std::string_view number = rest.substr(0, rest.find_first_not_of("0123456789"));
    const auto part = std::ranges::find_if(kListParts, [&](const ListPart& each) {
      return each.list == list->list && each.ending == rest.substr(number.size());
    });
    if (number.empty() || part == kListParts.end())
      throw InputError(fmt::format("name one entry of the list, as in {}.0{}", list->list, list->ending));
    target_.parameter = &parameterAt(part->list);
    const auto entry = static_cast<std::size_t>(parseWhole(number));
    entry_ = entry;
    kind_ = part->kind;
    name_ = fmt::format("{}.{}{}", part->list, entry, part->ending);
    return;
  }
  target_ = findKey(target);
  Scene scratch;
  const std::optional<Kind> kind = kindOf(locate(scratch, target_));
  if (!kind) throw InputError("only a number or a colour can be animated");
  if (isFixed(*target_.parameter)) throw InputError("this stays the same throughout an animation");
  kind_ = *kind;
  name_ = target_.parameter->keyFor(target_.channel) +
          (target_.coefficient.empty() ? "" : "." + target_.coefficient);
}

std::size_t Slot::partCount() const {
  if (kind_ == Kind::kColor) return 3;
  return kind_ == Kind::kComplex ? 2 : 1;
}

Field Slot::fieldIn(const Scene& scene) const {
  return readableField(scene, *target_.parameter, target_.channel);
}

bool Slot::isIn(const Scene& scene) const {
  if (target_.channel >= scene.channels.size()) return false;
  if (entry_ && name_.ends_with(".at")) return *entry_ < std::get<Palette*>(fieldIn(scene))->places.size();
  if (entry_) return *entry_ < entriesIn(fieldIn(scene));
  return target_.coefficient.empty() || scene.coefficients.contains(target_.coefficient) ||
         std::get<Coefficients*>(fieldIn(scene))->contains(target_.coefficient);
}

Field Slot::placeIn(Scene& scene) const {
  if (!entry_) return locate(scene, target_);
  const Field list = fieldIn(scene);
  if (auto* const* palette = std::get_if<Palette*>(&list))
    return kind_ == Kind::kColor ? Field(&(*palette)->colors.at(*entry_))
                                 : Field(&(*palette)->places.at(*entry_));
  if (auto* const* interval = std::get_if<Interval*>(&list)) return &(*interval)->at(*entry_);
  if (auto* const* region = std::get_if<Region*>(&list)) {
    // The standard lays a complex number out as two doubles.
    return reinterpret_cast<double*>(*entry_ < 2 ? &(*region)->least : &(*region)->greatest) + *entry_ % 2;
  }
  Stop& stop = std::get<std::vector<Stop>*>(list)->at(*entry_);
  return kind_ == Kind::kColor ? Field(&stop.color) : Field(&stop.iterations);
}

Parts Slot::read(const Scene& scene) const {
  if (!target_.coefficient.empty()) {
    const Coefficients& own = *std::get<Coefficients*>(fieldIn(scene));
    const Complex value =
        (own.contains(target_.coefficient) ? own : scene.coefficients).at(target_.coefficient);
    return {value.real(), value.imag()};
  }
  // Only a coefficient would be added by this.
  const Field field = placeIn(const_cast<Scene&>(scene));
  if (auto* const* whole = std::get_if<std::int64_t*>(&field)) return {static_cast<double>(**whole)};
  if (auto* const* real = std::get_if<double*>(&field)) return {**real};
  if (auto* const* complex = std::get_if<Complex*>(&field)) return {(*complex)->real(), (*complex)->imag()};
  if (auto* const* span = std::get_if<Decimal*>(&field)) return {**span};
  if (auto* const* point = std::get_if<DecimalComplex*>(&field)) return {(*point)->re, (*point)->im};
  return partsOf(holdsAny<Color>(field) ? *std::get<Color*>(field) : channelColor(scene, target_.channel));
}

void Slot::write(Scene& scene, const Parts& value) const {
  constexpr double kGreatestWhole = 0x1p63 - 1024;
  const Range& range = target_.parameter->range;
  const auto exact = [&](const Decimal& part) {
    return std::clamp<Decimal>(part, range.least, range.greatest);
  };
  const auto bounded = [&](const Decimal& part) { return exact(part).rounded(); };
  const Field field = placeIn(scene);
  if (auto* const* whole = std::get_if<std::int64_t*>(&field))
    **whole = std::llround(std::min(bounded(value[0]), kGreatestWhole));
  if (auto* const* real = std::get_if<double*>(&field)) **real = bounded(value[0]);
  if (auto* const* complex = std::get_if<Complex*>(&field))
    **complex = {bounded(value[0]), bounded(value[1])};
  if (auto* const* span = std::get_if<Decimal*>(&field))
    **span = std::max(exact(value[0]), leastSpan(scene.mode));
  if (auto* const* point = std::get_if<DecimalComplex*>(&field)) **point = {exact(value[0]), exact(value[1])};
  if (auto* const* color = std::get_if<Color*>(&field)) **color = colorOfParts(value);
  if (auto* const* tint = std::get_if<std::optional<Color>*>(&field)) **tint = colorOfParts(value);
  if (const Field list = fieldIn(scene); holdsAny<Palette>(list)) std::get<Palette*>(list)->name.clear();
}

void Slot::copy(const Scene& from, Scene& to) const {
  if (!entry_ && target_.coefficient.empty()) return copyValue(*target_.parameter, target_.channel, from, to);
  if (!entry_ && !std::get<Coefficients*>(fieldIn(from))->contains(target_.coefficient)) {
    std::get<Coefficients*>(fieldIn(to))->erase(target_.coefficient);
    return;
  }
  write(to, read(from));
  if (!holdsAny<Palette>(fieldIn(to))) return;
  Palette& taken = *std::get<Palette*>(fieldIn(to));
  const Palette& given = *std::get<Palette*>(fieldIn(from));
  if (taken.colors == given.colors && taken.places == given.places) taken.name = given.name;
}

Parts Slot::parse(std::string_view text) const {
  if (kind_ == Kind::kColor) return partsOf(parseColor(text));
  if (name_ == "view.span") return {parseSpan(text)};
  if (kind_ == Kind::kComplex) {
    const DecimalComplex point = parsePoint(text, target_.parameter->range);
    return name_ == "view.center" ? Parts{point.re, point.im} : Parts{point.re.rounded(), point.im.rounded()};
  }
  const double value = kind_ == Kind::kWhole ? static_cast<double>(parseWhole(text)) : parseReal(text);
  requireInRange(value, target_.parameter->range);
  return {value};
}

std::vector<std::string> targetsOf(const Scene& scene, const Parameter& parameter, std::size_t channel) {
  if (isFixed(parameter)) return {};
  const Field field = readableField(scene, parameter, channel);
  const std::string key = parameter.keyFor(channel);
  if (kindOf(field)) return {key};
  std::vector<std::string> targets;
  if (auto* const* coefficients = std::get_if<Coefficients*>(&field)) {
    for (const auto& [name, value] : **coefficients) targets.push_back(fmt::format("{}.{}", key, name));
  }
  for (std::size_t entry = 0; entry < entriesIn(field); ++entry) {
    for (const ListPart& part : kListParts) {
      if (part.list == parameter.path && (part.ending != ".at" || !std::get<Palette*>(field)->places.empty()))
        targets.push_back(fmt::format("{}.{}{}", key, entry, part.ending));
    }
  }
  return targets;
}

std::vector<std::string> allTargets(const Scene& scene) {
  std::vector<std::string> targets;
  for (const Parameter& parameter : parameters()) {
    for (std::size_t channel = 0; channel < (parameter.perChannel() ? scene.channels.size() : 1); ++channel)
      std::ranges::move(targetsOf(scene, parameter, channel), std::back_inserter(targets));
  }
  return targets;
}

}  // namespace gb
