#include "develop/finisher.h"

#include <algorithm>
#include <cmath>

#include "develop/tone.h"

namespace gb {
namespace {

// A glow mixes blurs that are within this many octaves of its radius, for a bright core and a faint veil.
constexpr double kGlowOctaves = 2.5;
// The CPU reads a glow in whole vectors.
constexpr std::size_t kLongestVector = 16;

// Level L of a pyramid has pixels that are 2^L wide, and blurs by about as much.
double levelOfRadius(const Scene& look) {
  return std::log2(std::max(look.tone.glowRadius * countedSize(look).shorterSide(), 1e-3));
}

// The shares change smoothly with the radius, so that an animated one does not jump.
double shareOfLevel(int level, double ofRadius) {
  const auto bump = [&](int at) {
    return std::pow(std::max(0.0, 1 - std::pow((at - ofRadius) / kGlowOctaves, 2)), 2);
  };
  double all = 0;
  for (int other = -3; other <= 3; ++other) all += bump(static_cast<int>(std::round(ofRadius)) + other);
  return bump(level) / all;
}

// This level is box-filtered, unlike the later ones. So it adds to the glow only if it is the finest of all.
int firstGlowLevel(const Scene& look) {
  constexpr double kCoarsest = 4;
  return static_cast<int>(std::clamp(std::floor(levelOfRadius(look) - kGlowOctaves), 1.0, kCoarsest));
}

uint partsOf(std::size_t length, uint side) { return static_cast<uint>((length + side - 1) / side); }

// Runs a pass that gives three layers, and writes the means of their squares of `side` pixels.
void runAndShrink(PassDevice& device, PassJob job, uint side, const Raster& means) {
  const std::shared_ptr<float> memory = device.take(3 * std::size_t{job.columns} * job.rows);
  job.to = {memory.get(), job.columns, job.rows};
  device.run(job);
  device.run({kShrinkPass,
              means.columns,
              partsOf(job.rows, side),
              3,
              job.to,
              means,
              {nullptr, job.columns, job.rows},
              side});
}

}  // namespace

Finisher::Finisher(PassDevice& device, const Scene& look, const ToneMap& tone)
    : device_(device),
      tone_(tone),
      counted_(countedSize(look)),
      supersample_(static_cast<uint>(supersampleOf(look))),
      glowStep_(1U << firstGlowLevel(look)) {
  const auto [red, green, blue] = toRgb(look.tone.background);
  finish_ = {.groundRed = red,
             .groundGreen = green,
             .groundBlue = blue,
             .saturation = static_cast<float>(look.tone.saturation),
             .keptLight = 1,
             .glowShrinking = 1 / static_cast<float>(glowStep_),
             .dithers = look.tone.dither ? 1 : 0};
  const double ofRadius = levelOfRadius(look);
  for (int level = firstGlowLevel(look);
       look.tone.glow > 0 && (glow_.size() < 2 || level < ofRadius + kGlowOctaves); ++level) {
    const Raster size{nullptr, partsOf(counted_.columns(), 1U << level),
                      partsOf(counted_.rows(), 1U << level)};
    GlowLevel& own = glow_.emplace_back(
        GlowLevel{device.take(3 * std::size_t{size.columns} * size.rows + kLongestVector), size,
                  static_cast<float>(look.tone.glow * shareOfLevel(level, ofRadius))});
    own.raster.values = own.memory.get();
    finish_.keptLight = std::max(0.0F, finish_.keptLight - own.share);
  }
}

std::uint64_t Finisher::bytesFor(const Scene& look) {
  // Three layers, and a third more for the coarser levels.
  return look.tone.glow > 0 ? 4 * sizeof(float) * countedSize(look).pixels() >> 2 * firstGlowLevel(look) : 0;
}

PassJob Finisher::jobFor(int pass, const Strip& strip) const {
  PassJob job{.pass = pass,
              .columns = static_cast<uint>(counted_.width),
              .rows = strip.rows,
              .layers = 1,
              .from = strip.values,
              .finish = finish_,
              .tone = tone_};
  job.finish.firstRow = strip.firstRow;
  if (pass != kLightPass && !glow_.empty()) job.aside = glow_.front().raster;
  return job;
}

void Finisher::gatherGlow(PassDevice& device, const Strip& strip) const {
  const Raster& finest = glow_.front().raster;
  runAndShrink(device, jobFor(kLightPass, strip), glowStep_,
               {rowOf(finest, 0, strip.firstRow / glowStep_), finest.columns, finest.rows});
}

void Finisher::spreadGlow() const {
  for (std::size_t level = 1; level < glow_.size(); ++level) {
    const Raster& fine = glow_[level - 1].raster;
    const Raster& coarse = glow_[level].raster;
    device_.run({kHalvePass, coarse.columns, coarse.rows, 3, fine, coarse, fine});
  }
  for (std::size_t level = glow_.size(); level-- > 1;) {
    const Raster& fine = glow_[level - 1].raster;
    device_.run({.pass = kSpreadPass,
                 .columns = fine.columns,
                 .rows = fine.rows,
                 .layers = 3,
                 .from = glow_[level].raster,
                 .to = fine,
                 .factor = glow_[level - 1].share,
                 .keeping = {.most = level + 1 == glow_.size() ? glow_[level].share : 1}});
  }
}

void Finisher::finish(PassDevice& device, const Strip& strip, const Samples& samples) const {
  PassJob job = jobFor(kFinishPass, strip);
  if (supersample_ == 1) {
    job.samples = samples;
    return device.run(job);
  }
  Raster means{nullptr, job.columns / supersample_, job.rows / supersample_};
  const std::shared_ptr<float> memory = device.take(3 * std::size_t{means.columns} * means.rows);
  means.values = memory.get();
  job.pass = kFinishFinePass;
  runAndShrink(device, job, supersample_, means);
  job.finish.firstRow /= supersample_;
  device.run({.pass = kStorePass,
              .columns = means.columns,
              .rows = means.rows,
              .layers = 1,
              .from = means,
              .finish = job.finish,
              .samples = samples});
}

void Finisher::finishWhole(float* values, const Samples& samples) const {
  const auto rows = static_cast<uint>(counted_.height);
  const Strip whole{{values, static_cast<uint>(counted_.width), rows}, 0, rows};
  if (glowStep() != 0) gatherGlow(device_, whole);
  spreadGlow();
  finish(device_, whole, samples);
}

}  // namespace gb
