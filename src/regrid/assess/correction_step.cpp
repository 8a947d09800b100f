#include "regrid/assess/correction_step.h"

#include <algorithm>
#include <cmath>

#include "regrid/assess/priced_program.h"

namespace regrid {
namespace {

constexpr std::size_t kFirstRows = 10;  ///< Beyond those of the working set.
constexpr std::size_t kRowsARound = 25;

/// A quantity that should stay at or below a limit, to first order.
struct Gauge {
  struct Slope {
    int bus = 0;
    double angle = 0;
    double voltage = 0;
    double reactive = 0;
    double slack = 0;
  };

  double room = 0;  ///< How much it may rise.
  std::vector<Slope> slopes;
  double cost = 0;       ///< Of a unit beyond.
  double inherited = 0;  ///< How far beyond is cheap.
  double urgency = 0;
  int limit = -1;  ///< Its place in StepProgram::rows_of_.
};

class StepProgram {
 public:
  StepProgram(const IslandCase& island, const OperatingPoint& point, const StepLimits& limits,
              WorkingSet& working, Newton& newton)
      : island_(island),
        grid_(point.grid()),
        buses_(point.buses()),
        lent_(point.lent()),
        limits_(limits),
        newton_(newton),
        working_(working),
        rows_of_(4 * buses_.size() + 2 * grid_.branches.size()) {
    working_.controls.resize(4 * buses_.size() + 2 * grid_.generators.size());
    for (const int limit : working_.limits) rows_of_[limit] = kExpected;
    add_controls();
  }

  std::optional<CorrectionStep> solve() {
    const int balancer = buses_[0].balancer;
    for (const double sign : {1, -1})
      add_row({0, {{.bus = balancer, .slack = sign * grid_.base_mva}}, 10 * kLoadingCost});
    read_step();
    add_broken_rows(working_.limits.size() + kFirstRows);
    // Rows and columns come in together, but the very first solution is too poor to judge by.
    for (int solves = 1, rounds = 0;; ++solves) {
      if (!lp_.solve()) return std::nullopt;
      const bool wider = lp_.widen();
      const bool more_rows = rounds < limits_.row_rounds;
      if (wider && (solves == 1 || !more_rows)) continue;
      read_step();
      if (more_rows && add_broken_rows(kRowsARound)) {
        ++rounds;
      } else if (!wider) {
        break;
      }
    }
    remember();
    return step_;
  }

 private:
  static constexpr int kExpected =
      -1;  ///< In rows_of_: it has no row yet, and bound the last step.
  enum class Kind { generator, below_minimum, shed, voltage, reactive, shunt };
  struct Control {
    Kind kind;
    int index;
    double sign;
  };

  void add_control(Kind kind, int index, double sign, double cost, double most, double least = 0) {
    if (most <= 1e-9) return;
    controls_.push_back({kind, index, sign});
    lp_.add_column(cost, std::min(std::max(least, 0.0), most), most,
                   working_.controls[place_of(controls_.back())]);
  }

  /// In the working set: four places a bus, then two a generator.
  std::size_t place_of(const Control& control) const {
    const auto kind = static_cast<std::size_t>(control.kind);
    const std::size_t index = control.index;
    return kind < 2 ? 4 * buses_.size() + 2 * index + kind : 4 * index + kind - 2;
  }

  void remember() {
    working_.limits.clear();
    for (int row = 0; row < static_cast<int>(limit_of_row_.size()); ++row) {
      if (limit_of_row_[row] >= 0 && lp_.binds(row)) working_.limits.push_back(limit_of_row_[row]);
    }
    working_.controls.assign(working_.controls.size(), false);
    for (int c = 0; c < static_cast<int>(controls_.size()); ++c) {
      if (lp_.value(c) > 1e-9) working_.controls[place_of(controls_[c])] = true;
    }
  }

