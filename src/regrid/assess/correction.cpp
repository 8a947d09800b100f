#include "regrid/assess/correction.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "regrid/assess/correction_step.h"

namespace regrid {
namespace {

constexpr int kMostSteps = 40;
constexpr int kMostTrips = 4;  // For the network's sake; those for the balance come first.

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

class Corrector {
 public:
  Corrector(const IslandCase& island, const std::optional<Condition>& rebalanced,
            const AssessOptions& options, Newton& newton)
      : island_(island),
        newton_(newton),
        point_{island.grid},
        limits_{{}, island.voltage_excess, island.loading_excess} {
    for (const Bus& bus : island.grid.buses) {
      const auto given = options.priorities.find(bus.id);
      limits_.shed_weights.push_back(given == options.priorities.end() ? 1 : given->second);
    }
    // Only the order and the ratios matter; the cheapest load must stay dearer than redispatch.
    const auto [least, most] = std::ranges::minmax(limits_.shed_weights);
    const double squeeze = most > 10 * least ? std::log(10) / std::log(most / least) : 1;
    for (double& weight : limits_.shed_weights) weight = std::pow(weight / most, squeeze);
    // A violation that the split makes worse is the split's to mend, all the way.
    for (const Violation& violation : rebalanced.value_or(Condition()).violations) {
      const bool voltage = violation.kind == Violation::Kind::voltage;
      const std::vector<int>& positions = voltage ? island.buses : island.branches;
      double& allowed =
          (voltage
               ? limits_.voltage_allowed
               : limits_.loading_allowed)[std::ranges::lower_bound(positions, violation.position) -
                                          positions.begin()];
      if (std::abs(violation.value - violation.limit) >
          allowed + (voltage ? 0.02 : 0.05 * violation.limit))
        allowed = 0;
    }
  }

  std::optional<Correction> run() {
    double output = 0;
    double capacity = 0;
    for (const Generator& unit : point_.grid.generators) output += unit.mw, capacity += unit.max_mw;
    if (capacity < output - island_.export_mw && island_.buses.size() > 1000)
      limits_.reluctance = 300;
    trip_for_balance(point_.grid, output - island_.export_mw);
    rebalance(point_.grid, island_.export_mw);
    point_.buses = island_buses(point_.grid);
    if (!solve_by_steps(newton_, point_.buses, true)) borrow();

    std::optional<Correction> best;
    double best_cost = HUGE_VAL;
    for (int step = 0, idle = 0; step < kMostSteps; ++step) {
      take_in_slack();
      if (point_.lent.empty()) {
        Correction now = describe();
        const double cost = cost_of(now);
        const bool sound = std::ranges::all_of(now.condition.violations, &Violation::inherited);
        const bool balanced =
            std::ranges::count(now.condition.violations, Violation::Kind::active_output,
                               &Violation::kind) == 0;
        idle = cost < 0.99 * best_cost - 1 ? 0 : idle + 1;
        limits_.reach *= idle > 0 ? 0.35 : 0.8;
        if (cost < best_cost) best_cost = cost, best = std::move(now);
        if (cost == 0 || idle >= (sound ? 1 : balanced ? 4 : 6)) break;
      }
      limits_.may_trip = point_.lent.empty() && trips_ < kMostTrips && limits_.reach > 0.05;
      const std::optional<CorrectionStep> found = find_step(island_, point_, limits_, newton_);
      if (!found) break;
      if (!trip(*found) && !advance(*found)) limits_.reach *= 0.3;
      if (limits_.reach < 1e-4) break;
    }
    return best;
  }

 private:
  /// Makes the present state a solution by lending each bus what it lacks.
  void borrow() {
    for (AcBus& bus : point_.buses) {
      if (!bus.holds_voltage || bus.holds_angle ||
          (bus.reactive >= bus.min_reactive && bus.reactive <= bus.max_reactive))
        continue;
      bus.reactive = std::clamp(bus.reactive, bus.min_reactive, bus.max_reactive);
      bus.holds_voltage = false;
    }
    point_.lent = newton_.mismatches(point_.buses);
    for (std::size_t i = 0; i < point_.lent.size(); ++i)
      point_.buses[i].power += point_.lent[i] *= -1;
  }

