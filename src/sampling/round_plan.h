// What each policy of cells puts in its rounds.
#pragma once

#include "plan/sampler_setup.h"
#include "sampling/round.h"

namespace gb {

Round firstRound(const SamplerSetup& setup);
// From the tallies of the last round's learning passes.
Round roundAfter(const SamplerSetup& setup, const Round& last, const Tallies& tallies);
// What a preview has learnt from that many samples. It may end before its learning passes do.
Prior priorAfterPreview(const SamplerSetup& setup, const Round& round, const Tallies& tallies,
                        std::uint64_t samples);

// The state of a learning round, beyond what the setup gives. Reading damaged bytes throws InputError.
void saveRound(const Round& round, ByteWriter& writer);
void restoreRound(const SamplerSetup& setup, Round& round, ByteReader& reader);

// What a hit in each plane adds to the channels' squared noise, up to a factor. 0 where no light is known.
std::array<double, kMaxPlanes> noisePerHit(const SamplerSetup& setup,
                                           const std::array<double, kMaxPlanes>& planeLight);

}  // namespace gb
