// From parsed arguments to the work that they ask for, for the command and for Python. Nothing here prints.
// Bad input throws InputError.
#pragma once

#include "cli/arguments.h"

namespace gb {

// The SCENE, or else the defaults.
SceneSource sourceOf(const Arguments& arguments);
SessionSetup setupOf(const Arguments& arguments, SceneSource source, const Notify& warn);
// The same for the one picture that `render` draws.
SessionSetup stillSetupOf(const Arguments& arguments, SceneSource source, const Notify& warn);
// Each has been found to be writable.
Outputs outputsOf(const Arguments& arguments, const Scene& still);

// It is prepared. `note` hears what may be a surprise.
Recording recordingOf(const Arguments& arguments, const SessionSetup& setup, const Notify& note);
std::optional<Advice> adviseOnFrames(const Recording& recording, Sight sight);

}  // namespace gb
