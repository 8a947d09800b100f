#include "regrid/support/write_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "regrid/support/error.h"

namespace regrid {
namespace {

[[noreturn]] void refuse_output(const std::string& path, const std::string& cause) {
  throw OutputError("cannot write " + path + ": " + cause);
}

/// Writes, flushes if asked, and closes. Returns errno, or 0.
int write_and_close(int file, std::string_view content, bool flush) {
  int fault = 0;
  while (!content.empty() && fault == 0) {
    const ssize_t written = ::write(file, content.data(), content.size());
    if (written >= 0) content.remove_prefix(written);
    if (written < 0 && errno != EINTR) fault = errno;
  }
  if (fault == 0 && flush && ::fsync(file) != 0) fault = errno;
  if (::close(file) != 0 && fault == 0) fault = errno;
  return fault;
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

void write_file(const std::string& path, std::string_view content) {
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  int fault = 0;
  if (exists && !S_ISREG(old.st_mode)) {
    const int file = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    fault = file < 0 ? errno : write_and_close(file, content, false);
  } else {
    static std::atomic<int> serial = 0;
    const std::string target = exists ? std::filesystem::canonical(path).string() : path;
    const std::string draft =
        target + "." + std::to_string(::getpid()) + "-" + std::to_string(serial++) + ".tmp";
    const int file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                            exists ? old.st_mode & 0777U : 0666U);
    fault = file < 0 ? errno : write_and_close(file, content, true);
    if (fault == 0 && ::rename(draft.c_str(), target.c_str()) != 0) fault = errno;
    if (fault != 0 && file >= 0) ::unlink(draft.c_str());
  }
  if (fault != 0) refuse_output(path, std::generic_category().message(fault));
}

}  // namespace regrid
