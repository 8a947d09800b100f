#include "regrid/support/write_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "regrid/support/error.h"

namespace regrid {
namespace {

[[noreturn]] void refuse_output(const std::string& path, const std::string& cause) {
  throw OutputError("cannot write " + path + ": " + cause);
}

[[noreturn]] void refuse_for_errno(const std::string& path) {
  refuse_output(path, std::generic_category().message(errno));
}

}  // namespace

void check_output_path(const std::string& path, const std::vector<std::string>& inputs) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (path.empty()) refuse_output("a file", "its name is empty");
  for (const std::string& input : inputs) {
    if (fs::equivalent(path, input, ignored)) {
      refuse_output(path, "it is an input of this run; choose another name");
    }
  }
  if (fs::is_directory(path, ignored)) refuse_output(path, "it is a folder");
  const fs::path folder = fs::path(path).parent_path();
  if (!folder.empty() && !fs::is_directory(folder, ignored)) {
    refuse_output(path, "the folder " + folder.string() + " does not exist");
  }
}

void write_all(int file, std::string_view content, const std::string& path) {
  while (!content.empty()) {
    const ssize_t written = ::write(file, content.data(), content.size());
    if (written < 0 && errno != EINTR) refuse_for_errno(path);
    if (written > 0) content.remove_prefix(written);
  }
}

void write_file(const std::string& path, const Producer& produce) {
  static std::atomic<int> serial = 0;
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  const bool direct = exists && !S_ISREG(old.st_mode);
  const std::string target = exists && !direct ? std::filesystem::canonical(path).string() : path;
  const std::string draft =
      direct ? path
             : target + "." + std::to_string(::getpid()) + "-" + std::to_string(serial++) + ".tmp";
  int file = ::open(draft.c_str(), O_WRONLY | O_CLOEXEC | (direct ? 0 : O_CREAT | O_EXCL),
                    exists ? old.st_mode & 0777U : 0666U);
  if (file < 0) refuse_for_errno(path);
  try {
    produce([&](std::string_view piece) { write_all(file, piece, path); });
    if ((!direct && ::fsync(file) != 0) || ::close(std::exchange(file, -1)) != 0 ||
        (!direct && ::rename(draft.c_str(), target.c_str()) != 0)) {
      refuse_for_errno(path);
    }
  } catch (...) {
    if (file >= 0) ::close(file);
    if (!direct) ::unlink(draft.c_str());
    throw;
  }
}

void write_file(const std::string& path, std::string_view content) {
  write_file(path, [&](const Sink& sink) { sink(content); });
}

}  // namespace regrid
