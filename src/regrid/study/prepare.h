// The steps that the entry points share.
#pragma once

#include "regrid/assess/assess.h"
#include "regrid/problem/from_grid.h"
#include "regrid/study/study.h"

namespace regrid {

/// A grid with its power flow solved and its machines known.
class Setting {
 public:
  /// Throws FlowError.
  Setting(const Grid& grid, const StudyOptions& options);

  const PowerFlow& flow() const { return flow_; }
  /// Against the AC solution where there is one, even if DC flows weigh the edges.
  IntactState intact() const {
    return {grid_, ac_flow_.converged ? ac_flow_ : flow_, machines_, frequency_hz_};
  }

  /// Groups that were found here are made connectable, by freeing some of their members.
  /// With `always_find`, slow coherency stands in for the paper's groups and for none.
  Grouping grouping(const Control& control = {}, bool always_find = false) const;
  /// With the capacity limit, if that is required.
  GridProblem problem(const Groups& groups) const;
  /// A plan with all that is known before any search.
  Plan blank_plan() const;
  /// Sets the plan's cut and islands.
  void assess(const std::vector<std::vector<int>>& islands, const std::vector<bool>& opened,
              bool correct, Plan& plan) const;

 private:
  const Grid& grid_;
  const StudyOptions& options_;
  PowerFlow flow_;
  PowerFlow ac_flow_;
  std::vector<Machine> machines_;
  double frequency_hz_;
  double flow_seconds_ = 0;
};

/// Whether an option was given that means nothing unless QAOA runs.
bool asks_for_qaoa(const QaoaOptions& qaoa);
/// Throws InputError for options that contradict each other.
void check_solver_options(const StudyOptions& options);

/// A blank plan with the groups found.
Plan groups_only(const Grid& grid, const StudyOptions& options, const Control& control = {});

/// Whether the groups will come from slow coherency.
inline bool uses_coherency(const StudyOptions& options) {
  return options.groups.empty() && options.recordings.empty() &&
         (options.islands > 0 || !options.machines.empty());
}

}  // namespace regrid