  /// In MW, Mvar and hundredths of a p.u.
  void add_controls() {
    const bool may_trip =
        limits_.may_trip && std::ranges::count(grid_.generators, true, &Generator::in_service) > 1;
    const double stride = 5 * grid_.base_mva * limits_.reach;
    for (int g = 0; g < static_cast<int>(grid_.generators.size()); ++g) {
      const Generator& unit = grid_.generators[g];
      if (!unit.in_service) continue;
      add_control(Kind::generator, g, 1, 1,
                  std::min(unit.max_mw - unit.mw, std::max(stride, unit.min_mw - unit.mw)),
                  unit.min_mw - unit.mw);
      add_control(Kind::generator, g, -1, 1,
                  std::min(unit.mw - unit.min_mw, std::max(stride, unit.mw - unit.max_mw)),
                  unit.mw - unit.max_mw);
      if (may_trip)
        add_control(Kind::below_minimum, g, -1, 3 * kShedCost + unit.min_mw, unit.min_mw);
    }
    for (int i = 0; i < static_cast<int>(buses_.size()); ++i) {
      const double whole = island_.grid.buses[i].load_mw;
      const double left = grid_.buses[i].load_mw;
      if (whole > 0) {
        add_control(Kind::shed, i, 1, kShedCost * limits_.shed_weights[i] + 2, left);
        add_control(Kind::shed, i, -1, 2 - kShedCost * limits_.shed_weights[i],
                    std::min(whole - left, whole * limits_.reach));
      }
      if (const double shunt = grid_.buses[i].shunt_mvar; limits_.may_switch_shunts)
        add_control(Kind::shunt, i, shunt > 0 ? -1 : 1, kShuntCost, std::abs(shunt));
      const AcBus& bus = buses_[i];
      for (const double sign : {1, -1}) {
        if (bus.holds_voltage) {
          const double room = sign > 0 ? grid_.buses[i].max_voltage_pu - bus.voltage
                                       : bus.voltage - grid_.buses[i].min_voltage_pu;
          add_control(Kind::voltage, i, sign, 2 * limits_.reluctance,
                      std::min(4 * limits_.reach, 100 * room));
        } else if (bus.regulates) {
          const double room =
              sign > 0 ? bus.max_reactive - bus.reactive : bus.reactive - bus.min_reactive;
          add_control(Kind::reactive, i, sign, 0.1 * limits_.reluctance,
                      std::min(room * grid_.base_mva, stride));
        }
      }
    }
  }

  /// The power that a MW of shedding gives back, per unit.
  Complex relief(int bus) const {
    const Bus& load = island_.grid.buses[bus];
    const double v = buses_[bus].voltage;
    return (Complex(load.load_mw, load.load_mvar) +
            Complex(load.current_load_mw, load.current_load_mvar) * (v - 1) +
            Complex(load.admittance_load_mw, load.admittance_load_mvar) * (v * v - 1)) /
           (load.load_mw * grid_.base_mva);
  }

  void add_row(const Gauge& gauge) {
    std::vector<BusPair> by_unknowns(buses_.size());
    for (const Gauge::Slope& slope : gauge.slopes) {
      by_unknowns[slope.bus].active += buses_[slope.bus].holds_angle ? slope.slack : slope.angle;
      by_unknowns[slope.bus].reactive +=
          buses_[slope.bus].holds_voltage ? slope.reactive : slope.voltage;
    }
    const std::vector<BusPair> by = newton_.by_power(by_unknowns);
    const auto effect = [&](int bus, Complex power) {
      return by[bus].active * power.real() + by[bus].reactive * power.imag();
    };
    std::vector<double> slopes;
    slopes.reserve(controls_.size());
    for (int c = 0; c < static_cast<int>(controls_.size()); ++c) {
      const auto [kind, i, sign] = controls_[c];
      double slope = 0;
      if (kind == Kind::voltage) {
        slope = newton_.by_held_voltage(i, by) / 100;
        for (const Gauge::Slope& direct : gauge.slopes)
          slope += direct.bus == i ? direct.voltage / 100 : 0;
      } else if (kind == Kind::shunt) {
        slope = by[i].reactive * std::pow(buses_[i].voltage, 2) / grid_.base_mva;
      } else {
        slope = kind == Kind::shed ? effect(i, relief(i))
                                   : (kind == Kind::reactive ? by[i].reactive
                                                             : by[grid_.generators[i].bus].active) /
                                         grid_.base_mva;
      }
      slopes.push_back(sign * slope);
    }
    double room = gauge.room;
    for (std::size_t i = 0; i < lent_.size(); ++i) room += effect(static_cast<int>(i), lent_[i]);
    lp_.add_row(std::move(slopes), room,
                {{gauge.cost}, {gauge.cost * kInheritedRate, gauge.inherited}});
    limit_of_row_.push_back(gauge.limit);
  }

