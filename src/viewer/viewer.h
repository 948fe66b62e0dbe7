// The window. A build without it links viewer_absent.cpp. These throw if they need a window and get none.
#pragma once

#include "base/udp_socket.h"
#include "devices/choose.h"
#include "session/session.h"

namespace gb {

struct ViewerSetup {
  Scene scene;
  // The preset's name or the file that the scene came from.
  std::string source;
  Limits limits{};
  BackendRequest backend{};
  // Where to listen for OSC.
  std::optional<SocketAddress> osc{};
  // The screen to start on stage on. The first is 0.
  std::optional<std::size_t> stage{};
};

// Returns when the window is closed.
void runViewer(const ViewerSetup& setup, const Notify& log);

struct GestureFigures {
  std::string name;
  double framesPerSecond = 0;
  // Seconds from a move until a picture of it, or of a later one, is on screen.
  double medianDelay = 0;
  // The 95th percentile.
  double slowDelay = 0;
  double samplesPerPreview = 0;
  double samplesPerSecond = 0;
  // The rest are from screenshots, beside finished pictures of what they show. This is the rate of those.
  double restingSamplesPerSecond = 0;
  // The root mean square, where white is 1.
  double error = 0;
  // The least and the most of the screenshots' mean values, over the finished picture's.
  double brightness = 0;
  double mostBrightness = 0;
};

// Makes each of some gestures in the real window, for that long.
std::vector<GestureFigures> timeGestures(const BackendRequest& backend, double seconds);

// The longest time from a step of the wheel until the tracing thread has a whole coarse picture: of a few
// steps in escape-time mode, and else of a dive from the whole picture. It needs no display. Nothing with no
// viewer.
std::optional<double> timeWheel(const BackendRequest& backend, const Scene& scene);

}  // namespace gb
