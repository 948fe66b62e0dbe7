#include <emscripten/em_macros.h>

#include <cfloat>
#include <deque>
#include <map>
#include <mutex>

#include "viewer/imgui_versions.h"
#include "viewer/model/touches.h"
#include "viewer/page_input.h"

namespace gb {
namespace {

struct PageEvent {
  std::string kind;
  glm::vec2 amount{};
  // A button, a finger, or the browser's number for a key.
  int number = 0;
  std::string text{};
};

struct PageQueue {
  std::mutex mutex;
  std::deque<PageEvent> events;
  Touches touches;
};

PageQueue& pageQueue() {
  static PageQueue queue;
  return queue;
}

ImGuiKey imGuiKeyOf(const std::string& name) {
  static const std::map<std::string, ImGuiKey> named{
      {"Tab", ImGuiKey_Tab},     {"Left", ImGuiKey_LeftArrow}, {"Right", ImGuiKey_RightArrow},
      {"Up", ImGuiKey_UpArrow},  {"Down", ImGuiKey_DownArrow}, {"Home", ImGuiKey_Home},
      {"End", ImGuiKey_End},     {"Delete", ImGuiKey_Delete},  {"Backspace", ImGuiKey_Backspace},
      {"Space", ImGuiKey_Space}, {"Enter", ImGuiKey_Enter},    {"Escape", ImGuiKey_Escape}};
  if (name.size() == 1 && name[0] >= 'A' && name[0] <= 'Z')
    return static_cast<ImGuiKey>(ImGuiKey_A + name[0] - 'A');
  return named.contains(name) ? named.at(name) : ImGuiKey_None;
}

// In place of the finger's event, which was the first.
void followFinger(PageQueue& queue, const PageEvent& event) {
  constexpr std::array kKinds{"move", "press", "release", "wheel", "scroll", "leave"};
  Touches& touches = queue.touches;
  std::vector<PointerStep> steps;
  if (event.kind == "finger lands") steps = touches.land(event.number, event.amount);
  if (event.kind == "finger moves") steps = touches.move(event.number, event.amount, isOverScrollingWindow());
  if (event.kind == "finger lifts") steps = touches.lift(event.number);
  auto place = queue.events.begin();
  for (const PointerStep& step : steps)
    place = queue.events.insert(place, {kKinds.at(static_cast<std::size_t>(step.kind)), step.amount}) + 1;
  // What lies under the finger is known only a frame later.
  if (event.kind == "finger lands") queue.events.insert(place, {"pause"});
}

void passKey(const PageEvent& event, PageNews& news) {
  ImGuiIO& input = ImGui::GetIO();
  const ImGuiKey key = imGuiKeyOf(event.text.substr(event.text.rfind('+') + 1));
  if (key != ImGuiKey_None) input.AddKeyEvent(key, event.kind == "key down");
  if (event.kind != "key down") return;
  news.keys.push_back(event.text == "Backspace" ? "Delete" : event.text);
  news.lastKey = event.number;
}

void pass(const PageEvent& event, PageState& state, PageNews& news) {
  ImGuiIO& input = ImGui::GetIO();
  const auto& [kind, amount, number, text] = event;
  if (kind == "move") input.AddMousePosEvent(amount.x, amount.y);
  if (kind == "leave") input.AddMousePosEvent(-FLT_MAX, -FLT_MAX);
  if (kind == "press" || kind == "release") input.AddMouseButtonEvent(number, kind == "press");
  if (kind == "wheel") input.AddMouseWheelEvent(amount.x, amount.y);
  if (kind == "key down" || kind == "key up") passKey(event, news);
  if (kind == "modifiers") input.AddKeyEvent(ImGuiMod_Ctrl, amount.x != 0);
  if (kind == "modifiers") input.AddKeyEvent(ImGuiMod_Shift, amount.y != 0);
  if (kind == "text") input.AddInputCharactersUTF8(text.c_str());
  if (kind == "clipboard") state.clipboard = text;
  if (kind == "open") news.opened.push_back(text);
  if (kind == "size") state.size = {amount.x, amount.y};
  if (kind == "density") state.density = amount.x;
  if (kind == "full screen") state.isFullScreen = number != 0;
}

}  // namespace

// Moves and wheel turns add up within a frame. A button or a key gets its own frame, or it would be lost.
PageNews takePageEvents(PageState& state) {
  PageQueue& queue = pageQueue();
  const std::scoped_lock lock(queue.mutex);
  PageNews news;
  float scrolled = 0;
  for (bool isBusy = false; !queue.events.empty();) {
    const PageEvent event = queue.events.front();
    const bool isEdge = event.kind == "press" || event.kind == "release" || event.kind == "key down";
    if (isEdge && isBusy) break;
    queue.events.pop_front();
    if (event.kind.starts_with("finger")) followFinger(queue, event);
    if (event.kind == "scroll") scrolled += event.amount.y;
    pass(event, state, news);
    if (isEdge || event.kind == "pause") break;
    isBusy = isBusy || event.kind == "move" || event.kind == "text" || event.kind == "key up";
  }
  if (scrolled != 0) scrollWindowUnderMouse(scrolled);
  return news;
}

bool hasPageEvents() {
  const std::scoped_lock lock(pageQueue().mutex);
  return !pageQueue().events.empty();
}

// On the page's thread.
extern "C" EMSCRIPTEN_KEEPALIVE void takePageEvent(const char* kind, float x, float y, int number,
                                                   const char* text) {
  const std::scoped_lock lock(pageQueue().mutex);
  pageQueue().events.push_back({kind, {x, y}, number, text});
}

}  // namespace gb
