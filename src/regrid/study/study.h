// The entry points: find a plan for a grid, or assess one made elsewhere.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "regrid/assess/assessment.h"
#include "regrid/coherency/grouping.h"
#include "regrid/grid/grid.h"
#include "regrid/powerflow/power_flow.h"
#include "regrid/problem/rules.h"
#include "regrid/qaoa/options.h"
#include "regrid/qaoa/report.h"
#include "regrid/support/control.h"

namespace regrid {

enum class Solver { automatic, qaoa, exact };

/// Each includes the one before.
enum class Requirement {
  none,
  capacity,  ///< Every island is self-sufficient,
  flow,      ///< its rebalanced AC power flow converges,
  limits,    ///< and it can run within its limits without shedding load.
};

struct StudyOptions {
  FlowOptions flow;

  /// If empty: from `recordings`; or by slow coherency, given `islands` or `machines`; or the
  /// paper's.
  Groups groups;
  int islands = 0;                ///< 0: as the modes suggest.
  std::vector<Machine> machines;  ///< Those left out are estimated.
  std::string recordings;         ///< The path of a CSV of rotor angles or speeds.
  double frequency_hz = 0;        ///< 0: the file's, or else 60.

  Rules rules;
  Requirement require = Requirement::none;
  Solver solver = Solver::automatic;
  double cut_weight = 1;  ///< The objective is a mix of the cut and the islands' mismatches.
  double imbalance_weight = 0;
  int alternatives = 1;  ///< How many plans to list, the best included.
  QaoaOptions qaoa;
  AssessOptions assess;
  int threads = 0;  ///< 0: all.
  /// Of the search. By default none, but 60 s for an imbalance or a required flow or limits.
  std::optional<double> time_limit_s;
};

enum class PlanStatus { optimal, feasible, infeasible, no_plan };

const char* status_name(PlanStatus status);

struct Alternative {
  double cut_mw = 0;
  double objective_mw = 0;
  std::vector<int> open_branches;
};

struct Plan {
  PlanStatus status = PlanStatus::no_plan;
  std::string solver;  ///< Who found it: qaoa, exact, or given.
  std::string reason;  ///< Why there is no plan, or what is wrong with a given one.
  Requirement require = Requirement::none;
  Grouping grouping;
  PowerFlow flow;  ///< Of the intact grid.

  double cut_mw = 0;
  double objective_mw = 0;
  bool weighs_imbalance = false;
  std::optional<double> lower_bound_mw;  ///< On the objective, from the exact solver.
  std::vector<int> open_branches;        ///< Positions in the grid's table.
  std::vector<Island> islands;           ///< Island k holds group k.
  std::vector<int> outside_buses;        ///< In service, but already apart from every island.
  std::vector<Alternative> alternatives;
  std::optional<QaoaReport> qaoa;

  int estimated_machines = 0;  ///< Generators whose inertia and reactance are guesses.
  double frequency_hz = 60;
  double rocof_limit_hz_s = 1;
  std::vector<std::string> warnings;
  struct Seconds {
    double read = 0;
    double flow = 0;
    double groups = 0;
    double solve = 0;
    double assess = 0;
  } seconds;

  bool found() const { return !islands.empty(); }
  /// The reason, if any, and each island that is not self-sufficient, has no converged flow, or is
  /// beyond its limits where those are required.
  std::vector<std::string> faults() const;
  bool passes() const { return found() && faults().empty(); }
};

/// Throws InputError for options that do not fit the grid, and FlowError if its power flow
/// diverges.
Plan solve(const Grid& grid, const StudyOptions& options = {}, const Control& control = {});

/// Assesses the islands that opening these branches leaves.
Plan check(const Grid& grid, const std::vector<int>& open_branches,
           const StudyOptions& options = {});

/// The groups that solve would use.
Grouping find_groups(const Grid& grid, const StudyOptions& options = {});

}  // namespace regrid