  void read_step() {
    const std::vector<double> per_generator(grid_.generators.size());
    const std::vector<double> per_bus(buses_.size());
    step_ = {per_generator, per_generator, per_bus, per_bus, per_bus, per_bus};
    std::vector<BusPair> power(buses_.size());
    for (std::size_t i = 0; i < lent_.size(); ++i) power[i] = {-lent_[i].real(), -lent_[i].imag()};
    for (std::size_t c = 0; c < controls_.size(); ++c) {
      const auto [kind, i, sign] = controls_[c];
      const double move = sign * lp_.value(static_cast<int>(c));
      if (std::abs(move) < 1e-9) continue;
      if (kind == Kind::shed) {
        step_.shed_mw[i] += move;
        power[i].active += move * relief(i).real();
        power[i].reactive += move * relief(i).imag();
      } else if (kind == Kind::voltage) {
        step_.held_voltage[i] += move / 100;
      } else if (kind == Kind::shunt) {
        step_.shunt_mvar[i] = std::abs(move);
        power[i].reactive += move * std::pow(buses_[i].voltage, 2) / grid_.base_mva;
      } else if (kind == Kind::reactive) {
        step_.reactive[i] += move / grid_.base_mva;
        power[i].reactive += move / grid_.base_mva;
      } else {
        (kind == Kind::generator ? step_.generator_mw[i] += move
                                 : step_.below_minimum_mw[i] -= move);
        power[grid_.generators[i].bus].active += move / grid_.base_mva;
      }
    }
    step_.response = newton_.response(power, step_.held_voltage);
  }

  double voltage_change(int i) const {
    return buses_[i].holds_voltage ? step_.held_voltage[i] : step_.response[i].reactive;
  }
  double angle_change(int i) const { return buses_[i].holds_angle ? 0 : step_.response[i].active; }

  /// Aims a little inside a limit, but asks nothing of what is already just inside it.
  static double room_within(double room, double margin) {
    return room >= 0 ? std::max(room - margin, 0.0) : room - margin;
  }

  /// Gives rows to the most urgent of the limits that the step breaks. False if it breaks none.
  bool add_broken_rows(std::size_t most) {
    std::vector<Gauge> broken;
    for (int i = 0; i < static_cast<int>(buses_.size()); ++i) {
      const AcBus& bus = buses_[i];
      for (const int side : {0, 1}) {
        const double sign = side == 0 ? 1 : -1;
        const double room =
            sign * ((side == 0 ? grid_.buses[i].max_voltage_pu : grid_.buses[i].min_voltage_pu) -
                    bus.voltage);
        const double beyond = sign * voltage_change(i) - room;
        if (const int limit = 4 * i + side; needs_row(limit, beyond > kVoltageTolerance / 2)) {
          const double allowed = limits_.voltage_allowed[i];
          broken.push_back({100 * room_within(room, bus.holds_voltage ? 0 : 5e-4),
                            {{.bus = i, .voltage = 100 * sign}},
                            kVoltageCost / 100,
                            allowed > 0 ? 100 * allowed + 0.05 : 0,
                            20 * (beyond - 0.999 * allowed),
                            limit});
        }
        const double spare = sign *
                             ((side == 0 ? bus.max_reactive : bus.min_reactive) - bus.reactive) *
                             grid_.base_mva;
        const double over = sign * step_.response[i].reactive * grid_.base_mva - spare;
        if (const int limit = 4 * i + 2 + side;
            bus.holds_voltage && std::isfinite(spare) && needs_row(limit, over > kPowerTolerance)) {
          broken.push_back({spare,
                            {{.bus = i, .reactive = sign * grid_.base_mva}},
                            kLoadingCost,
                            0,
                            over / grid_.base_mva,
                            limit});
        }
      }
    }
    for (std::size_t b = 0; b < grid_.branches.size(); ++b) {
      if (std::isfinite(grid_.branches[b].rating_mva)) watch_branch(b, broken);
    }
    std::ranges::stable_sort(broken, {}, [&](const Gauge& gauge) {
      return std::pair(rows_of_[gauge.limit] != kExpected, -gauge.urgency);
    });
    broken.resize(std::min(broken.size(), most));
    std::ranges::replace(rows_of_, kExpected, 0);
    for (const Gauge& gauge : broken) {
      ++rows_of_[gauge.limit];
      add_row(gauge);
    }
    return !broken.empty();
  }

