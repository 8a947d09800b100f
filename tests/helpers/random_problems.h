// Small random problems, and every plan of a problem by trying all assignments.
#pragma once

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <vector>

#include "regrid/problem/feasibility.h"
#include "regrid/support/random.h"

namespace regrid::testing {

struct ProblemShape {
  int buses = 9;
  int islands = 2;
  int extra_edges = 3;    ///< Beyond a spanning tree.
  int extra_members = 1;  ///< Generators in groups, beyond one for each.
  double load_share = 0.5;
  Limits limits;
};

/// A connected grid. It often has no plan.
inline Problem random_problem(Random& random, const ProblemShape& shape = {}) {
  std::vector<Node> nodes(shape.buses);
  std::vector<int> order(shape.buses);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  for (int i = 0; i < shape.buses; ++i) {
    Node& node = nodes[order[i]];
    node.bus = order[i] + 1;
    if (i < shape.islands + shape.extra_members) {
      node.group = i < shape.islands ? i : random.below(shape.islands);
    }
    node.allowed = node.group < 0 ? all_islands(shape.islands) : only_island(node.group);
    const bool generates = node.group >= 0 || random.chance(0.15);
    const bool consumes = random.chance(shape.load_share);
    const double capacity = generates ? random.uniform(40, 120) : 0;
    const double demand = consumes ? random.uniform(5, 50) : 0;
    node.tally = {.buses = 1,
                  .generators = generates,
                  .loads = consumes,
                  .black_starts = generates && random.chance(0.7),
                  .spare_mw = capacity - demand,
                  .spare_mvar = 0.5 * capacity - random.uniform(0.1, 0.6) * demand,
                  .surplus_mw = 0.5 * capacity - demand};
  }
  // Whole numbers make ties, and zeros are the lines that carry nothing.
  const bool ties = random.chance(0.3);
  const auto weight = [&] { return ties ? 10.0 * random.below(4) : random.uniform(1, 100); };
  std::vector<Edge> edges;
  for (int v = 1; v < shape.buses; ++v) {
    edges.push_back({v, v - 1 - random.below(std::min(v, 4)), weight()});
  }
  for (int i = 0; i < shape.extra_edges; ++i) {
    edges.push_back({random.below(shape.buses), random.below(shape.buses), weight()});
  }
  return {shape.islands, nodes, edges, shape.limits};
}

/// Sizes and limits drawn so that each limit binds now and then.
inline ProblemShape random_shape(Random& random) {
  ProblemShape shape;
  shape.islands = 2 + random.below(3);
  shape.buses = 8 + random.below(shape.islands == 2 ? 5 : 3);
  shape.extra_edges = 2 + random.below(7);
  shape.extra_members = random.below(3);
  shape.load_share = random.uniform(0.3, 0.9);
  shape.limits = {.min_buses = 1 + random.below(shape.islands == 2 ? 4 : 2),
                  .min_generators = random.chance(0.1) ? 2 : 1,
                  .min_loads = random.below(shape.islands == 2 ? 3 : 2),
                  .min_black_starts = random.chance(0.15),
                  .capacity = random.chance(0.25)};
  return shape;
}

inline std::vector<Partition> all_plans(const Problem& problem) {
  std::vector<Partition> plans;
  Partition partition(problem.size());
  const auto assign = [&](const auto& self, int v) -> void {
    if (v == problem.size()) {
      if (is_feasible(problem, partition)) plans.push_back(partition);
      return;
    }
    for (int k = 0; k < problem.islands(); ++k) {
      if (!has_island(problem.node(v).allowed, k)) continue;
      partition[v] = k;
      self(self, v + 1);
    }
  };
  assign(assign, 0);
  return plans;
}

/// Nothing if there is no plan.
inline std::optional<double> least_cut(const Problem& problem) {
  std::optional<double> least;
  for (const Partition& plan : all_plans(problem)) {
    least = std::min(least.value_or(std::numeric_limits<double>::max()), cut_mw(problem, plan));
  }
  return least;
}

}  // namespace regrid::testing
