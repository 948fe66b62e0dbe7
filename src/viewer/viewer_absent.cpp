#include "viewer/viewer.h"

namespace gb {

void runViewer(const Scene& /*scene*/, const Limits& /*limits*/, const BackendRequest& /*backend*/, const Notify& /*log*/) {
  throw std::runtime_error("this greenbrot was built without the viewer; 'greenbrot render green -o green.png' writes a picture");
}

}  // namespace gb
