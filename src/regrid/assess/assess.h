#pragma once

#include "regrid/assess/assessment.h"

namespace regrid {

/// What every island of a grid is measured against.
struct IntactState {
  const Grid& grid;
  const PowerFlow& flow;
  const std::vector<Machine>& machines;
  double frequency_hz = 60;
};

/// `buses` are connected once the `opened` branches are, and in rising order.
Island assess_island(const IntactState& intact, const std::vector<int>& buses,
                     const std::vector<bool>& opened, const AssessOptions& options);

}  // namespace regrid
