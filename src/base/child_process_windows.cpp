#include <windows.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <system_error>
#include <utility>

#include "base/child_process.h"

namespace gb {
namespace {

std::wstring wideOf(const std::string& text) { return std::filesystem::path(text).wstring(); }

// Looks beside this program and on the PATH, but not in the current folder, which may hold downloads.
std::wstring findProgram(const std::string& name) {
  constexpr DWORD kLongest = 32768;
  std::wstring own(kLongest, L'\0');
  own.resize(GetModuleFileNameW(nullptr, own.data(), kLongest));
  const wchar_t* path = _wgetenv(L"PATH");
  const std::wstring folders =
      std::filesystem::path(own).parent_path().wstring() + L";" + (path != nullptr ? path : L"");
  std::wstring found(kLongest, L'\0');
  found.resize(SearchPathW(folders.c_str(), wideOf(name).c_str(), L".exe", kLongest, found.data(), nullptr));
  return found;
}

// As the C library takes it apart again: a backslash is special only in a run that ends at a quote.
std::string quotedArgument(const std::string& word) {
  std::string text = "\"";
  std::size_t backslashes = 0;
  for (const char letter : word) {
    if (letter == '"') text.append(backslashes + 1, '\\');
    backslashes = letter == '\\' ? backslashes + 1 : 0;
    text += letter;
  }
  return text.append(backslashes, '\\') + '"';
}

// It is gone once it is closed, and unlike a pipe it never makes the child wait.
HANDLE openLog() {
  std::array<wchar_t, MAX_PATH> name{};
  GetTempFileNameW(std::filesystem::temp_directory_path().c_str(), L"gb", 0, name.data());
  return CreateFileW(name.data(), GENERIC_READ | GENERIC_WRITE,
                     FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr, CREATE_ALWAYS,
                     FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, nullptr);
}

// Null on failure. The child inherits only these handles, and has its own console, so it gets no Ctrl-C.
HANDLE spawn(const std::vector<std::string>& arguments, HANDLE input, HANDLE output, HANDLE log) {
  std::string line;
  for (const std::string& word : arguments) line += (line.empty() ? "" : " ") + quotedArgument(word);
  std::vector<HANDLE> shared{input, log};
  if (output != log) shared.push_back(output);
  for (HANDLE handle : shared) SetHandleInformation(handle, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  SIZE_T size = 0;
  InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
  std::vector<std::byte> attributes(size);
  STARTUPINFOEXW start{};
  start.StartupInfo.cb = sizeof start;
  start.StartupInfo.dwFlags = STARTF_USESTDHANDLES;
  start.StartupInfo.hStdInput = input;
  start.StartupInfo.hStdOutput = output;
  start.StartupInfo.hStdError = log;
  start.lpAttributeList = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(attributes.data());
  InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size);
  UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                            static_cast<void*>(shared.data()), shared.size() * sizeof(HANDLE), nullptr,
                            nullptr);
  PROCESS_INFORMATION process{};
  const BOOL hasStarted = CreateProcessW(findProgram(arguments.front()).c_str(), wideOf(line).data(), nullptr,
                                         nullptr, TRUE, CREATE_NO_WINDOW | EXTENDED_STARTUPINFO_PRESENT,
                                         nullptr, nullptr, &start.StartupInfo, &process);
  DeleteProcThreadAttributeList(start.lpAttributeList);
  if (hasStarted != 0) CloseHandle(process.hThread);
  return process.hProcess;
}

}  // namespace

bool isProgramOnPath(const std::string& name) { return !findProgram(name).empty(); }

ChildProcess::ChildProcess(std::vector<std::string> arguments, Output output)
    : log_(openLog()), output_(openLog()) {
  constexpr DWORD kPipeBytes = 1U << 20U;
  HANDLE childsEnd = nullptr;
  if (log_ != INVALID_HANDLE_VALUE && output_ != INVALID_HANDLE_VALUE &&
      CreatePipe(&childsEnd, &input_, nullptr, kPipeBytes) != 0)
    id_ = spawn(arguments, childsEnd, output == Output::kKept ? output_ : log_, log_);
  const auto error = static_cast<int>(GetLastError());
  CloseHandle(childsEnd);
  if (id_ != nullptr) return;
  for (HANDLE handle : {input_, output_, log_}) CloseHandle(handle);
  throw std::system_error(error, std::system_category(), arguments.front() + " cannot be started");
}

ChildProcess::~ChildProcess() {
  if (TerminateProcess(id_, 1) != 0) WaitForSingleObject(id_, INFINITE);
  for (HANDLE handle : {id_, input_, output_, log_}) {
    if (handle != nullptr) CloseHandle(handle);
  }
}

bool ChildProcess::feed(std::string_view bytes) const {
  for (DWORD sent = 0; !bytes.empty(); bytes.remove_prefix(sent)) {
    const auto count = static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1U << 30U));
    if (WriteFile(input_, bytes.data(), count, &sent, nullptr) == 0) return false;
  }
  return true;
}

bool ChildProcess::hasEnded() const { return WaitForSingleObject(id_, 0) != WAIT_TIMEOUT; }

std::uint64_t ChildProcess::outputBytes() const {
  LARGE_INTEGER size{};
  GetFileSizeEx(output_, &size);
  return static_cast<std::uint64_t>(size.QuadPart);
}

void ChildProcess::readOutput(std::span<std::byte> bytes) const {
  SetFilePointer(output_, 0, nullptr, FILE_BEGIN);
  for (DWORD length = 0; !bytes.empty(); bytes = bytes.subspan(length)) {
    const auto count = static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1U << 30U));
    if (ReadFile(output_, bytes.data(), count, &length, nullptr) == 0 || length == 0)
      throw std::runtime_error("a child process's output cannot be read");
  }
}

ChildProcess::Outcome ChildProcess::finish() {
  constexpr DWORD kLongestMessage = 1500;
  CloseHandle(std::exchange(input_, nullptr));
  WaitForSingleObject(id_, INFINITE);
  DWORD status = 0;
  GetExitCodeProcess(id_, &status);
  Outcome outcome{.failure = status == 0 ? "" : "exit status " + std::to_string(status),
                  .messages = std::string(kLongestMessage, '\0')};
  SetFilePointer(log_, -static_cast<LONG>(std::min(GetFileSize(log_, nullptr), kLongestMessage)), nullptr,
                 FILE_END);
  DWORD length = 0;
  ReadFile(log_, outcome.messages.data(), kLongestMessage, &length, nullptr);
  outcome.messages.resize(length);
  return outcome;
}

}  // namespace gb
