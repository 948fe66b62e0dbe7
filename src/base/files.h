// Reading a file whole, and replacing one atomically.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>

namespace gb {

using Path = std::filesystem::path;

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

// In lower case, with its dot.
std::string extensionOf(const Path& path);
// These are false for what cannot be looked at.
bool isTaken(const Path& path);
bool isFolder(const Path& path);
bool isPlainFile(const Path& path);

// These throw InputError.
FileHandle openToRead(const Path& path);
// For scene files, scripts and palettes, which have a limit of 4 MB.
std::string readSmallFile(const Path& path);
inline constexpr std::size_t kLargestTextFile = 4U << 20U;

// Throws InputError unless the file could be replaced now. Changes nothing.
void requireWritable(const Path& path);

class WriteError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Names the file, whatever has kept it from being written.
std::string describeUnwritten(const Path& path, const std::exception& error);

// Collects bytes in a hidden file beside the target, which stays as it was until commit().
class AtomicFile {
 public:
  explicit AtomicFile(const Path& target);
  AtomicFile& operator=(AtomicFile&&) = delete;
  ~AtomicFile();

  // Never throws, so C libraries may call it. A failure is reported by commit().
  void write(const void* bytes, std::size_t count) noexcept;
  void write(std::string_view bytes) noexcept { write(bytes.data(), bytes.size()); }
  // For a library or a child process that opens the file itself.
  [[nodiscard]] const Path& temporaryPath() const { return temporary_; }
  // Throws if a write has failed.
  void requireWritten() const;
  [[noreturn]] void fail(const std::string& reason) const;
  void commit();

 private:
  Path named_;
  Path target_;
  Path temporary_;
  FileHandle file_;
  int error_ = 0;
};

void writeTextFile(const Path& path, std::string_view text);

}  // namespace gb
