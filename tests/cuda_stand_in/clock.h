// The program paces its work by the clock. While a report is asked for, a launch takes the time that the
// model gives it, and not the interpreter's.
#pragma once

#include <functional>

namespace stand_in {

// `launch` returns its seconds.
void runInModelTime(const std::function<double()>& launch);

}  // namespace stand_in
