#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "regrid/cli/run.h"

namespace regrid::testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

inline Outcome run_regrid(const std::vector<std::string>& arguments) {
  std::ostringstream out;
  std::ostringstream err;
  const int status = cli::run(arguments, out, err);
  return {status, out.str(), err.str()};
}

}  // namespace regrid::testing
