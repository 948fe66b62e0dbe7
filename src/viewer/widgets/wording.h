// What the window calls a scene's keys and their values, and how it writes numbers.
#pragma once

#include "scene/parameters.h"

namespace gb {

struct Unit {
  // With a space before it, if it takes one.
  std::string_view sign{};
  // From the scene's value to the one that is shown.
  double factor = 1;
  bool isWhole = false;
};

std::string_view labelOf(const Parameter& parameter);
Unit unitOf(const Parameter& parameter);
std::string labelOfChoice(const Parameter& parameter, std::size_t index);
// For a track's target, such as "Channel 2: Strength". Any other key is given back as it is.
std::string labelOfTarget(const std::string& target);

// With only the digits that matter: "200 M", "30 fps", "90°", "12.5%".
std::string describeNumber(double value, const Unit& unit);
// Reads that again, with or without the unit. Throws InputError.
double parseNumber(std::string_view text, const Unit& unit);

}  // namespace gb
