#include "regrid/exact/branch_and_cut.h"

#include <algorithm>
#include <cmath>

#include "regrid/support/error.h"

namespace regrid {

void BranchAndCut::enter(const std::vector<Decision>& decisions) {
  std::size_t same = 0;
  while (same < std::min(decisions.size(), entered_.size()) &&
         decisions[same].column == entered_[same].column &&
         decisions[same].value == entered_[same].value) {
    ++same;
  }
  for (std::size_t i = same; i < entered_.size(); ++i)
    model_.program().set_bounds(entered_[i].column, 0, 1);
  for (std::size_t i = same; i < decisions.size(); ++i) {
    model_.program().set_bounds(decisions[i].column, decisions[i].value, decisions[i].value);
  }
  entered_ = decisions;
}

LpStatus BranchAndCut::solve() {
  const LpStatus status = model_.solve(control_);
  if (status == LpStatus::failed) throw Error("HiGHS could not solve a linear relaxation");
  return status;
}

std::vector<Term> BranchAndCut::fractional_columns() const {
  std::vector<Term> columns;
  for (const int v : model_.nodes()) {
    for (int k = 0; k < problem_.islands(); ++k) {
      const double share = model_.share(v, k);
      if (share > 1e-6 && share < 1 - 1e-6) columns.push_back({model_.column(v, k), share});
    }
  }
  return columns;
}

BranchAndCut::Outcome BranchAndCut::explore(Branch& branch) {
  enter(branch.decisions);
  model_.tidy();
  for (int round = 0, stalled = 0;; ++round) {
    const LpStatus status = solve();
    if (status == LpStatus::stopped) return Outcome::stopped;
    if (status == LpStatus::infeasible) return Outcome::closed;
    const double value = model_.value();
    if (round == 0 && branch.distance > 0)
      learn(branch.decisions.back(), (value - branch.parent_value) / branch.distance);
    stalled = value > branch.bound + 1e-3 ? 0 : stalled + 1;
    branch.bound = std::max(branch.bound, value);
    if (beaten(branch.bound)) return Outcome::closed;
    const bool whole = fractional_columns().empty();
    if (!whole && stalled > (branch.decisions.empty() ? 10 : 3)) return Outcome::fractional;
    const Cuts cuts = hooks_.separate();
    if (cuts == Cuts::start_again) return Outcome::start_again;
    if (cuts == Cuts::added) continue;
    if (!whole) return Outcome::fractional;
    if (!hooks_.accept()) return Outcome::closed;
  }
}

void BranchAndCut::learn(Decision decision, double rise) {
  History& history = history_[decision.column];
  double& mean = history.rise[decision.value];
  mean += (std::max(rise, 0.0) - mean) / ++history.trials[decision.value];
}

/// Reliability branching: a column with no history is tried both ways, a few at each node.
std::vector<BranchAndCut::Branch> BranchAndCut::split(const Branch& parent) {
  std::vector<Term> candidates = fractional_columns();
  std::ranges::stable_sort(candidates, {},
                           [](const Term& term) { return std::abs(term.coefficient - 0.5); });
  const double value = model_.value();
  std::vector<Branch> best;
  double best_score = -1;
  int trials_left = parent.decisions.size() < 4 ? 8 : 2;
  for (const auto& [column, share] : candidates) {
    const History& history = history_[column];
    const bool untried = history.trials[0] == 0 || history.trials[1] == 0;
    if (untried && trials_left-- <= 0) continue;
    double score = 1;
    double bounds[2] = {parent.bound, parent.bound};
    for (const int side : {0, 1}) {
      const double distance = std::abs(side - share);
      if (untried) {
        model_.program().set_bounds(column, side, side);
        const LpStatus status = solve();
        if (status != LpStatus::stopped) {
          bounds[side] =
              status == LpStatus::infeasible ? HUGE_VAL : std::max(parent.bound, model_.value());
          learn({column, side},
                (std::min(bounds[side], 2 * std::abs(value) + 100) - value) / distance);
        }
        model_.program().set_bounds(column, 0, 1);
      }
      score *= beaten(std::min(bounds[side], 1e200))
                   ? 1e12
                   : std::max(history.rise[side] * distance, 1e-4);
    }
    if (score <= best_score) continue;
    best_score = score;
    best.clear();
    for (const int side : {0, 1}) {
      if (std::isinf(bounds[side])) continue;
      best.push_back({bounds[side], parent.decisions, std::abs(side - share), value});
      best.back().decisions.push_back({column, side});
    }
  }
  return best;
}

bool BranchAndCut::run() {
  // Among equal bounds the deepest comes first, so that a flat relaxation still reaches plans.
  const auto later = [](const Branch& a, const Branch& b) {
    return std::pair(std::round(a.bound * 1e6), b.decisions.size()) >
           std::pair(std::round(b.bound * 1e6), a.decisions.size());
  };
  std::vector<Branch> open(1);
  while (!open.empty()) {
    std::ranges::pop_heap(open, later);
    Branch branch = std::move(open.back());
    open.pop_back();
    if (std::isfinite(branch.bound) && beaten(branch.bound)) continue;
    const Outcome outcome = explore(branch);
    bound_ = (open.empty() ? branch.bound : std::min(branch.bound, open[0].bound)) - 1e-6;
    if (outcome == Outcome::stopped) return false;
    if (outcome == Outcome::start_again) {
      open.assign(1, {});
      bound_ = -HUGE_VAL;
    }
    if (outcome != Outcome::fractional) continue;
    hooks_.progress(bound_);
    for (Branch& child : split(branch)) {
      open.push_back(std::move(child));
      std::ranges::push_heap(open, later);
    }
  }
  enter({});
  bound_ = hooks_.cutoff();
  return true;
}

}  // namespace regrid
