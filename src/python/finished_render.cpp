#include "python/finished_render.h"

#include <algorithm>

#include "base/parallel.h"
#include "cli/jobs.h"
#include "film/memory.h"
#include "image_io/npy.h"
#include "image_io/plain_images.h"
#include "image_io/png.h"
#include "scene_io/scene_text.h"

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

FinishedRender::FinishedRender(const Render& render, const Picture& picture, unsigned threads)
    : checkpoint_(render.work),
      progress_(render.progress),
      threads_(threads),
      picture_(eightBitSamples(picture)) {
  checkpoint_.scene = checkpoint_.repeatingScene();
  checkpoint_.unmet = {};
  progress_.noise = Developer(checkpoint_, threads).noise();
  if (!checkpoint_.scene.print.transparent) return;
  withAlpha_.resize(4 * picture.size().pixels());
  spellPngRow(picture.samples(), pngStyleOf(checkpoint_.scene, 8), withAlpha_);
}

PageArray<float> FinishedRender::density() const {
  Developer developer(checkpoint_, threads_);
  const Layers& layers = developer.layers();
  const ImageSize size = layers.size();
  const std::size_t rowLength = size.columns() * layers.layerCount();
  const std::uint64_t held =
      picture_.size() + (checkpoint_.counts.film ? checkpoint_.counts.film->shape().bytes() : 0);
  requireMemory(held + size.rows() * rowLength * sizeof(float), size);
  PageArray<float> values(size.rows() * rowLength);
  parallelFor(threads_, size.rows(), [&](std::size_t row, unsigned /*thread*/) {
    readInterleavedRow(layers, row, values.values().subspan(row * rowLength, rowLength));
  });
  return values;
}

void FinishedRender::save(const Arguments& arguments) const {
  const Outputs outputs = outputsOf(arguments, checkpoint_.scene);
  // Only files of more than eight bits need it developed again.
  std::optional<Picture> kept;
  if (outputs.depth == 8 && std::ranges::all_of(outputs.paths, holdsOnlyAPicture))
    std::ranges::transform(picture_, kept.emplace(checkpoint_.scene.image).samples().begin(), fromEightBits);
  StillWriter writer(checkpoint_, checkpoint_.scene, threads_, std::move(kept));
  if (const std::string failures = saveAll(writer, outputs); !failures.empty()) throw WriteError(failures);
}

void FinishedRender::savePreview(const Path& path) const {
  constexpr std::int64_t kLongestSide = 2048;
  const ImageSize size = checkpoint_.scene.image;
  const std::int64_t factor = (std::max(size.width, size.height) + kLongestSide - 1) / kLongestSide;
  AtomicFile file(path);
  writePng(file, shrunk(picture_, size, factor), pngStyleOf(checkpoint_.scene, 8),
           formatScene(checkpoint_.scene), threads_);
  file.commit();
}

std::string saveAll(StillWriter& writer, const Outputs& outputs) {
  std::string failures;
  const auto failed = [&](const std::string& text) { failures += (failures.empty() ? "" : "\n") + text; };
  writer.save(outputs, [](const Path& /*written*/) {}, failed);
  return failures;
}

}  // namespace gb