  bool needs_row(int limit, bool broken) const {
    return rows_of_[limit] == kExpected || (rows_of_[limit] == 0 && broken);
  }

  /// A rating is a circle, so each row is its tangent where the step left it, at the worse end.
  void watch_branch(std::size_t b, std::vector<Gauge>& broken) {
    const Branch& branch = grid_.branches[b];
    const BranchAdmittance y = branch_admittance(branch);
    const int first = static_cast<int>(4 * buses_.size() + 2 * b);
    const bool expected = rows_of_[first] == kExpected || rows_of_[first + 1] == kExpected;
    Gauge worst;
    double most = expected ? 0 : branch.rating_mva + kPowerTolerance / 2;
    const Complex phasors =
        std::polar(grid_.base_mva, buses_[branch.from].angle - buses_[branch.to].angle);
    for (const int end : {0, 1}) {
      const int i = end == 0 ? branch.from : branch.to;
      const int j = end == 0 ? branch.to : branch.from;
      const double vi = buses_[i].voltage;
      const double vj = buses_[j].voltage;
      const Complex own = std::conj(end == 0 ? y.from_from : y.to_to) * vi * vi * grid_.base_mva;
      const Complex across = std::conj(end == 0 ? y.from_to : y.to_from) *
                             (end == 0 ? phasors : std::conj(phasors)) * vi * vj;
      const Complex by_angle = Complex(0, 1) * across;
      const Complex by_own = (2.0 * own + across) / vi;
      const Complex next = own + across + by_angle * (angle_change(i) - angle_change(j)) +
                           by_own * voltage_change(i) + across / vj * voltage_change(j);
      if (std::norm(next) <= most * most) continue;
      most = std::abs(next);
      const auto along = [&](Complex power) { return (power * std::conj(next)).real() / most; };
      const double margin = 1e-3 * branch.rating_mva;
      const double allowed = limits_.loading_allowed[b];
      worst = {room_within(branch.rating_mva - along(own + across), margin),
               {{i, along(by_angle), along(by_own)}, {j, -along(by_angle), along(across / vj)}},
               kLoadingCost,
               allowed > 0 ? allowed + margin : 0,
               (most - branch.rating_mva - 0.999 * allowed) / branch.rating_mva /
                   (1 + 4 * std::max(rows_of_[first + end], 0)),
               first + end};
    }
    if (worst.limit < 0 || rows_of_[worst.limit] >= 2) return;
    if (expected) rows_of_[worst.limit] = kExpected;
    broken.push_back(std::move(worst));
  }

  const IslandCase& island_;
  const Grid& grid_;
  const std::vector<AcBus>& buses_;
  const std::vector<Complex>& lent_;
  const StepLimits& limits_;
  Newton& newton_;
  WorkingSet& working_;
  PricedProgram lp_;
  std::vector<Control> controls_;
  /// How many rows each limit has: a bus's two voltage and two reactive limits, then branch ends.
  std::vector<int> rows_of_;
  std::vector<int> limit_of_row_;
  CorrectionStep step_;
};

}  // namespace

std::optional<CorrectionStep> find_step(const IslandCase& island, const OperatingPoint& point,
                                        const StepLimits& limits, WorkingSet& working,
                                        Newton& newton) {
  if (!newton.linearise(point.buses())) return std::nullopt;
  return StepProgram(island, point, limits, working, newton).solve();
}

}  // namespace regrid
