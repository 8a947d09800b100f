#include "regrid/problem/reduction.h"

#include <gmock/gmock.h>

#include "helpers/errors.h"
#include "helpers/grids.h"
#include "helpers/random_problems.h"
#include "regrid/problem/first_plan.h"

namespace regrid::testing {
namespace {

TEST(Reduction, NeverLosesTheOptimum) {
  int solvable = 0;
  int load_bound = 0;
  for (int seed = 0; seed < 750; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = random_problem(random, random_shape(random));
    const std::optional<double> optimum = least_cut(problem);
    const Reduction reduction = reduce(problem);
    const std::optional<double> reduced =
        reduction.obstacle.empty() ? least_cut(reduction.problem) : std::nullopt;
    ASSERT_EQ(reduced.has_value(), optimum.has_value());
    if (!optimum) continue;
    ++solvable;
    ASSERT_NEAR(*reduced, *optimum, 1e-9);
    for (const Partition& plan : all_plans(reduction.problem))
      ASSERT_TRUE(is_feasible(problem, reduction.expand(plan)));
    ASSERT_EQ(all_plans(reduce(problem, Preserve::every_plan).problem).size(),
              all_plans(problem).size());
    Problem loadless = problem;
    Limits limits = problem.limits();
    limits.min_loads = 0;
    loadless.set_limits(limits);
    load_bound += *least_cut(loadless) < *optimum - 1e-9 ? 1 : 0;
  }
  EXPECT_GT(solvable, 200);
  EXPECT_GT(load_bound, 12);
}

TEST(FirstPlan, IsAPlanAndIsNearlyAlwaysFound) {
  int solvable = 0;
  int found = 0;
  for (int seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const Problem problem = random_problem(random, random_shape(random));
    const auto plan = connect_islands(problem, greedy_partition(problem));
    ASSERT_TRUE(!plan || is_feasible(problem, *plan)) << seed;
    found += plan ? 1 : 0;
    solvable += least_cut(problem) ? 1 : 0;
  }
  EXPECT_GT(found, 0.9 * solvable);
}

TEST(MakeProblem, NamesWhatIsWrongWithTheGroups) {
  const Grid grid = ring_grid();
  const PowerFlow flow = solve_power_flow(grid);
  for (const auto& [groups, cause] :
       std::vector<std::pair<Groups, std::string>>{{{{1}, {99}}, "group 2: bus 99 is not in ring"},
                                                   {{{1, 2}, {2}}, "bus 2 is in two groups"},
                                                   {{{1}, {4}}, "bus 4 has no generator"},
                                                   {{{1, 2}}, "got 1"}}) {
    EXPECT_THAT(error_of([&, given = groups] { make_problem(grid, flow, given); }),
                ::testing::HasSubstr(cause));
  }
}

TEST(MakeProblem, AddsUpParallelBranchesInEitherDirection) {
  Grid grid = ring_grid();
  std::swap(grid.branches.emplace_back(Branch(grid.branches[0])).from, grid.branches.back().to);
  const PowerFlow flow = solve_power_flow(grid);
  const Problem problem = make_problem(grid, flow, {{1}, {2}}).problem;
  EXPECT_EQ(problem.edges().size(), 7);
  EXPECT_NEAR(problem.edges()[0].mw, 2 * flow.branches[0].mw(), 1e-9);
}

}  // namespace
}  // namespace regrid::testing
