// In a browser: calls a function of web/services.js on the page's thread, and waits for its answer. From any
// thread.
#pragma once

#include <string>

namespace gb {

std::string askPage(const char* service, const std::string& text = {});

}  // namespace gb
