#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace regrid::cli {

/// The whole command line: `arguments` without the program's name, to an exit status.
/// It handles Ctrl-C while it runs, and shows progress if standard error is a terminal.
int run(const std::vector<std::string>& arguments);

/// The same on other streams, with no progress and no signal handling.
int run(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& err);

}  // namespace regrid::cli
