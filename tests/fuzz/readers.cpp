#include "fuzz/readers.h"

#include <algorithm>
#include <map>

#include "animation/stills.h"
#include "backend/cpu/cpu_backend.h"
#include "base/bytes.h"
#include "base/platform.h"
#include "checkpoint/checkpoint_file.h"
#include "checkpoint/packed_stream.h"
#include "deep/deep_planner.h"
#include "deep/depth.h"
#include "formula/names.h"
#include "plan/plan.h"
#include "scene_io/palette_file.h"
#include "scene_io/pasted_scene.h"
#include "scene_io/scene_file.h"
#include "scene_io/scene_link.h"
#include "scene_io/scene_text.h"
#include "session/session.h"

namespace gb::test {
namespace {

// What has been accepted must print, read back the same, and be fit to plan.
void useScene(const Scene& scene) {
  const std::string text = formatScene(scene);
  try {
    if (formatScene(parseScene(text, "printed", {}).finish()) != text) throw InputError("it differs");
  } catch (const InputError& error) {
    throw std::logic_error(std::string("a printed scene does not read back: ") + error.what());
  }
  for (const double share : {0.0, 0.37, 1.0}) {
    const double time = share * scene.animation.duration;
    const Scene still = validStillAt(scene, time);
    if (still.mode == Mode::kEscapeTime) {
      const EscapePlan plan(still, {}, FastPaths::kAll);
      if (share == 0 && usesManyDigits(still)) DeepPlanner().prepare(still, false, 0.01, {});
    } else {
      const Plan plan(still, FastPaths::kAll,
                      {.moments = share == 0 ? shutterMoments(scene, still, time) : std::vector<Scene>{}});
    }
  }
}

void feedFormula(std::string_view bytes) {
  SceneDraft draft;
  draft.set("orbit.formula", bytes, {});
  for (const std::string& name : draft.scene.orbit.formula.names())
    if (!usualMeaning(name)) draft.scene.coefficients[name] = {0.5, 0.25};
  useScene(draft.finish());
}

// Changed bytes would hardly ever pass the checksums. So all but a whole file is taken as a header and a body
// with a mark between them, and packed.
void writeAsCheckpoint(const Path& path, std::string_view bytes) {
  AtomicFile file(path);
  const std::size_t mark = bytes.find("<body>");
  if (mark == std::string_view::npos) {
    file.write(bytes);
  } else {
    file.write(std::string_view("\x89GBH\r\n\x1a\n\1\0\0\0", 12));
    PackedWriter writer(file, 1);
    for (const std::string& frame :
         {ByteWriter().putList(bytes.substr(0, mark)).bytes, std::string(bytes.substr(mark + 6))}) {
      writer.put(frame);
      writer.endFrame();
    }
  }
  file.commit();
}

void feedCheckpoint(std::string_view bytes) {
  const Path path =
      std::filesystem::temp_directory_path() / ("greenbrot-fuzz-" + std::to_string(processId()));
  const std::shared_ptr<void> removal(nullptr, [&](void* /*nothing*/) { std::filesystem::remove(path); });
  writeAsCheckpoint(path, bytes);
  const Scene scene = readCheckpointScene(path);
  Checkpoint checkpoint = readCheckpoint(path);
  const std::int64_t longest =
      std::max(scene.escapeTime.maxIterations,
               std::ranges::max(scene.channels, {}, &Channel::maxIterations).maxIterations);
  if (scene.image.pixels() > 1000 || longest > 1000) return;
  const std::uint64_t total = checkpoint.mergedSamples() + checkpoint.counts.samples + 300;
  const std::unique_ptr<Backend> cpu = openCpuBackend(1);
  const std::unique_ptr<Session> session =
      resumeSession(*cpu, std::move(checkpoint), {scene, {.samples = total}});
  session->run({.goesOn = [](const Progress&) { return false; }});
  session->measureNoise();
  session->developer().picture(scene);
}

// Changed letters would hardly ever pass the checksum. So all that is no link is packed into one.
void feedLink(std::string_view bytes) {
  const Scene scene = parseLink(isLink(bytes) ? std::string(bytes) : "#" + packLink(bytes)).finish();
  useScene(scene);
  if (formatScene(parseLink(linkTo(scene, "")).scene) != formatScene(scene))
    throw std::logic_error("a link does not read back");
}

}  // namespace

void feedReader(const std::string& reader, std::string_view bytes) {
  static const std::map<std::string, void (*)(std::string_view)> readers{
      {"formula", feedFormula},
      {"scene", [](std::string_view text) { useScene(parseSceneFile(text, "a.toml").draft.finish()); }},
      {"script", [](std::string_view text) { useScene(parseSceneFile(text, "a.exp").draft.finish()); }},
      {"kfr", [](std::string_view text) { useScene(parseSceneFile(text, "a.kfr").draft.finish()); }},
      {"par", [](std::string_view text) { useScene(parseSceneFile(text, "a.par").draft.finish()); }},
      {"xpf", [](std::string_view text) { useScene(parseSceneFile(text, "a.xpf").draft.finish()); }},
      {"f3", [](std::string_view text) { useScene(parseSceneFile(text, "a.f3.toml").draft.finish()); }},
      {"palette", [](std::string_view text) { useScene({.tone = {.palette = parsePaletteFile(text)}}); }},
      {"paste", [](std::string_view text) { useScene(parsePasted(text, {}, {}).finish()); }},
      {"link", feedLink},
      {"checkpoint", feedCheckpoint}};
  try {
    readers.at(reader)(bytes);
  } catch (const InputError&) {
    return;
  }
}

}  // namespace gb::test
