// A deep zoom on the CPU's vectors.
#pragma once

#include <stop_token>

#include "film/escape_map.h"
#include "kernels/deep/deep.h"
#include "plan/trace_options.h"

namespace gb {

// Which pixels travel together decides the chaotic ones. So the tiles are fixed in the picture, and rows that
// cut one cost as much as all of it.
void traceDeepRows(const DeepSetup& setup, const EscapeRows& rows, unsigned threads, EscapeMap& map,
                   const std::stop_token& stop);

}  // namespace gb
