#include "python/finished_render.h"

#include <algorithm>

#include "backend/cpu/cpu_backend.h"
#include "base/parallel.h"
#include "cli/jobs.h"
#include "film/memory.h"
#include "image_io/npy.h"
#include "image_io/plain_images.h"
#include "image_io/png.h"
#include "scene_io/scene_text.h"
#include "session/outputs.h"

namespace gb {
namespace {

// Each pixel is the mean of a square of `factor` pixels a side, or of what an edge leaves of one.
Picture shrunk(std::span<const std::uint8_t> samples, ImageSize size, std::int64_t factor) {
  Picture small({(size.width + factor - 1) / factor, (size.height + factor - 1) / factor});
  const auto side = static_cast<std::size_t>(factor);
  const std::size_t columns = small.size().columns();
  for (std::size_t index = 0; index < small.samples().size(); ++index) {
    const std::size_t top = index / 3 / columns * side;
    const std::size_t left = index / 3 % columns * side;
    const std::size_t height = std::min(side, size.rows() - top);
    const std::size_t width = std::min(side, size.columns() - left);
    std::size_t sum = 0;
    for (std::size_t row = top; row < top + height; ++row) {
      for (std::size_t column = left; column < left + width; ++column)
        sum += samples[3 * (row * size.columns() + column) + index % 3];
    }
    small.samples()[index] = static_cast<std::uint16_t>(sum * (UINT16_MAX / UINT8_MAX) / (width * height));
  }
  return small;
}

}  // namespace

FinishedRender::FinishedRender(Session& session, const Scene& look, const Notify& warn)
    : checkpoint_(session.checkpoint()), threads_(session.threads()) {
  checkpoint_.scene = session.repeatingScene();
  session.measureNoise();
  progress_ = session.progress();
  StillWriter writer(session, look, 8);
  picture_ = eightBitSamples(writer.picture());
  if (!session.isDone()) return;
  if (const std::optional<Advice> advice = adviseOn(look, writer.sight())) warn(advice->text());
}

// With a limit that is reached already, a session only reads the counts.
void FinishedRender::withSession(const std::function<void(Session&)>& use) const {
  const std::unique_ptr<Backend> backend = openCpuBackend(1);
  use(*resumeSession(*backend, checkpoint_, {checkpoint_.scene, {.samples = 0}, threads_}));
}

PageArray<float> FinishedRender::density() const {
  PageArray<float> values;
  withSession([&](Session& session) {
    const Layers& layers = session.layers();
    const ImageSize size = layers.size();
    const std::size_t rowLength = size.columns() * layers.layerCount();
    const std::uint64_t held =
        picture_.size() + (checkpoint_.counts.film ? checkpoint_.counts.film->shape().bytes() : 0);
    requireMemory(held + size.rows() * rowLength * sizeof(float), size);
    values = PageArray<float>(size.rows() * rowLength);
    parallelFor(threads_, size.rows(), [&](std::size_t row, unsigned /*thread*/) {
      readInterleavedRow(layers, row, values.values().subspan(row * rowLength, rowLength));
    });
  });
  return values;
}

void FinishedRender::save(const Arguments& arguments) const {
  const Outputs outputs = outputsOf(arguments, checkpoint_.scene);
  withSession([&](Session& session) {
    if (const std::string failures = saveAll(session, checkpoint_.scene, outputs); !failures.empty())
      throw WriteError(failures);
  });
}

void FinishedRender::savePreview(const Path& path) const {
  constexpr std::int64_t kLongestSide = 2048;
  const ImageSize size = checkpoint_.scene.image;
  const std::int64_t factor = (std::max(size.width, size.height) + kLongestSide - 1) / kLongestSide;
  AtomicFile file(path);
  writePng(file, shrunk(picture_, size, factor), 8, formatScene(checkpoint_.scene), threads_);
  file.commit();
}

std::string saveAll(Session& session, const Scene& look, const Outputs& outputs) {
  std::string failures;
  const auto failed = [&](const std::string& text) { failures += (failures.empty() ? "" : "\n") + text; };
  if (!outputs.paths.empty()) session.save(look, outputs, [](const Path& /*written*/) {}, failed);
  return failures;
}

}  // namespace gb