  /// Writes the grid's dispatch and load into the equations. Units with room both ways share the
  /// slack.
  static void specify(OperatingPoint& point) {
    const std::vector<AcBus> fresh = ac_buses(point.grid);
    double total = 0;
    for (std::size_t i = 0; i < fresh.size(); ++i) {
      AcBus& bus = point.buses[i];
      bus.power = fresh[i].power + (point.lent.empty() ? 0.0 : point.lent[i]);
      bus.current_load = fresh[i].current_load;
      bus.admittance_load = fresh[i].admittance_load;
      bus.share = bus.slack = 0;
    }
    for (const Generator& unit : point.grid.generators) total += slack_room(unit);
    for (const Generator& unit : point.grid.generators)
      point.buses[unit.bus].share += slack_room(unit) / total;
  }

  static double slack_room(const Generator& unit) {
    if (!unit.in_service) return 0;
    return std::clamp(std::min(unit.mw - unit.min_mw, unit.max_mw - unit.mw), 0.0, 1e4) +
           1e-9 * slack_weight(unit);
  }

  void take_in_slack() {
    std::vector<double> room(point_.buses.size());
    for (const Generator& unit : point_.grid.generators) room[unit.bus] += slack_room(unit);
    for (Generator& unit : point_.grid.generators) {
      const AcBus& bus = point_.buses[unit.bus];
      if (unit.in_service)
        unit.mw += bus.share * point_.buses[bus.balancer].slack * point_.grid.base_mva *
                   slack_room(unit) / room[unit.bus];
    }
    specify(point_);
  }

  /// Trips the unit that the step most wants below its minimum. False if there is none.
  bool trip(const CorrectionStep& step) {
    const auto most = std::ranges::max_element(step.below_minimum_mw);
    if (*most < 0.5) return false;
    ++trips_;
    Grid& grid = point_.grid;
    grid.generators[most - step.below_minimum_mw.begin()].in_service = false;
    grid.generators[most - step.below_minimum_mw.begin()].mw = 0;
    const std::vector<AcBus> before = std::exchange(point_.buses, island_buses(grid));
    for (std::size_t i = 0; i < before.size(); ++i) {
      AcBus& bus = point_.buses[i];
      bus.voltage = before[i].voltage;
      bus.angle = before[i].angle;
      if (!bus.regulates) continue;
      bus.reactive = before[i].reactive;
      bus.set_point = before[i].set_point;
      bus.holds_voltage = before[i].holds_voltage || bus.holds_angle;
    }
    borrow();
    return true;
  }

  /// Takes as much of the step as leads to a solution.
  bool advance(const CorrectionStep& step) {
    for (int halvings = 0; halvings < 6; ++halvings) {
      const double part = std::ldexp(1, -halvings);
      OperatingPoint next = point_;
      for (Complex& loan : next.lent) loan *= 1 - part;
      if (halvings == 0) next.lent.clear();
      for (std::size_t g = 0; g < step.generator_mw.size(); ++g)
        next.grid.generators[g].mw += part * step.generator_mw[g];
      for (std::size_t i = 0; i < next.buses.size(); ++i) {
        if (step.shed_mw[i] != 0)
          keep_load(next.grid.buses[i], island_.grid.buses[i],
                    next.grid.buses[i].load_mw - part * step.shed_mw[i]);
        AcBus& bus = next.buses[i];
        if (!bus.holds_angle) bus.angle += part * step.response[i].active;
        bus.voltage +=
            part * (bus.holds_voltage ? step.held_voltage[i] : step.response[i].reactive);
        bus.reactive += part * step.reactive[i];
        bus.holds_voltage |= step.reactive[i] != 0;
        // A bus at its limit is told to stay there, as the step assumed.
        const bool at_top = bus.reactive >= bus.max_reactive;
        if (bus.holds_voltage || (bus.regulates && at_top == (bus.voltage > bus.set_point)))
          bus.set_point = bus.voltage;
      }
      specify(next);

      if (!newton_.solve_within_reactive_limits(next.buses, 10).converged ||
          !stays_near(point_.buses, next.buses))
        continue;
      point_ = std::move(next);
      return true;
    }
    return false;
  }

  static void keep_load(Bus& bus, const Bus& whole, double mw) {
    bus = whole;
    if (mw < whole.load_mw - 1e-6) bus.scale_load(std::max(mw / whole.load_mw, 0.0));
  }

