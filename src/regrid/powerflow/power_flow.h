#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "regrid/grid/grid.h"

namespace regrid {

enum class FlowModel { ac, dc };

struct FlowOptions {
  FlowModel model = FlowModel::ac;
  bool distributed_slack = false;  ///< Share the imbalance among all generators.
  bool reactive_limits = false;    ///< A generator at its limit stops holding its voltage.
};

/// Power into the branch at each end.
struct BranchFlow {
  double from_mw = 0;
  double from_mvar = 0;
  double to_mw = 0;
  double to_mvar = 0;

  /// What opening the branch interrupts.
  double mw() const { return (std::abs(from_mw) + std::abs(to_mw)) / 2; }
};

/// Each vector runs parallel to a table of the grid, with zeros for what is not live.
struct PowerFlow {
  FlowModel model = FlowModel::ac;
  bool converged = false;
  int iterations = 0;
  int worst_bus = -1;  ///< Position of the bus with the largest mismatch.
  double worst_mismatch_mva = 0;
  std::vector<double> voltage_pu;
  std::vector<double> angle_deg;
  std::vector<double> generator_mw;
  std::vector<double> generator_mvar;
  std::vector<BranchFlow> branches;
  std::vector<std::string> warnings;  ///< Choices made for the user, such as a slack bus.
};

/// Solves each connected part of the grid. Divergence is a result, not an error.
PowerFlow solve_power_flow(const Grid& grid, const FlowOptions& options = {});

/// For a flow that did not converge: says so, names the worst bus, and says what to try.
std::string explain_divergence(const Grid& grid, const PowerFlow& flow, const FlowOptions& options);

}  // namespace regrid
