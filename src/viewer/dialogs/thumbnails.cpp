#include "viewer/dialogs/thumbnails.h"

#include <deque>
#include <utility>

#include "animation/stills.h"
#include "backend/cpu/cpu_backend.h"
#include "viewer/display/light_meter.h"
#include "viewer/imgui_versions.h"
#include "viewer/live/framing.h"
#include "viewer/window.h"

namespace gb {
namespace {

Scene thumbnailScene(Scene scene, ImageSize size) {
  const double fullPixelSize = pixelSize(scene);
  scene.image = size;
  scene.print.supersample = 1;
  scene.escapeTime.outline *= fullPixelSize > 0 ? std::min(1.0, 2 * fullPixelSize / pixelSize(scene)) : 0;
  scene.tone.counts *= std::pow(fullPixelSize / pixelSize(scene), 2);
  validate(scene);
  return scene;
}

// As the window would show it, so that a glance at a deep zoom is more than its speckles.
Picture glanceAt(Session& session, const Scene& scene) {
  const Frame frame = smoothed(frameOf(session, scene), 1);
  if (!frame.densities) return session.developer().picture(scene);
  const LightMeter meter(frame, scene);
  Scene look = frame.withLook(scene);
  for (std::size_t channel = 0; channel < tracedChannels(look); ++channel) {
    look.channels[channel].whiteLevel = whiteDensity(look, channel, frame.levels[channel]) /
                                        meter.ownLift(channel) / std::pow(pixelSize(look), 2);
  }
  return develop(look, *frame.densities, 1);
}

}  // namespace

Thumbnails::Thumbnails(std::vector<Scene> scenes, double time, ImageSize size, unsigned threads)
    : scenes_(std::move(scenes)),
      time_(time),
      textures_(scenes_.size()),
      pictures_(scenes_.size()),
      thread_([this, size, threads](const std::stop_token& stop) { traceAll(stop, size, threads); }) {}

// All get a glance first. Then the noisy ones, such as zooms, get longer.
void Thumbnails::traceAll(const std::stop_token& stop, ImageSize size, unsigned threads) {
  constexpr double kGlanceSeconds = 0.12;
  constexpr double kLongerSeconds = 2;
  constexpr double kSmoothEnough = 0.3;
  const std::unique_ptr<Backend> backend = openCpuBackend(threads);
  std::deque<std::pair<std::size_t, Limits>> jobs;
  for (std::size_t index = 0; index < scenes_.size(); ++index)
    jobs.push_back({index, {.samples = 100 * size.pixels(), .seconds = kGlanceSeconds}});
  for (; !jobs.empty(); jobs.pop_front()) {
    const auto [index, limits] = jobs.front();
    try {
      const Scene scene = thumbnailScene(stillAt(scenes_[index], time_), size);
      const std::unique_ptr<Session> session = openSession(*backend, {scene, limits, threads});
      if (session->run({kGlanceSeconds, stop}) == Ending::kAbandoned) return;
      session->measureNoise();
      const bool isNoisy = session->progress().noise > kSmoothEnough;
      if (isNoisy && limits.samples)
        jobs.push_back({index, {.seconds = kLongerSeconds, .noise = kSmoothEnough / 2}});
      Picture picture = isNoisy ? glanceAt(*session, scene) : session->developer().picture(scene);
      const std::scoped_lock lock(mutex_);
      pictures_[index] = std::move(picture);
    } catch (const std::exception&) {
      // Its button stays blank, and choosing it shows the error.
      continue;
    }
    Window::wake();
  }
}

bool Thumbnails::button(std::size_t index, ImVec2 size) {
  const std::scoped_lock lock(mutex_);
  if (const std::optional<Picture> picture = std::exchange(pictures_.at(index), std::nullopt)) {
    textures_[index] = makePictureTexture();
    fillTexture(textures_[index], *picture);
  }
  return pictureButton(std::to_string(index), textures_[index], size);
}

bool pictureButton(const std::string& id, const GlTexture& texture, ImVec2 size) {
  const bool clicked = ImGui::Button(("##" + id).c_str(), size);
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  if (texture.name() != 0)
    canvas.AddImage(textureIdOf(texture.name()), ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
  if (ImGui::IsItemHovered())
    canvas.AddRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), ImGui::GetColorU32(ImGuiCol_CheckMark),
                   0, 0, 2);
  return clicked;
}

}  // namespace gb
