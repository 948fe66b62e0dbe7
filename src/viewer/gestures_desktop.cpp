// The benchmark of the moving picture.
#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

#include "scene_io/scene_file.h"
#include "viewer/imgui_versions.h"
#include "viewer/panels/layout.h"
#include "viewer/viewer.h"
#include "viewer/widgets/control_map.h"

namespace gb {
namespace {

constexpr double kWarmUpSeconds = 1.5;
constexpr std::size_t kShots = 8;

struct Gesture {
  const char* name;
  const char* preset;
  // Moves the mouse, or what else the hand would.
  void (*steer)(Workspace& workspace, double time);
};

void drag(const std::string& control, double share, double pixels, double time) {
  const ControlPlace place = findControl(control).value_or(ControlPlace{});
  putMouse(
      {std::lerp(place.least.x, place.greatest.x, static_cast<float>(share)) + static_cast<float>(pixels),
       std::midpoint(place.least.y, place.greatest.y)},
      time > kWarmUpSeconds / 2);
}

// Takes p up to 0.5 either way, at up to `pace` times as much in a second.
void dragCoefficient(double pace, double time) {
  constexpr double kPixels = 100;
  drag("coefficients.p/real", 0.5, kPixels * std::sin(pace * std::max(0.0, time - 0.6 * kWarmUpSeconds)),
       time);
}

// Ten times a second, as a quick hand on the wheel does: from one span to the other, and back.
void dive(Workspace& workspace, double time, double widest, double closest) {
  const double length = std::log10(widest / closest);
  const double depth = std::fmod(std::max(0.0, time - kWarmUpSeconds), 2 * length);
  workspace.editor.draft.view.span = closest * std::pow(10, std::abs(length - depth));
}

constexpr std::array<Gesture, 7> kGestures{{
    {"slow drag", "green", [](Workspace& /*workspace*/, double time) { dragCoefficient(0.4, time); }},
    {"quick drag", "green", [](Workspace& /*workspace*/, double time) { dragCoefficient(2, time); }},
    {"spectrum drag", "spectrum-mask",
     [](Workspace& /*workspace*/, double time) { dragCoefficient(0.4, time); }},
    {"limit drag", "nebulabrot",
     [](Workspace& /*workspace*/, double time) {
       // From about 400 to 9,000.
       drag("channel.0.max_iterations", 0.55, 12.5 * std::sin(2 * time), time);
     }},
    {"play", "green-spin",
     [](Workspace& workspace, double /*time*/) { workspace.editor.playhead.plays = true; }},
    {"dive", "zoom",
     [](Workspace& workspace, double time) {
       dive(workspace, time, 4, presetScene("zoom").view.span.rounded());
     }},
    {"deep dive", "close-buddha",
     [](Workspace& workspace, double time) {
       // On the way there is only fog, and a haze would leave nothing of it but its noise.
       workspace.editor.draft.tone.haze = 0;
       dive(workspace, time, 1e-6, kClosestTrueSpan);
     }},
}};

struct Shot {
  Scene scene;
  // Red, green and blue, row by row from the bottom.
  std::vector<std::uint8_t> samples;
};

Shot shotOf(const Workspace& workspace) {
  const ImageSize size = workspace.canvas.size();
  Shot shot{workspace.editor.still(), std::vector<std::uint8_t>(3 * size.pixels())};
  shot.scene.image = size;
  const glm::ivec2 corner = workspace.canvas.bottomLeft();
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(corner.x, corner.y, static_cast<GLsizei>(size.width), static_cast<GLsizei>(size.height),
               GL_RGB, GL_UNSIGNED_BYTE, shot.samples.data());
  return shot;
}

// Follows each change of the scene until it is on screen.
class DelayWatch {
 public:
  void note(const Scene& asked, double askedAt, const Scene& shown, double now) {
    if (const Pose pose = poseOf(asked); std::exchange(last_, pose) != pose)
      unseen_.emplace_back(pose, askedAt);
    const auto seen = std::ranges::find(unseen_, poseOf(shown), &Change::first);
    for (auto count = seen == unseen_.end() ? 0 : seen - unseen_.begin() + 1; count > 0;
         --count, unseen_.pop_front())
      delays_.insert(std::ranges::upper_bound(delays_, now - unseen_.front().second),
                     now - unseen_.front().second);
  }

  [[nodiscard]] double percentile(std::size_t percent) const {
    if (delays_.empty()) throw std::runtime_error("the scripted gesture changed no picture");
    return delays_[delays_.size() * percent / 100];
  }

