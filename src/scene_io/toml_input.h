// Parses TOML, and reads single values from it. Bad input throws InputError.
#pragma once

#include <toml++/toml.h>

#include <string>
#include <vector>

#include "base/error.h"
#include "scene/keys.h"

namespace gb {

toml::table parseToml(std::string_view text);

// A string, number or boolean as the text that --set would be given.
std::string textOf(const toml::node& node);
// The same, or a list of two numbers as one complex number.
std::string complexTextOf(const toml::node& node);

double realOf(const toml::node& node, const Range& range);

const toml::array& listOf(const toml::node& node, std::string_view example);

// A table with no keys but those.
const toml::table& tableOf(const toml::node& node, std::initializer_list<const char*> keys);
const toml::node& requiredIn(const toml::table& table, std::string_view key);

inline Place lineOf(const toml::node& node) { return {.line = node.source().begin.line}; }

}  // namespace gb
