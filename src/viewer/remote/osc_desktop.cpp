#include "viewer/remote/osc.h"

#include <fmt/format.h>
#include <lo/lo_lowlevel.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/error.h"
#include "base/text.h"
#include "scene/numbers.h"

namespace gb {
namespace {

constexpr std::size_t kMostAddresses = 512;

using OscMessage = std::unique_ptr<std::remove_pointer_t<lo_message>, decltype(&lo_message_free)>;

// liblo points into the message, where a number of eight bytes may not be aligned.
template <class Number>
Number numberAt(const lo_arg* argument) {
  Number number{};
  std::memcpy(&number, argument, sizeof number);
  return number;
}

// A float is taken by its shortest digits, so that 0.3 stays 0.3.
std::string textOfArgument(char type, const lo_arg* argument) {
  switch (type) {
    case LO_FLOAT: return fmt::format("{}", numberAt<float>(argument));
    case LO_DOUBLE: return fmt::format("{}", numberAt<double>(argument));
    case LO_INT32: return fmt::format("{}", numberAt<std::int32_t>(argument));
    case LO_INT64: return fmt::format("{}", numberAt<std::int64_t>(argument));
    case LO_TRUE: return "1";
    case LO_FALSE: return "0";
    case LO_STRING:
    case LO_SYMBOL: return reinterpret_cast<const char*>(argument);
    default: throw InputError("its values must be numbers or text");
  }
}

// Whole numbers go up to 255, and others up to 1.
Parts colorFromLevels(std::string_view types, const std::vector<std::string>& texts) {
  Parts levels;
  for (std::size_t index = 0; index < levels.size(); ++index) {
    const double greatest = types[index] == LO_INT32 || types[index] == LO_INT64 ? 255 : 1;
    const double level = parseReal(texts[index]);
    requireInRange(level, {0, greatest});
    levels.at(index) = level * 255 / greatest;
  }
  return levels;
}

Parts valueFor(const Slot& slot, bool isOnePart, const OscMessage& message) {
  const std::string_view types = lo_message_get_types(message.get());
  std::vector<std::string> texts;
  texts.reserve(types.size());
  for (std::size_t index = 0; index < types.size(); ++index)
    texts.push_back(textOfArgument(types[index], lo_message_get_argv(message.get())[index]));
  const bool isText = types == "s" || types == "S";
  if (!isText && std::ranges::any_of(texts, [](const std::string& text) {
        return text.ends_with("nan") || text.ends_with("inf");
      }))
    throw InputError("its value is not a finite number");
  if (slot.kind() == Slot::Kind::kColor) {
    // A fourth is the alpha that colour pickers send.
    if (!isText && texts.size() != 3 && texts.size() != 4)
      throw InputError("a colour takes three numbers, or a text such as #ff8000");
    return isText ? slot.parse(texts[0]) : colorFromLevels(types, texts);
  }
  const bool takesTwo = slot.kind() == Slot::Kind::kComplex && !isOnePart;
  if (takesTwo && texts.size() == 2) return {slot.parse(texts[0])[0], slot.parse(texts[1])[0]};
  if (texts.size() != 1)
    throw InputError(
        fmt::format("it takes {}, and got {}", takesTwo ? "one value or two" : "one value", texts.size()));
  // A fader sends fractions.
  return slot.parse(slot.kind() == Slot::Kind::kWhole ? fmt::format("{:.0f}", parseReal(texts[0]))
                                                      : texts[0]);
}

RemoteChange changeOf(const std::string& address, const OscMessage& message) {
  std::string key = address.substr(address.starts_with('/') ? 1 : 0);
  std::ranges::replace(key, '/', '.');
  std::optional<std::size_t> part;
  if (key.ends_with(".re") || key.ends_with(".im")) part = key.ends_with(".im") ? 1 : 0;
  const Slot slot(std::string_view(key).substr(0, key.size() - (part ? 3 : 0)));
  if (part && slot.kind() != Slot::Kind::kComplex) throw InputError("only a complex value has parts");
  return {address, slot, valueFor(slot, part.has_value(), message), part};
}

void readMessage(std::span<char> bytes, RemoteNews& news) {
  const OscMessage message(lo_message_deserialise(bytes.data(), bytes.size(), nullptr), lo_message_free);
  if (!message) return news.add(RemoteProblem{"", "a packet came that is no OSC message"});
  const std::string address = bytes.data();
  try {
    news.add(changeOf(address, message));
  } catch (const InputError& error) {
    news.add(RemoteProblem{address, error.problem()});
  }
}

template <class Entry>
void addLatest(std::vector<Entry>& entries, Entry entry) {
  std::erase_if(entries, [&](const Entry& earlier) { return earlier.address == entry.address; });
  if (entries.size() < kMostAddresses) entries.push_back(std::move(entry));
}

}  // namespace

void RemoteChange::applyTo(Scene& scene) const {
  if (!slot.isIn(scene)) throw InputError("the scene has no " + quote(slot.name()));
  Parts whole = part ? slot.read(scene) : value;
  if (part) whole.at(*part) = value[0];
  if (slot.name() == "view.span") requireSpanFor(scene.mode, whole[0]);
  slot.write(scene, whole);
}

void RemoteNews::add(RemoteChange change) { addLatest(changes, std::move(change)); }
void RemoteNews::add(RemoteProblem problem) { addLatest(problems, std::move(problem)); }

// liblo opens bundles only in its own server, which cannot be kept to one address of this computer. A bundle
// is a heading and then its elements, each after its length. So bundles within bundles need no recursion:
// skipping a heading leads to the elements.
void readOscPacket(std::span<char> packet, RemoteNews& news) {
  constexpr std::size_t kHeading = 16;
  const auto isBundle = [](std::span<char> bytes) {
    return bytes.size() >= kHeading && std::memcmp(bytes.data(), "#bundle", 8) == 0;
  };
  if (!isBundle(packet)) return readMessage(packet, news);
  for (std::span<char> rest = packet.subspan(kHeading); !rest.empty();) {
    std::uint32_t length = 0;
    for (const char byte : rest.first(std::min<std::size_t>(4, rest.size())))
      length = length << 8U | static_cast<unsigned char>(byte);
    if (rest.size() < 4 || length > rest.size() - 4)
      return news.add(RemoteProblem{"", "a bundle came that is cut short"});
    const std::span<char> element = rest.subspan(4, length);
    if (!isBundle(element)) readMessage(element, news);
    rest = rest.subspan(4 + (isBundle(element) ? kHeading : length));
  }
}

std::vector<RemoteProblem> applyChanges(std::span<const RemoteChange> changes, Scene& scene) {
  std::vector<RemoteProblem> problems;
  const auto tryAll = [&](std::span<const RemoteChange> some) {
    Scene changed = scene;
    try {
      for (const RemoteChange& change : some) change.applyTo(changed);
      validate(changed);
    } catch (const InputError& error) {
      if (some.size() == 1) problems.push_back({some.front().address, error.problem()});
      return false;
    }
    scene = changed;
    return true;
  };
  // Together first, since two limits may pass each other on the way.
  if (tryAll(changes) || changes.size() == 1) return problems;
  for (const RemoteChange& change : changes) tryAll({&change, 1});
  return problems;
}

}  // namespace gb
