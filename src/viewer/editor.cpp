#include "viewer/editor.h"

#include <algorithm>

#include "formula/parser.h"

namespace gb {

void Editor::commit() {
  if (draft == checked_) return;
  checked_ = draft;
  try {
    validate(draft);
    valid_ = draft;
    error_.reset();
  } catch (const InputError& error) {
    error_ = error;
    valid_.view = draft.view;
  }
}

bool Editor::endGesture() {
  constexpr std::size_t kLongestHistory = 1000;
  commit();
  if (valid_ == history_[present_]) return false;
  history_.resize(present_ + 1);
  history_.push_back(valid_);
  if (history_.size() > kLongestHistory) history_.pop_front();
  present_ = history_.size() - 1;
  return true;
}

void Editor::undo() {
  endGesture();
  // A wrong draft is itself the step to take back.
  if (!error_ && present_ > 0) --present_;
  draft = history_[present_];
  commit();
}

void Editor::redo() {
  endGesture();
  if (present_ + 1 < history_.size()) draft = history_[++present_];
  commit();
}

Scene Editor::audible() const {
  Scene scene = valid_;
  const bool anySoloed = (soloed << (kMaxChannels - scene.channels.size())).any();
  for (std::size_t channel = 0; channel < scene.channels.size(); ++channel) {
    if (anySoloed ? !soloed[channel] : muted[channel]) scene.channels[channel].gain = 0;
  }
  return scene;
}

void Editor::followFormulas() {
  std::vector<std::string> names;
  try {
    for (const std::string* text : {&draft.orbit.formula, &draft.orbit.start}) {
      std::ranges::copy(coefficientNames(parseFormula(*text)), std::back_inserter(names));
    }
  } catch (const InputError&) {
    // commit() reports it, with its key.
    return;
  }
  for (const auto& [name, value] : draft.coefficients) setAside_[name] = value;
  draft.coefficients.clear();
  for (const std::string& name : names)
    draft.coefficients[name] = setAside_.try_emplace(name, 1.0).first->second;
}

}  // namespace gb
