#include "checkpoint/checkpoint_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/bytes.h"
#include "checkpoint/checkpoint_rows.h"
#include "film/memory.h"
#include "kernels/orbit/trace_job.h"
#include "scene_io/scene_draft.h"
#include "scene_io/scene_text.h"

namespace gb {
namespace {

constexpr std::string_view kCheckpointMark = "\x89GBH\r\n\x1a\n";
constexpr std::uint32_t kCheckpointFormat = 1;
constexpr std::size_t kLargestHeader = 4 * kLargestTextFile;
constexpr std::size_t kLargestSamplerState = 256U << 20U;

using Word = std::uint64_t;
using SampleWeights = std::array<double, 2>;

// All that says how much memory the rest takes. It has a checksum of its own.
struct Header {
  // With nothing traced in it.
  Checkpoint checkpoint;
  // It has no histograms if there is no film.
  FilmShape film{};
  std::vector<SampleWeights> sampleWeights{};
  Word samplerStateBytes = 0;
  std::optional<Effort> merged{};
  Word sweepsDone = 0;
  Word rowsDone = 0;
};

void putFilmShape(ByteWriter& writer, const Film* film) {
  const FilmShape shape = film != nullptr ? film->shape() : FilmShape{};
  writer.put(Word{shape.histograms.size()});
  for (std::size_t index = 0; index < shape.histograms.size(); ++index) {
    const HistogramShape& each = shape.histograms[index];
    writer.put(Word{each.planes}, static_cast<Word>(each.fold), Word{each.halfBufferShift},
               static_cast<Word>(each.halves), film->histogram(index).sampleWeights());
  }
  for (const ChannelSource& source : shape.channels) writer.put(Word{source.histogram}, Word{source.planes});
}

std::string headerBytes(const Checkpoint& checkpoint) {
  ByteWriter writer;
  writer.putList(formatScene(checkpoint.scene));
  if (checkpoint.escapes)
    return writer.put(Word{checkpoint.escapes->sweepsDone}, Word{checkpoint.escapes->rowsDone}).bytes;
  const NoiseWatch& watch = checkpoint.noiseWatch;
  writer.putList(checkpoint.seeds)
      .put(checkpoint.stream, watch.limit, watch.nextCheck, Word{watch.isReached ? 1U : 0U});
  writer.put(Word{checkpoint.merged ? 1U : 0U}, checkpoint.mergedSamples(),
             checkpoint.merged ? checkpoint.merged->effort.noise.value_or(-1) : -1);
  writer.put(checkpoint.counts.samples, Word{checkpoint.counts.samplerState.size()});
  putFilmShape(writer, checkpoint.counts.film.get());
  const auto& [noise, seconds] = checkpoint.unmet;
  if (noise || seconds) writer.put(noise.value_or(0), seconds.value_or(0));
  return writer.bytes;
}

Word getUpTo(ByteReader& reader, Word greatest) {
  const auto word = reader.get<Word>();
  requireSound(word <= greatest);
  return word;
}

void getFilmShape(ByteReader& reader, Header& header) {
  const Scene& scene = header.checkpoint.scene;
  std::vector<HistogramShape>& histograms = header.film.histograms;
  histograms.resize(getUpTo(reader, tracedChannels(scene)),
                    {.image = countedSize(scene), .isSpectrum = hasSpectrum(scene)});
  for (HistogramShape& shape : histograms) {
    shape.planes = getUpTo(reader, kMaxPlanes);
    shape.fold = static_cast<Fold>(getUpTo(reader, static_cast<Word>(Fold::kColumns)));
    shape.halfBufferShift = static_cast<unsigned>(getUpTo(reader, kBlockShift - 1));
    shape.halves = static_cast<Halves>(getUpTo(reader, static_cast<Word>(Halves::kIndependent)));
    requireSound(shape.isSpectrum ? shape.planes == kSpectrumLayers : shape.planes > 0);
    // Within these limits every density is a finite float.
    for (const double part : header.sampleWeights.emplace_back(reader.get<SampleWeights>()))
      requireSound(part == 0 || (part > 1e-12 && part < 1e100));
  }
  header.film.channels.resize(histograms.empty() ? 0 : layerCountOf(scene));
  for (ChannelSource& source : header.film.channels) {
    source.histogram = getUpTo(reader, histograms.size() - 1);
    source.planes =
        static_cast<PlaneSet>(getUpTo(reader, (Word{1} << histograms[source.histogram].planes) - 1));
  }
}

void getSampling(ByteReader& reader, Header& header) {
  Checkpoint& checkpoint = header.checkpoint;
  checkpoint.seeds = reader.getList<std::vector<std::int64_t>>();
  reader.read(checkpoint.stream, checkpoint.noiseWatch.limit, checkpoint.noiseWatch.nextCheck);
  checkpoint.noiseWatch.isReached = getUpTo(reader, 1) == 1;
  const bool hasMerged = getUpTo(reader, 1) == 1;
  const Word earlier = getUpTo(reader, hasMerged ? kMostSamples : 0);
  const auto noise = reader.get<double>();
  if (hasMerged) header.merged = {earlier, noise >= 0 && noise < 1e100 ? std::optional(noise) : std::nullopt};
  checkpoint.counts.samples = getUpTo(reader, kMostSamples - earlier);
  header.samplerStateBytes = getUpTo(reader, kLargestSamplerState);
  getFilmShape(reader, header);
  requireSound(!header.film.histograms.empty() ||
               (hasMerged && checkpoint.counts.samples == 0 && header.samplerStateBytes == 0));
  if (reader.isAtEnd()) return;
  for (std::optional<double>* limit : {&checkpoint.unmet.noise, &checkpoint.unmet.seconds}) {
    const auto value = reader.get<double>();
    requireSound(isAmount(value));
    if (value > 0) *limit = value;
  }
}

Header parseHeader(std::string_view bytes) {
  ByteReader reader(bytes);
  Header header{.checkpoint = {.scene = parseScene(reader.getList<std::string>(), "", {}).finish()}};
  const Scene& scene = header.checkpoint.scene;
  if (scene.mode == Mode::kEscapeTime) {
    header.sweepsDone = getUpTo(reader, sweepCount(scene));
    header.rowsDone = getUpTo(reader, scene.image.rows() - (header.sweepsDone == 0 ? 1 : 0));
  } else {
    getSampling(reader, header);
  }
  requireSound(reader.isAtEnd());
  return header;
}

void requireKnownFormat(std::FILE* file) {
  std::string start(kCheckpointMark.size() + sizeof kCheckpointFormat, '\0');
  const std::size_t length = std::fread(start.data(), 1, start.size(), file);
  if (!start.starts_with(kCheckpointMark.substr(0, length)))
    throw InputError("this is not a greenbrot checkpoint");
  if (length < start.size()) throw InputError("the file is cut off");
  const auto format = ByteReader(std::string_view(start).substr(kCheckpointMark.size())).get<std::uint32_t>();
  if (format > kCheckpointFormat)
    throw InputError(fmt::format("checkpoint format {} needs a newer greenbrot; this one reads format {}",
                                 format, kCheckpointFormat));
  requireSound(format == kCheckpointFormat);
}

void readBody(PackedReader& reader, Header& header) {
  Checkpoint& checkpoint = header.checkpoint;
  const Scene& scene = checkpoint.scene;
  if (scene.mode == Mode::kEscapeTime) {
    checkpoint.escapes = std::make_shared<EscapeWork>(scene);
    checkpoint.escapes->sweepsDone = header.sweepsDone;
    checkpoint.escapes->rowsDone = header.rowsDone;
    getEscapeWork(reader, *checkpoint.escapes);
  }
  if (header.merged) {
    checkpoint.merged = std::make_shared<MergedFilm>(scene);
    checkpoint.merged->effort = *header.merged;
    getDensities(reader, checkpoint.merged->densities);
  }
  if (!header.film.histograms.empty())
    checkpoint.counts.film =
        allocateFilm(header.film, checkpoint.merged ? checkpoint.merged->densities.values().size_bytes() : 0);
  for (std::size_t index = 0; index < header.sampleWeights.size(); ++index) {
    checkpoint.counts.film->histogram(index).setSampleWeights(header.sampleWeights[index]);
    getHistogram(reader, checkpoint.counts.film->histogram(index));
  }
  checkpoint.counts.samplerState = reader.get(header.samplerStateBytes);
  reader.endFrame();
}

void skipBody(PackedReader& reader, Header& header) {
  const Scene& scene = header.checkpoint.scene;
  const Word rowsOfValues = countedSize(scene).rows() * std::max<std::size_t>(layerCountOf(scene), 6);
  reader.endFrame(2 * header.film.bytes() +
                  rowsOfValues * (1 + sizeof(float) * countedSize(scene).columns()) +
                  header.samplerStateBytes);
}

Checkpoint readWith(const Path& path, void (*takeBody)(PackedReader&, Header&)) {
  return at({.file = path.string()}, [&] {
    const FileHandle file = openToRead(path);
    requireKnownFormat(file.get());
    PackedReader reader(file.get());
    ByteReader length(reader.get(sizeof(Word)));
    const std::string bytes(reader.get(getUpTo(length, kLargestHeader)));
    reader.endFrame();
    Header header = parseHeader(bytes);
    takeBody(reader, header);
    reader.requireEnd();
    return std::move(header.checkpoint);
  });
}

}  // namespace

void writeCheckpoint(AtomicFile& file, const Checkpoint& checkpoint, unsigned threads) {
  file.write(kCheckpointMark);
  file.write(ByteWriter().put(kCheckpointFormat).bytes);
  PackedWriter writer(file, threads);
  writer.put(ByteWriter().putList(headerBytes(checkpoint)).bytes);
  writer.endFrame();
  if (checkpoint.escapes) putEscapeWork(writer, *checkpoint.escapes, needsAngles(checkpoint.scene));
  if (checkpoint.merged) putDensities(writer, checkpoint.merged->densities);
  if (const Film* film = checkpoint.counts.film.get()) {
    for (std::size_t index = 0; index < film->shape().histograms.size(); ++index)
      putHistogram(writer, film->histogram(index));
  }
  writer.put(checkpoint.counts.samplerState);
  writer.endFrame();
}

Checkpoint readCheckpoint(const Path& path) { return readWith(path, readBody); }

Scene readCheckpointScene(const Path& path) { return readWith(path, skipBody).scene; }

}  // namespace gb
