#include "session/request.h"

namespace gb {

SessionSetup setupOf(SceneSource source, std::span<const SceneEdit> edits, const Limits& limits,
                     unsigned threads) {
  const bool setsSamples = applyEdits(source.draft, edits);
  SessionSetup setup{source.draft.finish(), limits, threads, source.checkpoint};
  setup.warnings = source.draft.warnings();
  if (setsSamples) setup.limits.samples = static_cast<std::uint64_t>(setup.scene.sampling.samples);
  return setup;
}

}  // namespace gb
