// clang-format off
#include <windows.h>
#include <shellapi.h>
#include <shlobj.h>
// clang-format on
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <clocale>
#include <memory>
#include <new>
#include <thread>

#include "base/platform.h"
#include "base/text.h"

namespace gb {
namespace {

std::atomic<bool> interrupted = false;

BOOL WINAPI noteInterrupt(DWORD event) {
  if (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT) return interrupted.exchange(true) ? FALSE : TRUE;
  // The console is closing. Windows ends the program once this returns, or after a few seconds.
  interrupted = true;
  Sleep(INFINITE);
  return TRUE;
}

std::string utf8Of(const wchar_t* text) {
  const int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, nullptr, 0, nullptr, nullptr);
  std::string bytes(static_cast<std::size_t>(size), '\0');
  WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes.data(), size, nullptr, nullptr);
  bytes.pop_back();
  return bytes;
}

}  // namespace

// Those of main() are in the local code page, which lacks most letters.
std::vector<std::string> beginProgram(int /*argc*/, char** /*argv*/) {
  static const UINT shellsCodePage = GetConsoleOutputCP();
  if (SetConsoleOutputCP(CP_UTF8) != 0)
    static_cast<void>(std::atexit([] { SetConsoleOutputCP(shellsCodePage); }));
#ifdef _MSC_VER
  // Its paths follow this. For MinGW, see utf8_paths_windows.cpp.
  std::setlocale(LC_CTYPE, ".UTF-8");
#endif
  // The old C library holds it back when it goes to a log.
  static_cast<void>(std::setvbuf(stderr, nullptr, _IONBF, 0));
  int count = 0;
  wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (int index = 1; index < count; ++index) arguments.push_back(utf8Of(words[index]));
  LocalFree(static_cast<void*>(words));
  return arguments;
}

unsigned coreCount() { return std::max(1U, std::thread::hardware_concurrency()); }

std::string cpuName() {
  std::array<char, 256> name{};
  DWORD size = name.size();
  const LSTATUS status = RegGetValueA(HKEY_LOCAL_MACHINE, R"(HARDWARE\DESCRIPTION\System\CentralProcessor\0)",
                                      "ProcessorNameString", RRF_RT_REG_SZ, nullptr, name.data(), &size);
  return status == ERROR_SUCCESS ? std::string(trim(name.data())) : "CPU";
}

// A job is Windows' container.
std::uint64_t memoryLimitBytes() {
  MEMORYSTATUSEX memory{};
  memory.dwLength = sizeof memory;
  std::uint64_t least = GlobalMemoryStatusEx(&memory) != 0 ? memory.ullTotalPhys : UINT64_MAX;
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION job{};
  if (QueryInformationJobObject(nullptr, JobObjectExtendedLimitInformation, &job, sizeof job, nullptr) == 0)
    return least;
  const DWORD flags = job.BasicLimitInformation.LimitFlags;
  if ((flags & JOB_OBJECT_LIMIT_PROCESS_MEMORY) != 0)
    least = std::min<std::uint64_t>(least, job.ProcessMemoryLimit);
  if ((flags & JOB_OBJECT_LIMIT_JOB_MEMORY) != 0) least = std::min<std::uint64_t>(least, job.JobMemoryLimit);
  return least;
}

// The progress bar needs one that takes escape codes.
bool errorStreamIsTerminal() {
  HANDLE stream = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(stream, &mode) != 0 &&
         SetConsoleMode(stream, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::filesystem::path configurationFolder() {
  std::array<wchar_t, MAX_PATH> folder{};
  return SHGetFolderPathW(nullptr, CSIDL_APPDATA, nullptr, SHGFP_TYPE_CURRENT, folder.data()) == S_OK
             ? std::filesystem::path(folder.data())
             : std::filesystem::temp_directory_path();
}

long processId() { return static_cast<long>(GetCurrentProcessId()); }

bool processIsRunning(long id) {
  HANDLE process = OpenProcess(SYNCHRONIZE, FALSE, static_cast<DWORD>(id));
  if (process == nullptr) return GetLastError() == ERROR_ACCESS_DENIED;
  const bool runs = WaitForSingleObject(process, 0) == WAIT_TIMEOUT;
  CloseHandle(process);
  return runs;
}

void yieldToOtherThreads() { setThreadPriority(THREAD_PRIORITY_BELOW_NORMAL); }

int threadPriority() { return GetThreadPriority(GetCurrentThread()); }
void setThreadPriority(int priority) { SetThreadPriority(GetCurrentThread(), priority); }

void atThreadEnd(std::function<void()> action) {
  using Actions = std::vector<std::function<void()>>;
  // By then Windows has killed the other threads, wherever they were.
  static std::atomic<bool> programEnds = std::atexit([] { programEnds = true; }) != 0;
  static const DWORD slot = FlsAlloc([](void* kept) {
    if (programEnds) return;
    const std::unique_ptr<Actions> actions(static_cast<Actions*>(kept));
    for (const std::function<void()>& each : *actions) each();
  });
  if (FlsGetValue(slot) == nullptr) FlsSetValue(slot, new Actions);
  static_cast<Actions*>(FlsGetValue(slot))->push_back(std::move(action));
}

void catchInterrupts() {
  static const BOOL isSet = SetConsoleCtrlHandler(noteInterrupt, TRUE);
  static_cast<void>(isSet);
}

bool wasInterrupted() { return interrupted; }

// The old C library that every Windows has lacks fopen()'s "x".
std::FILE* openFile(const std::filesystem::path& path, Opening opening) {
  if (opening != Opening::kCreateNew)
    return _wfopen(path.c_str(), opening == Opening::kRead ? L"rb" : L"r+b");
  const int file =
      _wopen(path.c_str(), _O_CREAT | _O_EXCL | _O_WRONLY | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
  return file < 0 ? nullptr : _fdopen(file, "wb");
}

// A virus scanner or an indexer may hold either file for a moment.
std::error_code replaceFile(const std::filesystem::path& source, const std::filesystem::path& target) {
  constexpr int kTries = 20;
  constexpr DWORD kPauseMilliseconds = 50;
  for (int tries = 1;
       MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) == 0;
       ++tries) {
    const DWORD error = GetLastError();
    if (tries == kTries || (error != ERROR_ACCESS_DENIED && error != ERROR_SHARING_VIOLATION))
      return {static_cast<int>(error), std::system_category()};
    Sleep(kPauseMilliseconds);
  }
  return {};
}

bool syncToDisk(std::FILE* file) { return std::fflush(file) == 0 && _commit(_fileno(file)) == 0; }

void* findLibraryFunction(const std::string& library, const char* function) {
  const HMODULE module = LoadLibraryW(std::filesystem::path(library).c_str());
  return module != nullptr ? reinterpret_cast<void*>(GetProcAddress(module, function)) : nullptr;
}

void* mapPages(std::size_t bytes) {
  void* pages =
      VirtualAlloc(nullptr, std::max<std::size_t>(bytes, 1), MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  if (pages == nullptr) throw std::bad_alloc();
  return pages;
}

void unmapPages(void* pages, std::size_t /*bytes*/) { VirtualFree(pages, 0, MEM_RELEASE); }

}  // namespace gb
