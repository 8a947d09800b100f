#include "regrid/study/free_generators.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "regrid/exact/exact.h"
#include "regrid/grid/bus_index.h"
#include "regrid/problem/feasibility.h"
#include "regrid/problem/first_plan.h"
#include "regrid/problem/reduction.h"

namespace regrid {
namespace {

/// Up to this many nodes after reduction, the exact solver decides what the router cannot.
constexpr int kSmallProblem = 60;

class Freer {
 public:
  Freer(const Grid& grid, const PowerFlow& flow, const Rules& rules, const Grouping& grouping,
        const Control& control)
      : control_(control) {
    // The problem with only each group's most certain member fixed.
    Groups cores;
    for (int k = 0; k < static_cast<int>(grouping.groups.size()); ++k) {
      const auto clarity = [&](BusId bus) { return grouping.clarity.at(bus); };
      cores.push_back({std::ranges::max(grouping.groups[k], {}, clarity)});
      for (const BusId bus : grouping.groups[k]) {
        if (bus != cores[k][0]) members_.push_back({bus, k, clarity(bus)});
      }
    }
    const GridProblem made = make_problem(grid, flow, cores, rules);
    const BusIndex index(grid);
    for (Member& member : members_) member.node = made.node_of_bus[index.find(member.bus)];
    std::ranges::stable_sort(members_, {}, [](const Member& member) { return -member.clarity; });
    problem_ = made.problem;
  }

  std::vector<BusId> run() {
    if (hold(members_)) return {};
    for (std::size_t i = members_.size(); members_.size() <= 60 && i-- > 0;) {
      std::vector<Member> others = members_;
      others.erase(others.begin() + static_cast<long>(i));
      if (hold(others)) return {members_[i].bus};
    }
    // The members that a greedy cut leaves in one piece with their group's core can all stay.
    Problem all = problem_;
    for (const Member& member : members_) {
      if (member.node >= 0 && !all.node(member.node).fixed())
        all.set_allowed(member.node, only_island(member.island));
    }
    const std::vector<int> piece = island_pieces(all, greedy_partition(all));
    std::vector<IslandSet> core(all.size());
    for (int v = 0; v < all.size(); ++v)
      core[piece[v]] |= problem_.node(v).fixed() ? problem_.node(v).allowed : 0;
    std::vector<Member> doubtful = members_;
    const auto sure =
        std::stable_partition(doubtful.begin(), doubtful.end(), [&](const Member& member) {
          return member.node < 0 || !has_island(core[piece[member.node]], member.island);
        });
    if (hold({sure, doubtful.end()})) {
      doubtful.erase(sure, doubtful.end());
    } else if (hold({})) {
      doubtful = members_;
    } else {
      return {};  // Freeing generators does not help.
    }
    restore(doubtful);
    std::ranges::sort(freed_);
    return freed_;
  }

 private:
  struct Member {
    BusId bus = 0;
    int island = 0;
    double clarity = 0;
    int node = -1;
  };

  /// Fixes these members too, if a plan is then still in sight.
  bool hold(std::span<const Member> members) {
    Problem trial = problem_;
    for (const Member& member : members) {
      if (member.node < 0 || !has_island(trial.node(member.node).allowed, member.island))
        return false;
      trial.set_allowed(member.node, only_island(member.island));
    }
    if (!is_feasible(trial, plan_)) {
      if (control_.should_stop() && !plan_.empty()) return false;
      const Reduction reduction = reduce(trial);
      if (!reduction.obstacle.empty()) return false;
      const Problem& reduced = reduction.problem;
      Partition hint = plan_.empty() ? greedy_partition(reduced) : Partition(reduced.size());
      for (std::size_t v = 0; v < plan_.size(); ++v) hint[reduction.node_of[v]] = plan_[v];
      std::optional<Partition> found = connect_islands(reduced, hint, 0, plan_.empty() ? 60 : 15);
      if (!found && reduced.size() <= kSmallProblem) {
        if (const ExactResult exact = solve_exact(reduced); !exact.plans.empty())
          found = exact.plans[0];
      }
      if (!found) return false;
      plan_ = reduction.expand(*found);
    }
    problem_ = std::move(trial);
    return true;
  }

  /// Puts back all that it can, the most certain first, by halves.
  void restore(std::span<const Member> members) {
    control_.report(fmt::format("groups: {} generators freed so far", freed_.size()));
    if (members.empty() || hold(members)) return;
    if (members.size() == 1) return freed_.push_back(members[0].bus);
    restore(members.first(members.size() / 2));
    restore(members.subspan(members.size() / 2));
  }

  const Control& control_;
  std::vector<Member> members_;
  Problem problem_;
  Partition plan_;
  std::vector<BusId> freed_;
};

}  // namespace

void free_generators(const Grid& grid, const PowerFlow& flow, const Rules& rules,
                     Grouping& grouping, const Control& control) {
  grouping.freed = Freer(grid, flow, rules, grouping, control).run();
  for (auto& group : grouping.groups) {
    std::erase_if(group,
                  [&](BusId bus) { return std::ranges::binary_search(grouping.freed, bus); });
  }
}

}  // namespace regrid
