// Reads tracks, spins and pulses from TOML. Bad input throws InputError, with the line.
#pragma once

#include "scene/parameters.h"
#include "scene_io/toml_input.h"

namespace gb {

// `range` is for times, axes, turns and amounts.
Track readTrack(const toml::node& node, const Range& range);
Spin readSpin(const toml::node& node, const Range& range);
Pulse readPulse(const toml::node& node, const Range& range);

// [name] for [[name]] is a common slip, and can mean only one thing.
template <class Entry>
std::vector<Entry> readEach(const toml::node& node, const Range& range,
                            Entry (*read)(const toml::node&, const Range&)) {
  if (!node.is_array()) return {read(node, range)};
  std::vector<Entry> entries;
  for (const toml::node& entry : *node.as_array())
    entries.push_back(at(lineOf(entry), [&] { return read(entry, range); }));
  return entries;
}

}  // namespace gb
