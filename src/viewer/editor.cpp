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
    valid_.image = draft.image;
  }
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
  for (const std::string& name : names) draft.coefficients[name] = setAside_.try_emplace(name, 1.0).first->second;
}

}  // namespace gb
