#include "regrid/powerflow/power_flow.h"

#include <fmt/core.h>

#include <algorithm>

#include "regrid/grid/topology.h"
#include "regrid/powerflow/dc_flow.h"
#include "regrid/powerflow/newton.h"

namespace regrid {
namespace {

/// One warning for all the buses that share a cause.
void warn_of_buses(const Grid& grid, const std::vector<int>& buses, const char* what,
                   std::vector<std::string>& warnings) {
  if (buses.empty()) return;
  std::string list;
  for (std::size_t i = 0; i < std::min<std::size_t>(buses.size(), 5); ++i) {
    list += fmt::format("{}{}", i == 0 ? "" : ", ", grid.buses[buses[i]].id);
  }
  if (buses.size() > 5) list += fmt::format(" and {} more", buses.size() - 5);
  warnings.push_back(fmt::format("{}: bus {}", what, list));
}

/// Gives each connected part its slack, or switches it off if nothing generates there.
std::vector<std::string> choose_slacks(const Grid& grid, bool distributed,
                                       std::vector<AcBus>& buses) {
  const int count = static_cast<int>(buses.size());
  const std::vector<int> part = connected_parts(grid);
  std::vector<double> weight(count);
  std::vector<int> disagreeing;
  for (const Generator& unit : grid.generators) {
    if (!grid.is_live(unit)) continue;
    weight[unit.bus] += slack_weight(unit);
    if (buses[unit.bus].regulates && std::abs(unit.voltage_pu - buses[unit.bus].set_point) > 1e-6) {
      disagreeing.push_back(unit.bus);
    }
  }
  const auto is_reference = [&](int i) {
    return weight[i] > 0 && grid.buses[i].type == BusType::reference;
  };
  std::vector<int> slack(count, -1);
  std::vector<double> part_weight(count);
  for (int i = 0; i < count; ++i) {
    if (weight[i] == 0) continue;
    int& best = slack[part[i]];
    part_weight[part[i]] += weight[i];
    if (best < 0 || (!is_reference(best) && (is_reference(i) || weight[i] > weight[best])))
      best = i;
  }
  std::vector<int> dark;
  std::vector<int> chosen;
  std::vector<int> further;
  for (int i = 0; i < count; ++i) {
    AcBus& bus = buses[i];
    if (!bus.live) continue;
    bus.balancer = slack[part[i]];
    bus.live = bus.balancer >= 0;
    if (!bus.live) dark.push_back(i);
    if (bus.balancer == i && !is_reference(i)) chosen.push_back(i);
    if (bus.balancer != i && is_reference(i) && !distributed) further.push_back(bus.balancer = i);
    if (bus.balancer == i) {
      bus.holds_angle = bus.holds_voltage = bus.regulates = true;
      bus.voltage = bus.set_point;
    }
    bus.share = distributed && bus.live ? weight[i] / part_weight[part[i]]
                : bus.holds_angle       ? 1
                                        : 0;
  }
  std::vector<std::string> warnings;
  warn_of_buses(grid, dark, "no generator reaches these, so they carry no power", warnings);
  warn_of_buses(grid, chosen,
                "a part has no reference bus with a generator, so its largest plant balances it",
                warnings);
  warn_of_buses(grid, further, "a part has a further reference bus, which also holds its angle",
                warnings);
  warn_of_buses(grid, disagreeing,
                "generators on one bus differ in their set-points, and the last one holds",
                warnings);
  return warnings;
}

}  // namespace

PowerFlow solve_power_flow(const Grid& grid, const FlowOptions& options) {
  std::vector<AcBus> buses = ac_buses(grid);
  std::vector<std::string> warnings = choose_slacks(grid, options.distributed_slack, buses);
  PowerFlow flow;
  if (options.model == FlowModel::dc) {
    flow = solve_dc(grid, buses);
  } else {
    Newton newton(grid);
    const auto solve = [&](std::vector<AcBus> from) {
      const Newton::Outcome outcome =
          options.reactive_limits ? newton.solve_within_reactive_limits(from) : newton.solve(from);
      return read_solution(grid, from, outcome);
    };
    flow = solve(buses);
    // The stored voltages may be a poor start; the DC angles are a fair one.
    if (const PowerFlow dc = flow.converged ? PowerFlow() : solve_dc(grid, buses); dc.converged) {
      for (std::size_t i = 0; i < buses.size(); ++i) {
        buses[i].angle = dc.angle_deg[i] * kRadiansPerDegree;
        if (!buses[i].holds_voltage) buses[i].voltage = 1;
      }
      if (PowerFlow second = solve(buses); second.converged) flow = std::move(second);
    }
  }
  flow.warnings = std::move(warnings);
  return flow;
}

std::string explain_divergence(const Grid& grid, const PowerFlow& flow,
                               const FlowOptions& options) {
  if (flow.model == FlowModel::dc) {
    return grid.name +
           ": the DC power flow has no solution; some branch reactances cancel each other";
  }
  return fmt::format(
      "{}: the AC power flow did not converge. The worst mismatch is {:.4g} MVA, at bus {}. "
      "Try {}--flow dc",
      grid.name, flow.worst_mismatch_mva, grid.buses[flow.worst_bus].id,
      options.distributed_slack
          ? ""
          : "--distributed-slack, which shares the imbalance among all generators, or ");
}

}  // namespace regrid
