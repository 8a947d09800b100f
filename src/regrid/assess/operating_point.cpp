#include "regrid/assess/operating_point.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace regrid {
namespace {

/// Trips units until the minimum outputs fit the demand: where it can, one that is enough alone,
/// and that leaves enough capacity.
void trip_for_balance(Grid& grid, double demand_mw) {
  while (std::ranges::count(grid.generators, true, &Generator::in_service) > 1) {
    double excess = -demand_mw;
    double spare = -demand_mw;
    for (const Generator& unit : grid.generators) {
      excess += unit.in_service ? unit.min_mw : 0;
      spare += unit.in_service ? std::min(unit.max_mw, 1e9) : 0;
    }
    Generator& chosen = *std::ranges::min_element(grid.generators, {}, [&](const Generator& unit) {
      return std::tuple(!unit.in_service || unit.min_mw <= 0, unit.max_mw > spare,
                        unit.min_mw < excess, std::abs(unit.min_mw - excess));
    });
    if (excess <= 0 || !chosen.in_service || chosen.min_mw <= 0) return;
    chosen.in_service = false;
  }
}

/// Units with room both ways share the slack.
double slack_room(const Generator& unit) {
  if (!unit.in_service) return 0;
  return std::clamp(std::min(unit.mw - unit.min_mw, unit.max_mw - unit.mw), 0.0, 1e4) +
         1e-9 * slack_weight(unit);
}

void keep_load(Bus& bus, const Bus& whole, double mw) {
  const double shunt = bus.shunt_mvar;
  bus = whole;
  bus.shunt_mvar = shunt;
  if (mw < whole.load_mw - 1e-6) bus.scale_load(std::max(mw / whole.load_mw, 0.0));
}

}  // namespace

OperatingPoint::OperatingPoint(const IslandCase& island, Newton& newton)
    : island_(&island), newton_(&newton), grid_(island.grid) {
  trip_for_balance(grid_, island.demand_mw());
  rebalance(grid_, island.export_mw);
  const std::vector<AcBus> intact = buses_ = island_buses(grid_);
  if (newton.solve_within_reactive_limits(buses_, 8).converged && stays_near(intact, buses_) &&
      !sags(intact, 0.1))
    return;
  buses_ = intact;
  borrow();
}

void OperatingPoint::take_in_slack() {
  std::vector<double> room(buses_.size());
  for (const Generator& unit : grid_.generators) room[unit.bus] += slack_room(unit);
  for (Generator& unit : grid_.generators) {
    const AcBus& bus = buses_[unit.bus];
    if (unit.in_service)
      unit.mw += bus.share * buses_[bus.balancer].slack * grid_.base_mva * slack_room(unit) /
                 room[unit.bus];
  }
  specify();
}

void OperatingPoint::trip(int generator) {
  grid_.generators[generator].in_service = false;
  grid_.generators[generator].mw = 0;
  const std::vector<AcBus> before = std::exchange(buses_, island_buses(grid_));
  for (std::size_t i = 0; i < before.size(); ++i) {
    AcBus& bus = buses_[i];
    bus.voltage = before[i].voltage;
    bus.angle = before[i].angle;
    bus.admittance_load += switched_shunt(i);
    if (!bus.regulates) continue;
    bus.reactive = before[i].reactive;
    bus.set_point = before[i].set_point;
    bus.holds_voltage = before[i].holds_voltage || bus.holds_angle;
  }
  borrow();
}

void OperatingPoint::switch_off_shunt(int bus) {
  grid_.buses[bus].shunt_mvar = 0;
  lent_.clear();
  specify();
  borrow();
}

std::optional<OperatingPoint> OperatingPoint::after(const CorrectionStep& step, double part,
                                                    bool hold_all) const {
  OperatingPoint next = *this;
  for (Complex& loan : next.lent_) loan *= 1 - part;
  if (part == 1) next.lent_.clear();
  for (std::size_t g = 0; g < step.generator_mw.size(); ++g)
    next.grid_.generators[g].mw += part * step.generator_mw[g];
  for (std::size_t i = 0; i < buses_.size(); ++i) {
    if (step.shed_mw[i] != 0)
      keep_load(next.grid_.buses[i], island_->grid.buses[i],
                grid_.buses[i].load_mw - part * step.shed_mw[i]);
    AcBus& bus = next.buses_[i];
    if (!bus.holds_angle) bus.angle += part * step.response[i].active;
    bus.voltage += part * (bus.holds_voltage ? step.held_voltage[i] : step.response[i].reactive);
    bus.reactive += part * step.reactive[i];
    bus.holds_voltage |= step.reactive[i] != 0;
    // A bus at its limit is told to stay there, as the step assumed.
    const bool at_top = bus.reactive >= bus.max_reactive;
    if (bus.holds_voltage || (bus.regulates && at_top == (bus.voltage > bus.set_point)))
      bus.set_point = bus.voltage;
  }
  next.specify();

  const std::vector<AcBus> foreseen = next.buses_;
  const auto sound = [&](const Newton::Outcome& outcome) {
    return outcome.converged && stays_near(buses_, next.buses_) && !next.sags(foreseen, 0.04);
  };
  if (sound(newton_->solve_within_reactive_limits(next.buses_, 10))) return next;
  next.buses_ = foreseen;
  for (AcBus& bus : next.buses_) {
    if (hold_all && bus.regulates) bus.holds_voltage = true, bus.set_point = bus.voltage;
  }
  if (sound(newton_->solve(next.buses_, 10))) return next;
  return std::nullopt;
}

/// Writes the grid's dispatch and load, and the loan, into the equations.
void OperatingPoint::specify() {
  const std::vector<AcBus> fresh = ac_buses(grid_);
  for (std::size_t i = 0; i < fresh.size(); ++i) {
    AcBus& bus = buses_[i];
    bus.power = fresh[i].power + (lent_.empty() ? 0.0 : lent_[i]);
    bus.current_load = fresh[i].current_load;
    bus.admittance_load = fresh[i].admittance_load + switched_shunt(i);
    bus.share = bus.slack = 0;
  }
  double total = 0;
  for (const Generator& unit : grid_.generators) total += slack_room(unit);
  for (const Generator& unit : grid_.generators) buses_[unit.bus].share += slack_room(unit) / total;
}

/// Makes the present state a solution by lending each bus what it lacks.
void OperatingPoint::borrow() {
  for (AcBus& bus : buses_) {
    if (!bus.holds_voltage || bus.holds_angle ||
        (bus.reactive >= bus.min_reactive && bus.reactive <= bus.max_reactive))
      continue;
    bus.reactive = std::clamp(bus.reactive, bus.min_reactive, bus.max_reactive);
    bus.holds_voltage = false;
  }
  lent_ = newton_->mismatches(buses_);
  for (std::size_t i = 0; i < lent_.size(); ++i) buses_[i].power += lent_[i] *= -1;
}

/// The admittance matrix keeps every shunt, so one that is off is cancelled by a load.
Complex OperatingPoint::switched_shunt(std::size_t bus) const {
  return {0, (island_->grid.buses[bus].shunt_mvar - grid_.buses[bus].shunt_mvar) / grid_.base_mva};
}

/// Whether a voltage lies `depth` below both its limit and what was expected. Further down lie
/// solutions that no small move leads back from.
bool OperatingPoint::sags(const std::vector<AcBus>& expected, double depth) const {
  for (std::size_t i = 0; i < buses_.size(); ++i) {
    if (buses_[i].voltage < std::min(expected[i].voltage, grid_.buses[i].min_voltage_pu) - depth)
      return true;
  }
  return false;
}

}  // namespace regrid
