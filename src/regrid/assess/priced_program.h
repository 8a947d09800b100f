// A linear program with dense rows and many columns, few of which are ever used. HiGHS sees only
// the columns whose reduced cost has called for them, and the optimum is that of the whole.
#pragma once

#include <vector>

#include "regrid/support/linear_program.h"

namespace regrid {

class PricedProgram {
 public:
  /// A way for a row to exceed its bound.
  struct Excess {
    double cost = 0;
    double most = LinearProgram::kInfinity;
  };

  PricedProgram() { lp_.set_option("presolve", "off"); }

  /// All before the first row. `least` is at least 0.
  void add_column(double cost, double least, double most);
  /// coefficients . x <= bound + the excesses.
  void add_row(std::vector<double> coefficients, double bound, const std::vector<Excess>& excesses);

  bool solve();
  double value(int column) const {
    return columns_[column].index < 0 ? 0 : lp_.values()[columns_[column].index];
  }

 private:
  struct Column {
    double cost = 0;
    double most = 0;
    int index = -1;  ///< In lp_.
  };

  LinearProgram lp_;
  std::vector<Column> columns_;
  std::vector<std::vector<double>> rows_;
};

}  // namespace regrid
