#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "regrid/exact/exact.h"
#include "regrid/qaoa/qaoa.h"
#include "regrid/study/prepare.h"
#include "regrid/support/error.h"
#include "regrid/support/parallel.h"

namespace regrid {
namespace {

/// Beside QAOA the exact solver only supplies the gap, so it does not get for ever.
constexpr double kSecondsForTheGap = 20;

class Search {
 public:
  Search(const Grid& grid, const StudyOptions& options, const Control& control)
      : grid_(grid),
        options_(options),
        control_(control),
        setting_(grid, options),
        plan_(setting_.blank_plan()),
        objective_{options.cut_weight, options.imbalance_weight} {}

  Plan run() {
    double start = clock_seconds();
    plan_.grouping = setting_.grouping(control_);
    plan_.seconds.groups = clock_seconds() - start;
    made_ = setting_.problem(plan_.grouping.groups);
    plan_.weighs_imbalance = options_.imbalance_weight > 0;
    if (!made_.obstacle.empty()) return no_plan(made_.obstacle);

    start = clock_seconds();
    const bool open_ended = plan_.weighs_imbalance || options_.require >= Requirement::flow;
    const Control timed =
        control_.limited_to(options_.time_limit_s.value_or(open_ended ? 60 : HUGE_VAL));
    const QaoaResult sampled = run_qaoa(timed);
    ExactOptions wanted{objective_, options_.solver == Solver::qaoa ? 1 : options_.alternatives};
    if (options_.require >= Requirement::flow)
      wanted.passes = [&](const Partition& partition) { return passes(partition); };
    Control for_exact = timed;
    if (options_.solver == Solver::qaoa)
      for_exact.deadline =
          std::clamp(timed.deadline, clock_seconds() + 0.5, clock_seconds() + kSecondsForTheGap);
    const ExactResult exact = solve_exact(made_.problem, wanted, for_exact);
    plan_.seconds.solve = clock_seconds() - start;
    if (exact.proven && exact.plans.empty()) return no_plan(exact.obstacle);
    plan_.lower_bound_mw = exact.lower_bound;

    const auto value = [&](const std::vector<Partition>& plans) {
      return plans.empty() ? HUGE_VAL : objective_.of(made_.problem, plans[0]);
    };
    const bool circuit_ran = plan_.qaoa && plan_.qaoa->qubits > 0 && !sampled.plans.empty();
    const bool from_qaoa =
        options_.solver == Solver::qaoa || (circuit_ran && options_.alternatives == 1 &&
                                            value(sampled.plans) <= value(exact.plans) + 1e-6);
    plan_.solver = from_qaoa ? "qaoa" : "exact";
    const std::vector<Partition>& plans = from_qaoa ? sampled.plans : exact.plans;
    if (plans.empty()) {
      plan_.reason =
          from_qaoa
              ? "no sample was or became a plan; try more --shots, another --repair, or --solver "
                "exact"
              : fmt::format(
                    "the search stopped before it found a plan{}; allow a longer --time-limit",
                    exact.rejected > 0 ? fmt::format(" that passes ({} failed)", exact.rejected)
                                       : "");
      return plan_;
    }
    plan_.objective_mw = value(plans);
    plan_.status =
        plan_.objective_mw <= exact.lower_bound + 20 * optimality_margin(exact.lower_bound)
            ? PlanStatus::optimal
            : PlanStatus::feasible;
    list_alternatives(plans, from_qaoa || exact.proven);
    control_.report("assessing the islands");
    const bool interrupted = control_.interrupted && control_.interrupted();
    setting_.assess(islands(plans[0]), opened(plans[0]),
                    !interrupted || options_.require == Requirement::limits, plan_);
    return plan_;
  }

 private:
  Plan no_plan(const std::string& obstacle) {
    plan_.status = PlanStatus::infeasible;
    plan_.solver = "exact";
    plan_.reason = obstacle;
    return plan_;
  }

  QaoaResult run_qaoa(const Control& control) {
    const bool asked = options_.solver == Solver::qaoa || asks_for_qaoa(options_.qaoa);

    if (!asked && (options_.solver == Solver::exact || plan_.weighs_imbalance ||
                   !simulates_quickly(made_.problem, options_.qaoa)))
      return {};
    QaoaResult result = solve_qaoa(made_.problem, options_.qaoa, control);
    if (!result.obstacle.empty()) return {};
    plan_.qaoa = result.report;
    std::vector<Partition> kept;
    for (Partition& partition : result.plans) {
      if (static_cast<int>(kept.size()) == options_.alternatives) break;
      if (options_.require < Requirement::flow || (!control.should_stop() && passes(partition)))
        kept.push_back(std::move(partition));
    }
    result.plans = std::move(kept);
    return result;
  }

  std::vector<std::vector<int>> islands(const Partition& partition) const {
    std::vector<std::vector<int>> members(made_.problem.islands());
    for (int bus = 0; bus < static_cast<int>(grid_.buses.size()); ++bus) {
      if (made_.node_of_bus[bus] >= 0) members[partition[made_.node_of_bus[bus]]].push_back(bus);
    }
    return members;
  }

  std::vector<bool> opened(const Partition& partition) const {
    std::vector<bool> open(grid_.branches.size());
    const auto island = [&](int bus) {
      return made_.node_of_bus[bus] < 0 ? -1 : partition[made_.node_of_bus[bus]];
    };
    for (std::size_t i = 0; i < open.size(); ++i) {
      const Branch& branch = grid_.branches[i];
      open[i] = grid_.is_live(branch) &&
                (made_.forced_open[i] || island(branch.from) != island(branch.to));
    }
    return open;
  }

  /// Many plans share an island, so each island is judged once.
  bool passes(const Partition& partition) {
    AssessOptions depth = options_.assess;
    depth.correct = options_.require == Requirement::limits;
    const auto members = islands(partition);
    if (std::ranges::any_of(members, [&](const auto& buses) {
          return verdicts_.contains(buses) && !verdicts_[buses];
        }))
      return false;
    return std::ranges::all_of(members, [&](const std::vector<int>& buses) {
      if (verdicts_.contains(buses)) return true;
      const Island island = assess_island(setting_.intact(), buses, opened(partition), depth);
      return verdicts_[buses] = island.flow_converged && (!depth.correct || island.within_limits());
    });
  }

  void list_alternatives(const std::vector<Partition>& plans, bool complete) {
    if (options_.alternatives == 1) return;
    for (const Partition& partition : plans) {
      Alternative& listed = plan_.alternatives.emplace_back(
          Alternative{cut_mw(made_.problem, partition), objective_.of(made_.problem, partition)});
      const std::vector<bool> open = opened(partition);
      for (int i = 0; i < static_cast<int>(open.size()); ++i) {
        if (open[i]) listed.open_branches.push_back(i);
      }
    }
    if (!complete)
      plan_.warnings.emplace_back("the search stopped early, so cheaper alternatives may exist");
    if (plan_.solver == "qaoa")
      plan_.warnings.emplace_back(
          "these alternatives are the plans that QAOA met; --solver exact lists the cheapest");
  }

  const Grid& grid_;
  const StudyOptions& options_;
  const Control& control_;
  Setting setting_;
  Plan plan_;
  Objective objective_;
  GridProblem made_;
  std::map<std::vector<int>, bool> verdicts_;
};

}  // namespace

Plan solve(const Grid& grid, const StudyOptions& options, const Control& control) {
  check_solver_options(options);
  Plan plan;
  with_threads(options.threads, [&] { plan = Search(grid, options, control).run(); });
  return plan;
}

}  // namespace regrid
