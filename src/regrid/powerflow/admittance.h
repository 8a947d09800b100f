#pragma once

#include <complex>
#include <numbers>
#include <vector>

#include "regrid/grid/grid.h"

namespace regrid {

using Complex = std::complex<double>;

inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// I_from = from_from V_from + from_to V_to, and likewise at the other end.
struct BranchAdmittance {
  Complex from_from;
  Complex from_to;
  Complex to_from;
  Complex to_to;
};

BranchAdmittance branch_admittance(const Branch& branch);

/// The bus admittance matrix in compressed columns. Each column starts with its diagonal.
struct Admittance {
  explicit Admittance(const Grid& grid);

  std::vector<int> start;
  std::vector<int> row;
  std::vector<Complex> value;
};

}  // namespace regrid