 private:
  using Pose = std::tuple<Coefficients, std::int64_t, float>;
  using Change = std::pair<Pose, double>;

  // In single precision, since a preview's pixel size has been multiplied and divided.
  static Pose poseOf(const Scene& scene) {
    return {scene.coefficients, scene.channels.front().maxIterations, static_cast<float>(pixelSize(scene))};
  }

  Pose last_;
  std::deque<Change> unseen_;
  std::vector<double> delays_;
};

GestureFigures perform(const Gesture& gesture, Workspace& workspace, double seconds,
                       std::vector<Shot>& shots) {
  workspace.editor = Editor(presetScene(gesture.preset));
  workspace.switches.reset();
  Layout layout;
  beginMappingControls();
  DelayWatch watch;
  LiveStatus atStart;
  int frames = 0;
  for (const Stopwatch clock; clock.seconds() < kWarmUpSeconds + seconds;) {
    double moved = 0;
    Window::wake();
    workspace.window.beginFrame([&] { gesture.steer(workspace, moved = clock.seconds()); });
    layout.draw(workspace);
    if ((moved - kWarmUpSeconds) / seconds * kShots > static_cast<double>(shots.size()) + 0.5)
      shots.push_back(shotOf(workspace));
    workspace.window.endFrame();
    endFrameOfControls();
    glFinish();
    const Frame* frame = workspace.display.frame();
    if (moved < kWarmUpSeconds || frame == nullptr) {
      atStart = workspace.live.status();
      continue;
    }
    ++frames;
    Scene asked = workspace.editor.still();
    asked.image = workspace.canvas.size();
    Scene shown = frame->scene;
    shown.view.span = shown.view.span.times(1 / std::sqrt(frame->pixelsInEach));
    watch.note(asked, moved, shown, clock.seconds());
  }
  const LiveStatus atEnd = workspace.live.status();
  workspace.live.setPaused(true);
  const auto samples = static_cast<double>(atEnd.previewSamples - atStart.previewSamples);
  return {gesture.name,
          frames / seconds,
          watch.percentile(50),
          watch.percentile(95),
          samples / std::max(1.0, static_cast<double>(atEnd.previews - atStart.previews)),
          samples / seconds};
}

void compareWithFinished(std::span<const Shot> shots, const BackendRequest& request, double seconds,
                         GestureFigures& figures) {
  const std::unique_ptr<Backend> backend = openBackend(request, {});
  double squares = 0;
  double count = 0;
  figures.brightness = shots.empty() ? 0 : INFINITY;
  for (const auto& [scene, samples] : shots) {
    const std::unique_ptr<Session> session =
        openSession(*backend, {scene, {.seconds = seconds}, request.threads});
    session->run();
    figures.restingSamplesPerSecond += static_cast<double>(session->progress().samples) /
                                       session->progress().seconds / static_cast<double>(shots.size());
    // What noise is left would count as the moving picture's error.
    Scene look = scene;
    look.tone.denoise = 1;
    const Picture finished = session->developer().picture(look);
    double light = 0;
    for (std::size_t row = 0, index = 0; row < scene.image.rows(); ++row) {
      for (const std::uint16_t wanted : finished.row(scene.image.rows() - 1 - row)) {
        squares += std::pow((samples[index++] - toEightBits(wanted)) / 255.0, 2);
        light += toEightBits(wanted);
      }
    }
    count += static_cast<double>(samples.size());
    const double brightness = std::accumulate(samples.begin(), samples.end(), 0.0) / std::max(light, 1.0);
    figures.brightness = std::min(figures.brightness, brightness);
    figures.mostBrightness = std::max(figures.mostBrightness, brightness);
  }
  figures.error = std::sqrt(squares / std::max(count, 1.0));
}

}  // namespace

std::vector<GestureFigures> timeGestures(const BackendRequest& backend, double seconds) {
  Workspace workspace({presetScene("green"), "bench", {}, backend}, [](const std::string& /*note*/) {});
  // An offer to recover work would be in the way, and stays for the next run.
  workspace.dialogs = {};
  workspace.keepsUserFiles = false;
  workspace.preferences = {.isWelcomed = true};
  std::vector<GestureFigures> all;
  for (const Gesture& gesture : kGestures) {
    std::vector<Shot> shots;
    all.push_back(perform(gesture, workspace, seconds, shots));
    // Noise raises the white of a close view for long.
    const double patience = std::string_view(gesture.name).ends_with("dive") ? 4 : 2;
    compareWithFinished(shots, backend, patience * seconds / kShots, all.back());
  }
  return all;
}

}  // namespace gb
