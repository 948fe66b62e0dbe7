// Lets a value be typed in place of a slider. ImGui's own box would drop a comma or a space without a word.
#pragma once

#include <functional>
#include <string>

namespace gb {

struct Typing {
  // What the box starts with.
  std::string value;
  // Throws InputError if the text will not do, and the box then stays.
  std::function<void(const std::string&)> take;
  bool opensByDoubleClick = false;
};

// Calls `drawSlider`, which must take no input of its own, unless a Ctrl-click has made it a box. Returns
// whether the slider's value counts.
bool sliderOrBox(const char* id, const std::function<void()>& drawSlider, const Typing& typing);

}  // namespace gb
