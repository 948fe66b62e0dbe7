// Reads tracks, spins and pulses from TOML. Bad input throws InputError, with the line.
#pragma once

#include "scene/parameters.h"
#include "scene_io/toml_input.h"

namespace gb {

// `range` is for times, axes, turns and amounts.
std::vector<Track> readTracks(const toml::node& node, const Range& range);
std::vector<Spin> readSpins(const toml::node& node, const Range& range);
std::vector<Pulse> readPulses(const toml::node& node, const Range& range);

}  // namespace gb
