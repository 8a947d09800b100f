// An island's dispatch, load and AC solution, and the moves that lead from one solution to the
// next.
#pragma once

#include <optional>
#include <vector>

#include "regrid/assess/island_case.h"

namespace regrid {

/// Changes to the controls, for each generator or each bus.
struct CorrectionStep {
  std::vector<double> generator_mw;
  std::vector<double> below_minimum_mw;  ///< What it would take off beyond a minimum output.
  std::vector<double> shunt_mvar;        ///< How much of a shunt it would be rid of.
  std::vector<double> shed_mw;
  std::vector<double> held_voltage;
  std::vector<double> reactive;   ///< Of a bus at a reactive limit, per unit.
  std::vector<BusPair> response;  ///< Of the unknowns, to all this and to the end of the loan.
};

class OperatingPoint {
 public:
  /// The island with its generation rebalanced, on a loan if that has no sound solution.
  OperatingPoint(const IslandCase& island, Newton& newton);

  /// With the dispatch, the load and the shunts that are left.
  const Grid& grid() const { return grid_; }
  const std::vector<AcBus>& buses() const { return buses_; }
  /// Power that each bus is being lent in order to be a solution; empty once there is none.
  const std::vector<Complex>& lent() const { return lent_; }

  /// Moves the slack into the dispatch.
  void take_in_slack();
  void trip(int generator);
  void switch_off_shunt(int bus);
  /// After `part` of a step; empty if that has no sound solution. Where enforcing the reactive
  /// limits leads to none they are left to the next step, and with `hold_all` every regulating bus
  /// then holds its voltage.
  std::optional<OperatingPoint> after(const CorrectionStep& step, double part, bool hold_all) const;

 private:
  void specify();
  void borrow();
  Complex switched_shunt(std::size_t bus) const;
  bool sags(const std::vector<AcBus>& expected, double depth) const;

  const IslandCase* island_;
  Newton* newton_;
  Grid grid_;
  std::vector<AcBus> buses_;
  std::vector<Complex> lent_;
};

}  // namespace regrid
