#include "base/files.h"

#include <fmt/format.h>

#include <cerrno>
#include <random>

#include "base/error.h"
#include "base/platform.h"
#include "base/text.h"

namespace gb {
namespace {

namespace fs = std::filesystem;

std::string describeError(int code) { return std::generic_category().message(code); }

// Replacing a link would cut it, so the file behind it is replaced.
Path behindLinks(const Path& path) {
  std::error_code error;
  const Path resolved = fs::canonical(path, error);
  return error ? path : resolved;
}

fs::file_status statusOf(const Path& path) {
  std::error_code ignored;
  return fs::status(path, ignored);
}

}  // namespace

std::string extensionOf(const Path& path) { return lowerCase(path.extension().string()); }
bool isTaken(const Path& path) { return fs::exists(statusOf(path)); }
bool isFolder(const Path& path) { return fs::is_directory(statusOf(path)); }
bool isPlainFile(const Path& path) { return fs::is_regular_file(statusOf(path)); }

FileHandle openToRead(const Path& path) {
  if (isFolder(path)) throw InputError("this is a folder, not a file", {.file = path.string()});
  FileHandle file(openFile(path, Opening::kRead));
  if (!file) throw InputError("cannot be read: " + describeError(errno), {.file = path.string()});
  return file;
}

std::string readSmallFile(const Path& path) {
  const FileHandle file = openToRead(path);
  std::string bytes(kLargestTextFile + 1, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
  if (std::ferror(file.get()) != 0)
    throw InputError("cannot be read: " + describeError(errno), {.file = path.string()});
  if (bytes.size() > kLargestTextFile)
    throw InputError("the file is larger than the limit of 4 MB", {.file = path.string()});
  return bytes;
}

void requireWritable(const Path& path) {
  const auto refuse = [&](const std::string& reason) {
    throw InputError("cannot be written: " + reason, {.file = path.string()});
  };
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (path.has_parent_path() && !fs::is_directory(path.parent_path(), error)) {
    refuse("there is no folder " + quote(path.parent_path().string()));
  }
  if (!fs::status_known(status)) refuse(error ? error.message() : "its name is not allowed");
  if (fs::exists(status)) {
    if (!fs::is_regular_file(status))
      refuse(fs::is_directory(status) ? "it is a folder" : "it is not a plain file");
    if (!FileHandle(openFile(path, Opening::kUpdate))) refuse(describeError(errno));
  }
  try {
    const AtomicFile trial(path);
  } catch (const std::runtime_error& failure) {
    throw InputError(failure.what());
  }
}

std::string describeUnwritten(const Path& path, const std::exception& error) {
  if (dynamic_cast<const WriteError*>(&error) != nullptr) return error.what();
  return fmt::format("{}: cannot be written: {}", path.string(), describeFailure(error));
}

AtomicFile::AtomicFile(const Path& target)
    : named_(target),
      target_(behindLinks(target)),
      temporary_(target_.parent_path() / fmt::format(".greenbrot-{:08x}.tmp", std::random_device()())),
      file_(openFile(temporary_, Opening::kCreateNew)) {
  if (!file_) fail(describeError(errno));
}

AtomicFile::~AtomicFile() {
  file_.reset();
  std::error_code ignored;
  fs::remove(temporary_, ignored);
}

void AtomicFile::write(const void* bytes, std::size_t count) noexcept {
  if (error_ == 0 && count > 0 && std::fwrite(bytes, 1, count, file_.get()) != count) error_ = errno;
}

void AtomicFile::fail(const std::string& reason) const {
  throw WriteError(fmt::format("{}: cannot be written: {}", named_.string(), reason));
}

void AtomicFile::requireWritten() const {
  if (error_ != 0) fail(describeError(error_));
}

void AtomicFile::commit() {
  if (error_ == 0 && !syncToDisk(file_.get())) error_ = errno;
  requireWritten();
  file_.reset();
  std::error_code error;
  if (const fs::file_status old = fs::status(target_, error); fs::exists(old))
    fs::permissions(temporary_, old.permissions(), error);
  error = replaceFile(temporary_, target_);
  if (error) fail(error.message());
}

void writeTextFile(const Path& path, std::string_view text) {
  AtomicFile file(path);
  file.write(text);
  file.commit();
}

}  // namespace gb
