#include "distributed/orders.h"

#include "scene_io/scene_draft.h"
#include "scene_io/scene_text.h"

namespace gb {

void putScene(ByteWriter& writer, const Scene& scene) { writer.putList(formatScene(scene)); }

Scene getScene(ByteReader& reader) {
  return parseScene(reader.getList<std::string>(), "the first rank's scene", {}).finish();
}

void putRecording(ByteWriter& writer, const Recording& recording) {
  putScene(writer, recording.scene);
  writer.put(recording.limits, recording.frames, recording.keepsFinishedFrames, recording.depth,
             recording.outputs.size());
  for (const Path& output : recording.outputs) writer.putList(std::filesystem::absolute(output).string());
  // The other ranks may not have the sound's file.
  const BandLevels* levels = recording.scene.animation.heard.levels.get();
  for (const auto& [band, values] : levels != nullptr ? *levels : BandLevels())
    writer.put(band).putList(values);
}

Recording getRecording(ByteReader& reader) {
  Recording recording{getScene(reader)};
  reader.read(recording.limits, recording.frames, recording.keepsFinishedFrames, recording.depth);
  recording.outputs.resize(reader.get<std::size_t>());
  for (Path& output : recording.outputs) output = reader.getList<std::string>();
  const auto levels = std::make_shared<BandLevels>();
  while (!reader.isAtEnd()) {
    const auto band = reader.get<SoundBand>();
    (*levels)[band] = reader.getList<std::vector<float>>();
  }
  recording.scene.animation.heard.levels = levels;
  return recording;
}

EscapeRows shareOf(EscapeRows rows, unsigned rank, unsigned ranks) {
  const std::size_t strips = (rows.count + kEscapeStripRows - 1) / kEscapeStripRows;
  const auto startOf = [&](unsigned which) {
    return std::min(rows.count, strips * which / ranks * kEscapeStripRows);
  };
  const std::size_t end = startOf(rank + 1);
  rows.first += startOf(rank);
  rows.count = end - startOf(rank);
  return rows;
}

}  // namespace gb
