// Files for tests: a folder that removes itself, and the optional outside data.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

namespace regrid::testing {

class ScratchFolder {
 public:
  ScratchFolder() : root_((std::filesystem::temp_directory_path() / "regrid-XXXXXX").string()) {
    if (::mkdtemp(root_.data()) == nullptr) throw std::runtime_error("cannot make " + root_);
  }
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::string path(const std::string& name) const { return root_ + "/" + name; }

  /// Returns the path.
  std::string write(const std::string& name, const std::string& content) const {
    std::ofstream(path(name), std::ios::binary) << content;
    return path(name);
  }

 private:
  std::string root_;
};

inline std::string file_content(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

/// A path under REGRID_TEST_DATA. Start the test with REGRID_NEEDS_TEST_DATA().
inline std::string test_data(const std::string& name) {
  return std::getenv("REGRID_TEST_DATA") + ("/" + name);
}

}  // namespace regrid::testing

#define REGRID_NEEDS_TEST_DATA() \
  if (std::getenv("REGRID_TEST_DATA") == nullptr) GTEST_SKIP() << "REGRID_TEST_DATA is not set"