  Correction describe() const {
    Correction result{.grid = point_.grid,
                      .flow = read_solution(point_.grid, point_.buses, {.converged = true})};
    result.condition = condition_of(island_, result.flow);
    const auto watch = [&](Violation::Kind kind, int bus, double value, double least, double most) {
      const double limit = std::clamp(value, least, most);
      if (std::abs(value - limit) > kPowerTolerance)
        result.condition.violations.push_back({kind, island_.buses[bus], value, limit});
    };
    std::vector<double> first_set_point(point_.buses.size());
    for (std::size_t g = 0; g < result.grid.generators.size(); ++g) {
      Generator& unit = result.grid.generators[g];
      const double before = island_.grid.generators[g].mw;
      if (!unit.in_service || std::abs(unit.mw - before) > kPowerTolerance) {
        result.actions.push_back({unit.in_service ? Action::Kind::redispatch : Action::Kind::trip,
                                  island_.buses[unit.bus], island_.generators[g], before, unit.mw});
      }
      unit.mvar = result.flow.generator_mvar[g];
      first_set_point[unit.bus] = std::exchange(unit.voltage_pu, result.flow.voltage_pu[unit.bus]);
      if (!unit.in_service) continue;
      result.reserve_mw += std::max(unit.max_mw - unit.mw, 0.0);
      watch(Violation::Kind::active_output, unit.bus, unit.mw, unit.min_mw, unit.max_mw);
    }
    for (int i = 0; i < static_cast<int>(point_.buses.size()); ++i) {
      const AcBus& state = point_.buses[i];
      Bus& bus = result.grid.buses[i];
      bus.voltage_pu = state.voltage;
      bus.angle_deg = result.flow.angle_deg[i];
      bus.type = state.holds_angle ? BusType::reference
                 : state.regulates ? BusType::pv
                                   : BusType::pq;
      const double base = result.grid.base_mva;
      if (state.regulates)
        watch(Violation::Kind::reactive_output, i, state.reactive * base, state.min_reactive * base,
              state.max_reactive * base);
      if (state.regulates && std::abs(state.set_point - first_set_point[i]) > 1e-6) {
        result.actions.push_back(
            {Action::Kind::set_voltage, island_.buses[i], -1, first_set_point[i], state.set_point});
      }
      if (const double whole = island_.grid.buses[i].load_mw; bus.load_mw < whole) {
        result.actions.push_back({Action::Kind::shed, island_.buses[i], -1, whole, bus.load_mw});
        result.shed_mw += whole - bus.load_mw;
      }
    }
    std::ranges::stable_sort(result.actions, {}, [](const Action& action) {
      return std::pair(action.kind, -std::abs(action.after - action.before));
    });
    return result;
  }

  double cost_of(const Correction& correction) const {
    double cost = 0;
    for (std::size_t i = 0; i < point_.buses.size(); ++i) {
      cost += kShedCost * limits_.shed_weights[i] *
              (island_.grid.buses[i].load_mw - point_.grid.buses[i].load_mw);
    }
    for (const Violation& violation : correction.condition.violations) {
      const bool voltage = violation.kind == Violation::Kind::voltage;
      const std::vector<int>& positions = voltage ? island_.buses : island_.branches;
      const bool cheap =
          violation.inherited &&
          (voltage
               ? limits_.voltage_allowed
               : limits_.loading_allowed)[std::ranges::lower_bound(positions, violation.position) -
                                          positions.begin()] > 0;
      const double price = voltage                                      ? kVoltageCost
                           : violation.kind == Violation::Kind::loading ? kLoadingCost
                                                                        : 10 * kLoadingCost;
      cost += price * std::abs(violation.value - violation.limit) * (cheap ? kInheritedRate : 1);
    }
    // Any violation of the split's making counts as a few MW, so a clean point wins a near tie.
    return cost + (std::ranges::all_of(correction.condition.violations, &Violation::inherited)
                       ? 0
                       : 3 * kShedCost);
  }

  const IslandCase& island_;
  Newton& newton_;
  OperatingPoint point_;
  StepLimits limits_;
  int trips_ = 0;
};

}  // namespace

std::optional<Correction> correct_island(const IslandCase& island,
                                         const std::optional<Condition>& rebalanced,
                                         const AssessOptions& options, Newton& newton) {
  return Corrector(island, rebalanced, options, newton).run();
}

}  // namespace regrid
