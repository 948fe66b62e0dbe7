// A window in front of the others. One is shown at a time, and Escape or its close button ends it.
#pragma once

#include <imgui.h>

#include <functional>
#include <memory>
#include <string>

#include "viewer/dialogs/desktop_chooser.h"
#include "viewer/model/editor.h"
#include "viewer/panels/areas.h"

namespace gb {

class Dialog {
 public:
  virtual ~Dialog() = default;

  [[nodiscard]] virtual std::string title() const = 0;
  // In heights of the font. A height of 0 fits the contents.
  [[nodiscard]] virtual ImVec2 size() const = 0;
  // Returns false when it is done. What it throws is shown in it, and it stays open.
  virtual bool draw() = 0;

  // If so, it takes the side panel's place, and the picture stays in sight.
  [[nodiscard]] virtual bool isBeside() const { return false; }
  // The shape that the picture has meanwhile.
  [[nodiscard]] virtual std::optional<ImageSize> frame() const { return std::nullopt; }
  // While it needs the cores for itself.
  [[nodiscard]] virtual bool pausesPicture() const { return false; }
};

struct Answer {
  std::string label;
  std::function<void()> action;
};

// Each of these has a file of its own.
std::unique_ptr<Dialog> questionDialog(std::string title, std::string text, std::vector<Answer> answers);
std::unique_ptr<Dialog> helpDialog();
std::unique_ptr<Dialog> galleryDialog(std::function<void(const std::string& preset)> choose);
std::unique_ptr<Dialog> variationsDialog(Editor& editor, unsigned threads);

// The desktop's own, or else ours.
std::unique_ptr<Dialog> fileDialog(FileQuestion question);

// Shows the dialogs, in the order in which they were asked for.
class DialogQueue {
 public:
  void add(std::unique_ptr<Dialog> dialog) { waiting_.push_back(std::move(dialog)); }
  [[nodiscard]] bool isShowing() const { return !waiting_.empty(); }
  // Null if there is none.
  [[nodiscard]] const Dialog* shown() const { return isShowing() ? waiting_.front().get() : nullptr; }
  // `side` is the place for one that is beside the picture.
  void draw(bool escapePressed, const Area& side);

 private:
  std::deque<std::unique_ptr<Dialog>> waiting_;
  bool isOpen_ = false;
  std::string problem_;
};

}  // namespace gb
