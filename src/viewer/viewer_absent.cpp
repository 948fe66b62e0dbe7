#include "viewer/viewer.h"

#ifndef GB_WHY_NO_WINDOW
#define GB_WHY_NO_WINDOW "this greenbrot was built without the viewer"
#endif

namespace gb {
namespace {

[[noreturn]] void refuseWindow() {
  throw std::runtime_error(GB_WHY_NO_WINDOW "; 'greenbrot render green -o green.png' writes a picture");
}

}  // namespace

void runViewer(const ViewerSetup&, const Notify&) { refuseWindow(); }
std::vector<GestureFigures> timeGestures(const BackendRequest&, double) { refuseWindow(); }

std::optional<double> timeWheel(const BackendRequest&, const Scene&) { return std::nullopt; }

}  // namespace gb
