// Between a grid's tables and Newton's equations.
#include <algorithm>
#include <cmath>

#include "regrid/powerflow/newton.h"

namespace regrid {
namespace {

/// Generators on a bus stand at the same point of their ranges, and share alike what is beyond.
void share_reactive_output(const Grid& grid, const std::vector<AcBus>& buses, PowerFlow& flow) {
  struct Plant {
    double least = 0;
    double range = 0;
    int units = 0;
  };
  const auto limits = [&](const Generator& unit) {
    const double far = std::abs(buses[unit.bus].reactive) * grid.base_mva + 1e4;
    return std::pair(std::clamp(unit.min_mvar, -far, far), std::clamp(unit.max_mvar, -far, far));
  };
  std::vector<Plant> plants(buses.size());
  for (const Generator& unit : grid.generators) {
    if (!grid.is_live(unit)) continue;
    const auto [least, most] = limits(unit);
    plants[unit.bus].least += least;
    plants[unit.bus].range += most - least;
    ++plants[unit.bus].units;
  }
  for (std::size_t g = 0; g < grid.generators.size(); ++g) {
    const Generator& unit = grid.generators[g];
    if (!grid.is_live(unit) || !buses[unit.bus].live) continue;
    const Plant& plant = plants[unit.bus];
    const auto [least, most] = limits(unit);
    const double part = plant.range > 1e-9 ? (most - least) / plant.range : 1.0 / plant.units;
    flow.generator_mvar[g] =
        !buses[unit.bus].regulates
            ? unit.mvar
            : least + part * (buses[unit.bus].reactive * grid.base_mva - plant.least);
  }
}

}  // namespace

std::vector<AcBus> ac_buses(const Grid& grid) {
  std::vector<AcBus> buses;
  buses.reserve(grid.buses.size());
  const double per_unit = 1 / grid.base_mva;
  for (const Bus& bus : grid.buses) {
    const Complex current(bus.current_load_mw, bus.current_load_mvar);
    const Complex admittance(bus.admittance_load_mw, bus.admittance_load_mvar);
    buses.push_back(
        {.live = bus.in_service(),
         .power = (current + admittance - Complex(bus.load_mw, bus.load_mvar)) * per_unit,
         .current_load = current * per_unit,
         .admittance_load = admittance * per_unit,
         .voltage = bus.voltage_pu > 0 ? bus.voltage_pu : 1,
         .angle = bus.angle_deg * kRadiansPerDegree});
  }
  for (const Injection& injection : grid.injections) {
    buses[injection.bus].power += Complex(injection.mw, injection.mvar) * per_unit;
  }
  for (const Generator& unit : grid.generators) {
    if (!grid.is_live(unit)) continue;
    AcBus& bus = buses[unit.bus];
    bus.power += unit.mw * per_unit;
    bus.reactive += unit.mvar * per_unit;
    bus.min_reactive += unit.min_mvar * per_unit;
    bus.max_reactive += unit.max_mvar * per_unit;
    bus.set_point = unit.voltage_pu;
    if (grid.buses[unit.bus].type == BusType::pq) continue;
    bus.holds_voltage = bus.regulates = true;
    bus.voltage = unit.voltage_pu;
  }
  return buses;
}

PowerFlow read_solution(const Grid& grid, const std::vector<AcBus>& buses,
                        const Newton::Outcome& outcome) {
  PowerFlow flow{.converged = outcome.converged,
                 .iterations = outcome.iterations,
                 .worst_bus = outcome.worst_bus,
                 .worst_mismatch_mva = outcome.worst_mismatch * grid.base_mva};
  flow.voltage_pu.resize(buses.size());
  flow.angle_deg.resize(buses.size());
  flow.generator_mw.resize(grid.generators.size());
  flow.generator_mvar.resize(grid.generators.size());
  flow.branches.resize(grid.branches.size());
  if (!outcome.converged) return flow;

  std::vector<Complex> phasor(buses.size());
  for (std::size_t i = 0; i < buses.size(); ++i) {
    if (!buses[i].live) continue;
    flow.voltage_pu[i] = buses[i].voltage;
    flow.angle_deg[i] = buses[i].angle / kRadiansPerDegree;
    phasor[i] = std::polar(buses[i].voltage, buses[i].angle);
  }
  for (std::size_t i = 0; i < grid.branches.size(); ++i) {
    const Branch& branch = grid.branches[i];
    if (!grid.is_live(branch)) continue;
    const BranchAdmittance y = branch_admittance(branch);
    const Complex from = phasor[branch.from];
    const Complex to = phasor[branch.to];
    const Complex sent = from * std::conj(y.from_from * from + y.from_to * to) * grid.base_mva;
    const Complex back = to * std::conj(y.to_from * from + y.to_to * to) * grid.base_mva;
    flow.branches[i] = {sent.real(), sent.imag(), back.real(), back.imag()};
  }
  share_active_output(grid, buses, flow);
  share_reactive_output(grid, buses, flow);
  return flow;
}

double slack_weight(const Generator& unit) {
  return std::isfinite(unit.max_mw) ? std::max(unit.max_mw, 1e-9) : std::max(unit.mw, 100.0);
}

void share_active_output(const Grid& grid, const std::vector<AcBus>& buses, PowerFlow& flow) {
  std::vector<double> weights(buses.size());
  for (const Generator& unit : grid.generators)
    weights[unit.bus] += grid.is_live(unit) ? slack_weight(unit) : 0;
  for (std::size_t g = 0; g < grid.generators.size(); ++g) {
    const Generator& unit = grid.generators[g];
    const AcBus& bus = buses[unit.bus];
    if (!grid.is_live(unit) || !bus.live) continue;
    const double slack_mw =
        bus.share == 0 ? 0 : bus.share * buses[bus.balancer].slack * grid.base_mva;
    flow.generator_mw[g] = unit.mw + slack_mw * slack_weight(unit) / weights[unit.bus];
  }
}

}  // namespace regrid
