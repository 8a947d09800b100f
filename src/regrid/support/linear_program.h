// Linear and mixed-integer programs on HiGHS. This is the only file that knows its interface.
#pragma once

#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "regrid/support/control.h"

namespace regrid {

struct Term {
  int column = 0;
  double coefficient = 0;
};

enum class LpStatus {
  optimal,
  infeasible,  ///< Also when nothing lies below the cutoff.
  stopped,     ///< By the control, or by a limit set as an option.
  failed,      ///< Unbounded, or numerical trouble.
};

/// Minimises on one thread. A change keeps the basis, so solving again is quick.
class LinearProgram {
 public:
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  LinearProgram();
  ~LinearProgram();
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;

  /// Returns its index.
  int add_column(double cost, double lower, double upper);
  /// The same, with entries in existing rows, whose indices stand in the terms.
  int add_column(double cost, double lower, double upper, const std::vector<Term>& entries);
  /// Returns its index. Terms on the same column add up.
  int add_row(double lower, double upper, std::vector<Term> terms);
  /// Later rows move up.
  void remove_rows(const std::vector<int>& ascending_rows);
  void set_cost(int column, double cost);
  void set_bounds(int column, double lower, double upper);
  void set_row_bounds(int row, double lower, double upper);
  void set_integer(const std::vector<int>& columns, bool integer = true);
  /// Any HiGHS option, such as ("presolve", "off").
  void set_option(const std::string& name, const std::string& value);
  /// The next solve starts afresh.
  void forget_basis();
  int columns() const;
  int rows() const;

  LpStatus solve(const Control& control = {});

  double objective() const;
  const std::vector<double>& values() const;
  const std::vector<double>& reduced_costs() const;
  const std::vector<double>& row_values() const;
  const std::vector<double>& row_duals() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace regrid
