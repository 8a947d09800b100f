#include "regrid/cli/command.h"

#include <filesystem>
#include <ostream>
#include <set>

#include "regrid/support/error.h"
#include "regrid/support/write_file.h"

namespace regrid::cli {

void Console::plan_outputs(const std::vector<std::string>& outputs,
                           const std::vector<std::string>& inputs) {
  std::set<std::string> taken;
  for (const std::string& path : outputs) {
    if (path.empty()) continue;
    out_reserved_ |= path == "-";
    if (path != "-") check_output_path(path, inputs);
    std::error_code ignored;
    const auto place = std::filesystem::weakly_canonical(std::filesystem::absolute(path), ignored);
    if (!taken.insert(place.empty() ? path : place.string()).second) {
      throw InputError("two outputs are both sent to " + path + "; give each its own file");
    }
  }
}

void Console::to_standard_output(const std::string& content) {
  control_.report("");
  if (!(out_ << content << std::flush)) throw OutputError("cannot write to standard output");
}

void Console::write(const std::string& path, const std::string& content) {
  path == "-" ? to_standard_output(content) : write_file(path, content);
}

void Console::write(const std::string& path, const Producer& produce) {
  path == "-" ? produce([&](std::string_view piece) { to_standard_output(std::string(piece)); })
              : write_file(path, produce);
}

void Console::print(const std::string& text) {
  if (!out_reserved_) to_standard_output(text);
}

void Console::warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) complain("warning: " + warning);
}

void Console::complain(const std::string& message) {
  control_.report("");
  err_ << "regrid: " << message << '\n';
}

std::vector<CommandEntry>& command_entries() {
  static std::vector<CommandEntry> entries;
  return entries;
}

}  // namespace regrid::cli
