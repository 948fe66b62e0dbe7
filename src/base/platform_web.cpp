#include <emscripten/threading.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

#include "base/platform.h"

// In web/library.js. The answer is from malloc().
extern "C" char* callPageService(const char* service, const char* text);

namespace gb {

std::string askPage(const char* service, const std::string& text) {
  const std::unique_ptr<char, decltype(&std::free)> answer(callPageService(service, text.c_str()), std::free);
  return answer.get();
}

bool isInBrowser() { return true; }

std::from_chars_result readDouble(std::string_view text, double& value) {
  // strtod() would also take spaces, a plus sign and hexadecimal.
  const std::string digits(text.starts_with('+') ? ""
                                                 : text.substr(0, text.find_first_not_of("0123456789.eE+-")));
  char* end = nullptr;
  errno = 0;
  const double read = std::strtod(digits.c_str(), &end);
  const char* rest = text.data() + (end - digits.c_str());
  if (end == digits.c_str()) return {rest, std::errc::invalid_argument};
  if (errno == ERANGE && (read == 0 || std::isinf(read))) return {rest, std::errc::result_out_of_range};
  value = read;
  return {rest, {}};
}

// Each thread is a worker that takes a while to start.
unsigned coreCount() { return static_cast<unsigned>(std::clamp(emscripten_num_logical_cores(), 1, 16)); }

std::string cpuName() { return "WebAssembly"; }

std::uint64_t memoryLimitBytes() {
  static const std::uint64_t limit = std::stoull(askPage("memoryLimit"));
  return limit;
}

bool errorStreamIsTerminal() { return false; }

std::filesystem::path configurationFolder() { return "/settings"; }
long processId() { return 1; }
bool processIsRunning(long id) { return id == processId(); }

// Workers have no priorities.
void yieldToOtherThreads() {}
int threadPriority() { return 0; }
void setThreadPriority(int /*priority*/) {}

void atThreadEnd(std::function<void()> action) {
  thread_local std::vector<std::shared_ptr<void>> actions;
  actions.emplace_back(nullptr, [action = std::move(action)](void* /*nothing*/) { action(); });
}

std::FILE* openFile(const std::filesystem::path& path, Opening opening) {
  if (opening == Opening::kCreateNew) return std::fopen(path.c_str(), "wbx");
  return std::fopen(path.c_str(), opening == Opening::kRead ? "rb" : "r+b");
}

// Files are only in memory, so the page takes each finished one, to keep it or to hand it over as a download.
std::error_code replaceFile(const std::filesystem::path& source, const std::filesystem::path& target) {
  std::error_code error;
  std::filesystem::rename(source, target, error);
  if (!error) askPage("takeFile", std::filesystem::absolute(target).string());
  return error;
}

bool syncToDisk(std::FILE* file) { return std::fflush(file) == 0; }

void* mapPages(std::size_t bytes) {
  constexpr std::align_val_t kCacheLine{64};
  return std::memset(operator new(bytes, kCacheLine), 0, bytes);
}

void unmapPages(void* pages, std::size_t /*bytes*/) { operator delete(pages, std::align_val_t{64}); }

}  // namespace gb
