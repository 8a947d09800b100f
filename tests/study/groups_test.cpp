#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numbers>

#include "helpers/files.h"
#include "helpers/grids.h"
#include "regrid/study/free_generators.h"
#include "regrid/study/study.h"

namespace regrid::testing {
namespace {

/// Idle machines in a row, a reactance of 0.1 apart.
Grid chain_of_machines(int count) {
  Grid grid;
  for (int i = 0; i < count; ++i) {
    grid.buses.push_back({i + 1, i == 0 ? BusType::reference : BusType::pv});
    grid.generators.push_back({.bus = i});
    if (i > 0) grid.branches.push_back({i - 1, i, 0, 0.1});
  }
  return grid;
}

TEST(SlowCoherency, AChainHasTheModesOfAString) {
  for (const auto& [count, hz] : {std::pair(6, 50.0), {120, 60.0}}) {  // Padded, and not.
    StudyOptions options{.islands = 2, .frequency_hz = hz, .rules = {.min_loads = 0}};
    for (int i = 0; i < count; ++i) options.machines.push_back({i, 200, 3, 0.4});
    const Grouping found = find_groups(chain_of_machines(count), options);
    for (int m = 1; m <= 3; ++m) {
      const double network = 4 / 0.1 * std::pow(std::sin(m * std::numbers::pi / (2 * count)), 2);
      const double stiffness = 1 / (0.2 + 1 / network);
      EXPECT_NEAR(found.modes_hz[m - 1],
                  std::sqrt(stiffness * std::numbers::pi * hz / 6) / (2 * std::numbers::pi), 1e-6);
    }
    EXPECT_EQ(found.groups[0].size(), count / 2);
    EXPECT_EQ(found.groups[0].back(), count / 2);
    EXPECT_GT(found.clarity.at(1), found.clarity.at(count / 2));
  }
}

TEST(SlowCoherency, WeakTiesSuggestTheNumberOfIslands) {
  Grid grid = chain_of_machines(9);
  grid.branches[2].x = grid.branches[5].x = 30;
  for (Generator& unit : grid.generators) unit.max_mw = 100;
  EXPECT_EQ(find_groups(grid, {.machines = {{0, 110, 4, 0.3}}, .rules = {.min_loads = 0}}).groups,
            (Groups{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}));
}

TEST(FreeGenerators, FreesTheLeastCertainOneThatIsEnough) {
  const Grid grid = chain_of_machines(6);
  Grouping grouping{.groups = {{1, 2, 4}, {3, 5, 6}},
                    .clarity = {{1, 1}, {2, 0.1}, {3, 0.6}, {4, 0.4}, {5, 0.2}, {6, 1}}};
  free_generators(grid, solve_power_flow(grid), {.min_loads = 0}, grouping, {});
  EXPECT_EQ(grouping.freed, std::vector<BusId>{4});
  EXPECT_EQ(grouping.groups[0], (std::vector<BusId>{1, 2}));
}

TEST(FreeGenerators, KeepsAllThatCanStay) {
  const Grid grid = chain_of_machines(80);
  Grouping grouping{.groups = {{}, {}}};
  for (BusId bus = 1; bus <= 80; ++bus) {
    const bool stray = bus == 10 || bus == 25 || bus == 70;
    grouping.groups[(bus > 40) != stray ? 1 : 0].push_back(bus);
    grouping.clarity[bus] = stray ? 0.1 : 0.9;
  }
  free_generators(grid, solve_power_flow(grid), {.min_loads = 0}, grouping, {});
  EXPECT_EQ(grouping.freed, (std::vector<BusId>{10, 25, 70}));
}

TEST(Recordings, GroupTracesThatSwingTogetherThroughWraps) {
  std::string csv = "Time (s);Gen 1;bus 2 angle;3\n";
  for (int t = 0; t < 100; ++t) {
    const double swing = 20 * std::sin(t / 8.0);
    csv += fmt::format("{};{:.4f};{:.4f};{:.4f}\n", t, 10 + swing, std::remainder(175 - swing, 360),
                       40 - 0.9 * swing);
  }
  const ScratchFolder folder;
  const Grouping found = find_groups(ring_grid(), {.recordings = folder.write("angles.csv", csv)});
  EXPECT_EQ(found.groups, (Groups{{1}, {2, 3}}));
  EXPECT_EQ(found.source, "recordings");
}

}  // namespace
}  // namespace regrid::testing
