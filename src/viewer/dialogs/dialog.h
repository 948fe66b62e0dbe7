// A window in front of the others. One is shown at a time, and Escape or its close button ends it.
#pragma once

#include <imgui.h>

#include <functional>
#include <memory>
#include <string>

#include "viewer/dialogs/desktop_chooser.h"
#include "viewer/model/editor.h"

namespace gb {

class Dialog {
 public:
  virtual ~Dialog() = default;

  [[nodiscard]] virtual std::string title() const = 0;
  // In heights of the font. A height of 0 fits the contents.
  [[nodiscard]] virtual ImVec2 size() const = 0;
  // Returns false when it is done. What it throws is shown in it, and it stays open.
  virtual bool draw() = 0;
};

struct Answer {
  std::string label;
  std::function<void()> action;
};

// Each of these has a file of its own.
std::unique_ptr<Dialog> questionDialog(std::string title, std::string text, std::vector<Answer> answers);
std::unique_ptr<Dialog> helpDialog();
std::unique_ptr<Dialog> galleryDialog(unsigned threads,
                                      std::function<void(const std::string& preset)> choose);
std::unique_ptr<Dialog> variationsDialog(Editor& editor, unsigned threads);
// `choose` goes on to ask for the file.
std::unique_ptr<Dialog> exportDialog(Editor& editor, ImageSize window, bool isAnimation,
                                     std::function<void(int depth)> choose);

// The desktop's own, or else ours.
std::unique_ptr<Dialog> fileDialog(FileQuestion question);

// Shows the dialogs, in the order in which they were asked for.
class DialogQueue {
 public:
  void add(std::unique_ptr<Dialog> dialog) { waiting_.push_back(std::move(dialog)); }
  [[nodiscard]] bool isShowing() const { return !waiting_.empty(); }
  void draw(bool escapePressed);

 private:
  std::deque<std::unique_ptr<Dialog>> waiting_;
  bool isOpen_ = false;
  std::string problem_;
};

}  // namespace gb
