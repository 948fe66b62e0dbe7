// What the viewer does without in a browser. Nothing there offers them.
#include "viewer/display/window_passes.h"
#include "viewer/remote/remote_control.h"
#include "viewer/sound/speaker.h"

namespace gb {

std::unique_ptr<WindowPasses> openWindowPasses() { return openFragmentPasses(); }

struct Speaker::Device {};
Speaker::Speaker() { throw std::runtime_error("A page has no sound"); }
Speaker::~Speaker() = default;
void Speaker::play(std::shared_ptr<const Sound> /*sound*/, double /*start*/, double /*length*/,
                   double /*position*/) {}
void Speaker::stop() {}
std::optional<double> Speaker::heard() const { return std::nullopt; }

RemoteControl::RemoteControl(const SocketAddress& address, const std::function<void()>& /*wake*/)
    : socket_(address) {}
bool RemoteControl::applyTo(Editor& /*editor*/, const std::function<void(Message)>& /*tell*/) {
  return false;
}

}  // namespace gb
