// Letters of Font Awesome 4, which is merged into the interface's font.
#pragma once

#include <string>
#include <string_view>

namespace gb::icon {

inline constexpr std::string_view kAnimate = "\uf008";
inline constexpr std::string_view kBack = "\uf048";
inline constexpr std::string_view kClock = "\uf017";
inline constexpr std::string_view kDot = "\uf111";
inline constexpr std::string_view kExport = "\uf03e";
inline constexpr std::string_view kForward = "\uf051";
inline constexpr std::string_view kGallery = "\uf00a";
inline constexpr std::string_view kHidden = "\uf070";
inline constexpr std::string_view kLeft = "\uf060";
inline constexpr std::string_view kLesson = "\uf19d";
inline constexpr std::string_view kLoop = "\uf079";
inline constexpr std::string_view kMagnet = "\uf076";
inline constexpr std::string_view kMore = "\uf141";
inline constexpr std::string_view kPad = "\uf047";
inline constexpr std::string_view kPause = "\uf04c";
inline constexpr std::string_view kPlay = "\uf04b";
inline constexpr std::string_view kPlus = "\uf067";
inline constexpr std::string_view kRedo = "\uf01e";
inline constexpr std::string_view kShown = "\uf06e";
inline constexpr std::string_view kSolo = "\uf140";
inline constexpr std::string_view kSound = "\uf001";
inline constexpr std::string_view kSpin = "\uf021";
inline constexpr std::string_view kStart = "\uf049";
inline constexpr std::string_view kTrash = "\uf1f8";
inline constexpr std::string_view kUndo = "\uf0e2";
inline constexpr std::string_view kVariations = "\uf074";
inline constexpr std::string_view kVideo = "\uf03d";

// A button's label. Scripts know the button by `name`, which is the text unless it is given.
inline std::string with(std::string_view icon, std::string_view text, std::string_view name = {}) {
  return std::string(icon)
      .append(text.empty() ? "" : "  ")
      .append(text)
      .append("###")
      .append(name.empty() ? text : name);
}

}  // namespace gb::icon
