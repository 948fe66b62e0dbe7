#include "scene_io/exp_script.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/text.h"
#include "scene/keys.h"
#include "scene/numbers.h"

namespace gb {
namespace {

constexpr std::array<std::string_view, 5> kImageTypes{"png", "gif", "jpg", "jpeg", "bmp"};

using Fields = std::vector<std::string_view>;

class ScriptReader {
 public:
  explicit ScriptReader(std::string fileName) : place_{.file = std::move(fileName)} {}

  Script read(std::string_view text) {
    for (const std::string_view line : split(text, '\n')) {
      ++place_.line;
      const Fields fields = words(line);
      if (!fields.empty() && !fields.front().starts_with('#')) at(place_, [&] { readLine(fields); });
    }
    if (!hasFrame_ || !hasFractal_) {
      throw InputError(fmt::format("the script has no {} line", hasFrame_ ? "Fractal" : "Frame"),
                       {.file = place_.file});
    }
    return std::move(script_);
  }

 private:
  void set(const std::string& key, std::string_view value) {
    at({.key = key}, [&] { setFromText(script_.draft.scene, findKey(key), value); });
    script_.draft.origins[key] = {place_.file, place_.line, key};
  }

  void readLine(const Fields& fields) {
    const std::string command = lowerCase(fields.front());
    if (command != "frame" && command != "fractal")
      throw InputError("a line starts with Frame, Fractal or #, not " + quote(fields.front()));
    bool& seen = command == "frame" ? hasFrame_ : hasFractal_;
    if (seen)
      throw InputError(fmt::format("this is a second {} line; a script holds one picture", fields.front()));
    seen = true;
    command == "frame" ? readFrame(fields) : readFractal(fields);
  }

  // The title may hold spaces, so the fields after it are counted from the end.
  void readFrame(const Fields& fields) {
    const auto isImageType = [](std::string_view field) {
      return std::ranges::count(kImageTypes, lowerCase(field)) > 0;
    };
    if (fields.size() < 3) throw InputError("Frame needs the side, a title, the image type and a flag");
    const std::size_t type = fields.size() - (isImageType(fields.back()) ? 1 : 2);
    if (type < 2 || !isImageType(fields[type])) {
      throw InputError(fmt::format("Frame ends with an image type ({}) and a flag, not with {} and {}",
                                   fmt::join(kImageTypes, ", "), quote(fields[type]), quote(fields.back())));
    }
    set("image.width", fields[1]);
    set("image.height", fields[1]);
    set("title", trim({std::to_address(fields[2].begin()), std::to_address(fields[type].begin())}));
    script_.imageExtension = "." + lowerCase(fields[type]);
  }

  void readFractal(const Fields& fields) {
    const std::string type = fields.size() > 1 ? lowerCase(fields[1]) : "";
    const bool buddhabrot = type == "buddhabrot";
    if (!buddhabrot && type != "mandelbrot")
      throw InputError("the fractal is Buddhabrot or Mandelbrot, not " + quote(type));
    if (fields.size() != (buddhabrot ? 7 : 6)) {
      throw InputError(
          fmt::format("{} needs the centre's two parts, half the span{}; there are {} values", fields[1],
                      buddhabrot ? ", the iteration limit and the sample count" : " and the iteration limit",
                      fields.size() - 2));
    }
    const DecimalComplex center = at({.key = "view.center"}, [&] {
      return DecimalComplex(parseDecimal(fields[2]), parseDecimal(fields[3]));
    });
    const Decimal half = at({.key = "view.span"}, [&] { return parseDecimal(fields[4]); });
    set("view.center", center.text());
    set("view.span", half.times(2).text());
    set(buddhabrot ? "channel.0.max_iterations" : "escape_time.max_iterations", fields[5]);

    Scene& scene = script_.draft.scene;
    if (!buddhabrot) {
      scene.mode = Mode::kEscapeTime;
      return;
    }
    set("sampling.samples", fields[6]);
    scene.view.rotation = 90;
    scene.sampling.method = Method::kUniform;
    const Complex corner(half.rounded(), half.rounded());
    scene.sampling.region = {center.rounded() - corner, center.rounded() + corner};
    scene.tone.curve = Curve::kLinear;
    scene.tone.white = 100;
  }

  Place place_;
  Script script_;
  bool hasFrame_ = false;
  bool hasFractal_ = false;
};

}  // namespace

Script parseScript(std::string_view text, const std::string& fileName) {
  return ScriptReader(fileName).read(text);
}

}  // namespace gb
