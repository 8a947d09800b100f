#include "regrid/assess/correction.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "regrid/assess/correction_step.h"

namespace regrid {
namespace {

constexpr int kMostSteps = 40;
constexpr int kMostShunts = 8;

/// The method is local, so an island that the quick manner does not mend gets the thorough one.
struct Manner {
  bool thorough = false;
  int row_rounds = 4;
  int most_trips = 6;  ///< For the network's sake; those for the balance come first.
};

bool is_sound(const Correction& correction) {
  return std::ranges::all_of(correction.condition.violations, &Violation::inherited);
}

/// The actions that lead to a solved point, and what it leaves.
Correction describe(const IslandCase& island, const OperatingPoint& point) {
  Correction result{.grid = point.grid(),
                    .flow = read_solution(point.grid(), point.buses(), {.converged = true})};
  result.condition = condition_of(island, result.flow);
  const auto watch = [&](Violation::Kind kind, int bus, double value, double least, double most) {
    const double limit = std::clamp(value, least, most);
    if (std::abs(value - limit) > kPowerTolerance)
      result.condition.violations.push_back({kind, island.buses[bus], value, limit});
  };
  std::vector<double> first_set_point(island.buses.size());
  for (std::size_t g = 0; g < result.grid.generators.size(); ++g) {
    Generator& unit = result.grid.generators[g];
    const double before = island.grid.generators[g].mw;
    if (!unit.in_service || std::abs(unit.mw - before) > kPowerTolerance) {
      result.actions.push_back({unit.in_service ? Action::Kind::redispatch : Action::Kind::trip,
                                island.buses[unit.bus], island.generators[g], before, unit.mw});
    }
    unit.mvar = result.flow.generator_mvar[g];
    first_set_point[unit.bus] = std::exchange(unit.voltage_pu, result.flow.voltage_pu[unit.bus]);
    if (!unit.in_service) continue;
    result.reserve_mw += std::max(unit.max_mw - unit.mw, 0.0);
    watch(Violation::Kind::active_output, unit.bus, unit.mw, unit.min_mw, unit.max_mw);
  }
  for (int i = 0; i < static_cast<int>(island.buses.size()); ++i) {
    const AcBus& state = point.buses()[i];
    const Bus& whole = island.grid.buses[i];
    Bus& bus = result.grid.buses[i];
    bus.voltage_pu = state.voltage;
    bus.angle_deg = result.flow.angle_deg[i];
    bus.type = state.holds_angle ? BusType::reference : state.regulates ? BusType::pv : BusType::pq;
    const double base = result.grid.base_mva;
    if (state.regulates)
      watch(Violation::Kind::reactive_output, i, state.reactive * base, state.min_reactive * base,
            state.max_reactive * base);
    const auto act = [&](Action::Kind kind, double before, double after) {
      result.actions.push_back({kind, island.buses[i], -1, before, after});
    };
    if (state.regulates && std::abs(state.set_point - first_set_point[i]) > 1e-6)
      act(Action::Kind::set_voltage, first_set_point[i], state.set_point);
    if (bus.shunt_mvar != whole.shunt_mvar)
      act(Action::Kind::switch_off_shunt, whole.shunt_mvar, 0);
    if (bus.load_mw < whole.load_mw) act(Action::Kind::shed, whole.load_mw, bus.load_mw);
    result.shed_mw += std::max(whole.load_mw - bus.load_mw, 0.0);
  }
  std::ranges::stable_sort(result.actions, {}, [](const Action& action) {
    return std::pair(action.kind, -std::abs(action.after - action.before));
  });
  return result;
}

class Corrector {
 public:
  Corrector(const IslandCase& island, const std::optional<Condition>& rebalanced,
            const AssessOptions& options, Newton& newton)
      : island_(island),
        newton_(newton),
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
      const double grace =
          violation.kind == Violation::Kind::voltage ? 0.02 : 0.05 * violation.limit;
      double& allowed = allowance(violation);
      if (std::abs(violation.value - violation.limit) > allowed + grace) allowed = 0;
    }
    double capacity = 0;
    for (const Generator& unit : island.grid.generators) capacity += unit.max_mw;
    if (capacity < island.demand_mw() && island.buses.size() > 1000) limits_.reluctance = 300;
  }

  std::optional<Correction> run() {
    attempt({});
    if (!best_ || !is_sound(*best_))
      attempt({.thorough = true, .row_rounds = 10, .most_trips = 12});
    return std::move(best_);
  }

