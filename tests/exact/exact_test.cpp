#include "regrid/exact/exact.h"

#include <gmock/gmock.h>

#include <set>

#include "helpers/random_problems.h"
#include "regrid/exact/regional_search.h"

namespace regrid::testing {
namespace {

void expect_brute_force(const ExactOptions& options, int seeds) {
  int solvable = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = random_problem(random, random_shape(random));
    std::vector<double> values;
    for (const Partition& plan : all_plans(problem)) {
      if (!options.passes || options.passes(plan))
        values.push_back(options.objective.of(problem, plan));
    }
    std::ranges::sort(values);
    values.resize(std::min<std::size_t>(values.size(), options.plans));
    const ExactResult result = solve_exact(problem, options);
    ASSERT_TRUE(result.proven);
    ASSERT_EQ(result.plans.size(), values.size());
    ASSERT_EQ(result.obstacle.empty(), !values.empty());
    ASSERT_EQ(std::set(result.plans.begin(), result.plans.end()).size(), values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      ASSERT_TRUE(is_feasible(problem, result.plans[i]));
      ASSERT_NEAR(options.objective.of(problem, result.plans[i]), values[i], 1e-4);
    }
    solvable += values.empty() ? 0 : 1;
  }
  EXPECT_GT(solvable, seeds / 5);
  EXPECT_LT(solvable, seeds);
}

TEST(Exact, LeastCutUnderEveryLimit) { expect_brute_force({}, 1200); }
TEST(Exact, Imbalance) { expect_brute_force({{0, 1}}, 400); }
TEST(Exact, MixedObjective) { expect_brute_force({{0.6, 0.4}}, 400); }
TEST(Exact, Alternatives) { expect_brute_force({.plans = 4}, 400); }
TEST(Exact, AFurtherTest) {
  expect_brute_force(
      {.passes = [](const Partition& plan) { return (plan[1] + plan[4] + plan[6]) % 2 == 0; }},
      400);
}

/// A square mesh with generators strewn over it, so that connecting the groups costs.
Problem strewn_mesh(int side, int islands, int members, std::uint64_t seed) {
  Random random(seed);
  std::vector<Node> nodes(static_cast<std::size_t>(side) * side,
                          Node{{1, 1, 1}, all_islands(islands)});
  std::vector<int> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  for (int i = 0; i < members; ++i) nodes[order[i]].allowed = only_island(i % islands);
  std::vector<Edge> edges;
  for (int v = 0; v < side * side; ++v) {
    if (v % side > 0) edges.push_back({v, v - 1, std::pow(100, random.uniform())});
    if (v >= side) edges.push_back({v, v - side, std::pow(100, random.uniform())});
  }
  return {islands, nodes, edges, {1, 0, 0}};
}

TEST(Exact, RegionsAgreeWithTheWholeModelWhereConnectivityBinds) {
  int solvable = 0;
  for (int seed = 0; seed < 40; ++seed) {
    const Problem problem = strewn_mesh(5, 2 + seed % 2, 6, seed);
    const RegionalResult regional = search_regions(problem, {}, [](const RegionalResult&) {});
    // Asking for two plans sends the search through the whole model.
    const ExactResult whole = solve_exact(problem, {.plans = 2});
    ASSERT_EQ(regional.obstacle.empty(), !whole.plans.empty()) << seed;
    if (whole.plans.empty()) continue;
    ++solvable;
    ASSERT_TRUE(is_feasible(problem, regional.partition)) << seed;
    EXPECT_NEAR(cut_mw(problem, regional.partition), cut_mw(problem, whole.plans[0]), 1e-5) << seed;
    EXPECT_NEAR(regional.bound, cut_mw(problem, whole.plans[0]), 1e-5) << seed;
  }
  EXPECT_GT(solvable, 12);
}

TEST(Exact, WhenStoppedItReturnsAPlanAndATrueBound) {
  int unproven = 0;
  for (int seed = 0; seed < 6; ++seed) {
    const Problem problem = strewn_mesh(7, 2, 6, seed);
    const ExactResult whole = solve_exact(problem);
    for (const int patience : {0, 5, 50}) {
      int polls = 0;
      const ExactResult result =
          solve_exact(problem, {}, {nullptr, [&] { return polls++ >= patience; }});
      if (result.plans.empty()) continue;
      EXPECT_TRUE(is_feasible(problem, result.plans[0]));
      EXPECT_LE(result.lower_bound, cut_mw(problem, whole.plans.at(0)) + 1e-6);
      unproven += result.proven ? 0 : 1;
    }
  }
  EXPECT_GT(unproven, 3);
}

}  // namespace
}  // namespace regrid::testing
