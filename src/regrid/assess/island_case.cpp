#include "regrid/assess/island_case.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace regrid {

IslandCase::IslandCase(const Grid& whole, const PowerFlow& intact, const std::vector<int>& members,
                       const std::vector<bool>& opened)
    : grid{.name = whole.name, .base_mva = whole.base_mva, .frequency_hz = whole.frequency_hz},
      buses(members) {
  const bool ac = intact.model == FlowModel::ac;
  std::vector<int> local(whole.buses.size(), -1);
  for (const int i : members) {
    local[i] = static_cast<int>(grid.buses.size());
    Bus& bus = grid.buses.emplace_back(whole.buses[i]);
    bus.voltage_pu = intact.voltage_pu[i];
    bus.angle_deg = intact.angle_deg[i];
    voltage_excess.push_back(ac ? std::max({0.0, bus.voltage_pu - bus.max_voltage_pu,
                                            bus.min_voltage_pu - bus.voltage_pu})
                                : 0);
  }
  for (int i = 0; i < static_cast<int>(whole.branches.size()); ++i) {
    const Branch& branch = whole.branches[i];
    if (!whole.is_live(branch)) continue;
    if (opened[i]) {
      export_mw += (local[branch.from] >= 0 ? intact.branches[i].from_mw : 0) +
                   (local[branch.to] >= 0 ? intact.branches[i].to_mw : 0);
    } else if (local[branch.from] >= 0) {
      branches.push_back(i);
      Branch& kept = grid.branches.emplace_back(branch);
      kept.from = local[branch.from];
      kept.to = local[branch.to];
      loading_excess.push_back(std::max(0.0, apparent_mva(intact.branches[i]) - branch.rating_mva));
    }
  }
  for (int g = 0; g < static_cast<int>(whole.generators.size()); ++g) {
    if (!whole.is_live(whole.generators[g]) || local[whole.generators[g].bus] < 0) continue;
    generators.push_back(g);
    Generator& unit = grid.generators.emplace_back(whole.generators[g]);
    unit.bus = local[unit.bus];
    unit.mw = intact.generator_mw[g];
    unit.min_mw = std::min(unit.min_mw, unit.max_mw);
    unit.min_mvar = std::min(unit.min_mvar, unit.max_mvar);
    if (ac) unit.mvar = intact.generator_mvar[g];
  }
  for (const Injection& injection : whole.injections) {
    if (local[injection.bus] >= 0)
      grid.injections.push_back({local[injection.bus], injection.mw, injection.mvar});
  }
}

double IslandCase::demand_mw() const {
  double output = 0;
  for (const Generator& unit : grid.generators) output += unit.mw;
  return output - export_mw;
}

void rebalance(Grid& grid, double mw) {
  for (Generator& unit : grid.generators) {
    const double within = unit.in_service ? std::clamp(unit.mw, unit.min_mw, unit.max_mw) : 0;
    mw -= unit.mw - within;
    unit.mw = within;
  }
  const auto room = [&](const Generator& unit) {
    return unit.in_service ? std::min(mw > 0 ? unit.mw - unit.min_mw : unit.max_mw - unit.mw,
                                      1e3 * std::abs(mw))
                           : 0;
  };
  double total = 0;
  for (const Generator& unit : grid.generators) total += room(unit);
  for (Generator& unit : grid.generators)
    unit.mw -= total > 0 ? std::clamp(mw / total, -1.0, 1.0) * room(unit) : 0;
}

std::vector<AcBus> island_buses(const Grid& grid) {
  std::vector<AcBus> buses = ac_buses(grid);
  double total = 0;
  for (const Generator& unit : grid.generators) {
    if (!unit.in_service) continue;
    buses[unit.bus].share += slack_weight(unit);
    total += slack_weight(unit);
  }
  const auto largest = std::ranges::max_element(
      buses, {}, [](const AcBus& bus) { return std::pair(bus.regulates, bus.share); });
  largest->holds_angle = largest->holds_voltage = true;
  if (!std::exchange(largest->regulates, true)) largest->set_point = largest->voltage;
  for (AcBus& bus : buses) {
    bus.balancer = static_cast<int>(largest - buses.begin());
    bus.share /= total;
  }
  return buses;
}

bool stays_near(const std::vector<AcBus>& before, const std::vector<AcBus>& after) {
  return std::ranges::equal(
      before, after, [](const AcBus& a, const AcBus& b) { return a.voltage - b.voltage < 0.2; });
}

bool solve_by_steps(Newton& newton, std::vector<AcBus>& buses) {
  const std::vector<Complex> lacking = newton.mismatches(buses);
  std::vector<AcBus> reached = buses;
  double left = 1;
  for (double step = 1; left > 0;) {
    std::vector<AcBus> trial = reached;
    const double next = std::max(left - step, 0.0);
    for (std::size_t i = 0; i < buses.size(); ++i)
      trial[i].power = buses[i].power - next * lacking[i];
    if (newton.solve(trial, 12).converged) {
      reached = std::move(trial);
      left = next;
    } else if ((step = (left - next) / 3) < 0.03) {
      return false;
    }
  }
  buses = std::move(reached);
  return true;
}

Condition condition_of(const IslandCase& island, const PowerFlow& flow) {
  Condition condition{.lowest_voltage_pu = kUnlimited};
  for (std::size_t i = 0; i < island.buses.size(); ++i) {
    const Bus& bus = island.grid.buses[i];
    if (bus.star_point) continue;
    const double v = flow.voltage_pu[i];
    condition.lowest_voltage_pu = std::min(condition.lowest_voltage_pu, v);
    condition.highest_voltage_pu = std::max(condition.highest_voltage_pu, v);
    const double limit =
        v > bus.max_voltage_pu ? bus.max_voltage_pu : std::max(v, bus.min_voltage_pu);
    if (std::abs(v - limit) <= kVoltageTolerance) continue;
    const double had = (bus.voltage_pu > limit) == (v > limit) ? island.voltage_excess[i] : 0;
    condition.violations.push_back({Violation::Kind::voltage, island.buses[i], v, limit,
                                    had > 0 && std::abs(v - limit) <= had + kInheritedGrace});
  }
  for (std::size_t i = 0; i < island.branches.size(); ++i) {
    const double rating = island.grid.branches[i].rating_mva;
    const double mva = apparent_mva(flow.branches[i]);
    condition.highest_loading = std::max(condition.highest_loading, mva / rating);
    if (mva <= rating + kPowerTolerance) continue;
    const double had = island.loading_excess[i];
    condition.violations.push_back({Violation::Kind::loading, island.branches[i], mva, rating,
                                    had > 0 && mva <= rating * (1 + kInheritedGrace) + had});
  }
  return condition;
}

}  // namespace regrid