 private:
  void attempt(const Manner& manner) {
    OperatingPoint point(island_, newton_);
    WorkingSet working;
    limits_.reach = 1;
    limits_.row_rounds = manner.row_rounds;
    double least_cost = HUGE_VAL;
    int trips = 0;
    int shunts = 0;
    for (int count = 0, idle = 0; count < kMostSteps && limits_.reach >= 1e-4; ++count) {
      point.take_in_slack();
      if (point.lent().empty()) {
        Correction now = describe(island_, point);
        const double cost = cost_of(now);
        const bool balanced =
            std::ranges::count(now.condition.violations, Violation::Kind::active_output,
                               &Violation::kind) == 0;
        const int patience = is_sound(now) ? 1 : balanced ? 4 : 6;
        idle = cost < 0.99 * least_cost - 1 ? 0 : idle + 1;
        limits_.reach *= idle > 0 ? 0.35 : 0.8;
        least_cost = std::min(least_cost, cost);
        if (cost < best_cost_) best_cost_ = cost, best_ = std::move(now);
        if (cost == 0 || idle >= patience) return;
      }
      const bool unsettled = limits_.reach > 0.05;
      limits_.may_trip =
          unsettled && trips < manner.most_trips && (manner.thorough || point.lent().empty());
      limits_.may_switch_shunts = unsettled && shunts < kMostShunts;
      const std::optional<CorrectionStep> step =
          find_step(island_, point, limits_, working, newton_);
      if (!step) return;
      // A shunt or a unit goes whole, the one that the step most wants to be rid of.
      if (const int bus = most_wanted(step->shunt_mvar); bus >= 0) {
        point.switch_off_shunt(bus);
        ++shunts;
      } else if (const int unit = most_wanted(step->below_minimum_mw); unit >= 0) {
        point.trip(unit);
        ++trips;
      } else if (!advance(point, *step, manner)) {
        limits_.reach *= 0.3;
      }
    }
  }

  static int most_wanted(const std::vector<double>& amounts) {
    const auto most = std::ranges::max_element(amounts);
    return *most < 0.5 ? -1 : static_cast<int>(most - amounts.begin());
  }

  /// Takes as much of the step as leads to a solution.
  static bool advance(OperatingPoint& point, const CorrectionStep& step, const Manner& manner) {
    for (int halvings = 0; halvings < 6; ++halvings) {
      if (auto next = point.after(step, std::ldexp(1, -halvings), manner.thorough)) {
        point = std::move(*next);
        return true;
      }
    }
    return false;
  }

  /// For a voltage or a loading.
  double& allowance(const Violation& violation) {
    const bool voltage = violation.kind == Violation::Kind::voltage;
    const std::vector<int>& positions = voltage ? island_.buses : island_.branches;
    const auto place = std::ranges::lower_bound(positions, violation.position) - positions.begin();
    return (voltage ? limits_.voltage_allowed : limits_.loading_allowed)[place];
  }

  double cost_of(const Correction& correction) {
    double cost = 0;
    for (std::size_t i = 0; i < island_.buses.size(); ++i) {
      cost += kShedCost * limits_.shed_weights[i] *
              (island_.grid.buses[i].load_mw - correction.grid.buses[i].load_mw);
    }
    for (const Violation& violation : correction.condition.violations) {
      const bool cheap = violation.inherited && allowance(violation) > 0;
      const double price = violation.kind == Violation::Kind::voltage   ? kVoltageCost
                           : violation.kind == Violation::Kind::loading ? kLoadingCost
                                                                        : 10 * kLoadingCost;
      cost += price * std::abs(violation.value - violation.limit) * (cheap ? kInheritedRate : 1);
    }
    // Any violation of the split's making counts as a few MW, so a clean point wins a near tie.
    return cost + (is_sound(correction) ? 0 : 3 * kShedCost);
  }

  const IslandCase& island_;
  Newton& newton_;
  StepLimits limits_;
  std::optional<Correction> best_;
  double best_cost_ = HUGE_VAL;
};

}  // namespace

std::optional<Correction> correct_island(const IslandCase& island,
                                         const std::optional<Condition>& rebalanced,
                                         const AssessOptions& options, Newton& newton) {
  return Corrector(island, rebalanced, options, newton).run();
}

}  // namespace regrid
