// The page does without OpenEXR, which is a large library.
#include "image_io/exr.h"

namespace gb {
namespace {

[[noreturn]] void refuseExr() { throw std::runtime_error("EXR files need the desktop program"); }

}  // namespace

void writeExr(AtomicFile& /*file*/, const Layers& /*layers*/, const std::vector<std::string>& /*names*/,
              const Picture& /*picture*/, const std::string& /*sceneText*/) {
  refuseExr();
}

std::string readExrScene(const Path& /*path*/) { refuseExr(); }

}  // namespace gb
