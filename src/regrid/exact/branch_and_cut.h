// Best-first branch and cut on one relaxation, which may grow during the search.
#pragma once

#include <functional>
#include <limits>
#include <unordered_map>
#include <vector>

#include "regrid/exact/relaxation.h"

namespace regrid {

class BranchAndCut {
 public:
  enum class Cuts { none, added, start_again };

  struct Hooks {
    /// Adds constraints that the model's solution breaks.
    std::function<Cuts()> separate;
    /// The solution is whole and breaks nothing. True if that added a constraint against it.
    std::function<bool()> accept;
    /// Only solutions below this value matter.
    std::function<double()> cutoff;
    /// Receives the bound after each node, when the model holds a fractional solution.
    std::function<void(double)> progress;
  };

  BranchAndCut(const Problem& problem, Relaxation& model, Hooks hooks, const Control& control)
      : problem_(problem), model_(model), hooks_(std::move(hooks)), control_(control) {}

  /// False if it was stopped.
  bool run();
  /// On the value of any solution that it has not yet seen.
  double bound() const { return bound_; }

 private:
  struct Decision {
    int column = 0;
    int value = 0;
  };
  struct Branch {
    double bound = -std::numeric_limits<double>::infinity();
    std::vector<Decision> decisions;
    double distance = 0;  ///< From the parent's solution to the last decision.
    double parent_value = 0;
  };
  /// The mean rise of the bound for a unit of change, downward and upward.
  struct History {
    double rise[2] = {0, 0};
    int trials[2] = {0, 0};
  };
  enum class Outcome { closed, fractional, start_again, stopped };

  void enter(const std::vector<Decision>& decisions);
  LpStatus solve();
  bool beaten(double value) const { return value >= hooks_.cutoff() - optimality_margin(value); }
  Outcome explore(Branch& branch);
  std::vector<Term> fractional_columns() const;
  void learn(Decision decision, double rise);
  std::vector<Branch> split(const Branch& parent);

  const Problem& problem_;
  Relaxation& model_;
  Hooks hooks_;
  const Control& control_;
  std::vector<Decision> entered_;
  std::unordered_map<int, History> history_;
  double bound_ = -std::numeric_limits<double>::infinity();
};

}  // namespace regrid
