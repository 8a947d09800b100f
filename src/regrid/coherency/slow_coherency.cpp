// Chow's grouping: Gaussian elimination with complete pivoting on the slow mode shapes picks the
// most independent buses as references. Every other bus's motion is a blend of theirs, and it
// joins the reference that weighs most in the blend.
#include "regrid/coherency/slow_coherency.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "regrid/coherency/modes.h"
#include "regrid/grid/topology.h"
#include "regrid/support/error.h"

namespace regrid {
namespace {

constexpr int kModesShown = 10;

/// Column operations, until each column is 1 at its reference row and 0 at the other references.
void blend_of_references(std::vector<std::vector<double>>& columns) {
  for (std::size_t done = 0; done < columns.size(); ++done) {
    const auto size = [](double value) { return std::abs(value); };
    const auto peak = [&](const std::vector<double>& column) {
      return size(std::ranges::max(column, {}, size));
    };
    std::swap(columns[done], *std::ranges::max_element(columns.begin() + static_cast<long>(done),
                                                       columns.end(), {}, peak));
    std::vector<double>& pivots = columns[done];
    const auto row = std::ranges::max_element(pivots, {}, size) - pivots.begin();
    const double pivot = pivots[row];
    if (std::abs(pivot) < 1e-9)
      throw InputError(
          fmt::format("the slow modes tell only {} groups apart; ask for fewer islands", done));
    for (double& value : pivots) value /= pivot;
    for (std::vector<double>& column : columns) {
      const double factor = &column == &pivots ? 0 : column[row];
      for (std::size_t i = 0; i < column.size(); ++i) column[i] -= factor * pivots[i];
    }
  }
}

void keep_heaviest_part(const Grid& grid, std::vector<Machine>& machines) {
  const std::vector<int> parts = connected_parts(grid);
  const auto part = [&](const Machine& machine) {
    return parts[grid.generators[machine.generator].bus];
  };
  std::vector<double> energy(parts.size());
  for (const Machine& machine : machines)
    energy[part(machine)] += machine.inertia_s * machine.base_mva;
  const auto heaviest = std::ranges::max_element(energy) - energy.begin();
  std::erase_if(machines, [&](const Machine& machine) {
    return machine.inertia_s <= 0 || part(machine) != heaviest;
  });
}

}  // namespace

Grouping slow_coherency(const Grid& grid, const PowerFlow& flow, std::vector<Machine> machines,
                        double frequency_hz, int islands) {
  keep_heaviest_part(grid, machines);
  std::map<BusId, std::vector<int>> plants;
  for (std::size_t m = 0; m < machines.size(); ++m) {
    plants[grid.buses[grid.generators[machines[m].generator].bus].id].push_back(
        static_cast<int>(m));
  }
  const int count = static_cast<int>(plants.size());
  if (count < std::max(islands, 2)) {
    throw InputError(
        fmt::format("{} islands need as many buses with rotating machines, and {} has {}",
                    std::max(islands, 2), grid.name, count));
  }
  const std::vector<Mode> modes = slowest_modes(
      grid, flow, machines, frequency_hz,
      std::min(std::max(islands, kModesShown) + 1, static_cast<int>(machines.size())));
  Grouping result{.source = "slow coherency", .suggested_islands = 2};
  double widest = 0;
  for (int i = 1; i < static_cast<int>(modes.size()); ++i) {
    result.modes_hz.push_back(modes[i].hz);
    if (i < 2 || i >= count || i > kModesShown || modes[i].hz / modes[i - 1].hz <= widest) continue;
    widest = modes[i].hz / modes[i - 1].hz;
    result.suggested_islands = i;
  }

  std::vector<std::vector<double>> blend(islands > 0 ? islands : result.suggested_islands);
  for (std::size_t k = 0; k < blend.size(); ++k) {
    for (const auto& [bus, members] : plants) {
      double momentum = 0;
      double inertia = 0;
      for (const int m : members) {
        inertia += machines[m].inertia_s * machines[m].base_mva;
        momentum += machines[m].inertia_s * machines[m].base_mva * modes[k].shape[m];
      }
      blend[k].push_back(momentum / inertia);
    }
  }
  blend_of_references(blend);
  result.groups.resize(blend.size());
  std::size_t row = 0;
  for (const auto& plant : plants) {
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t k = 0; k < blend.size(); ++k) ranked.emplace_back(-blend[k][row], k);
    std::ranges::sort(ranked);
    result.groups[ranked[0].second].push_back(plant.first);
    result.clarity[plant.first] = std::min(ranked[1].first - ranked[0].first, 1.0);
    ++row;
  }
  put_in_order(result.groups);
  return result;
}

}  // namespace regrid
