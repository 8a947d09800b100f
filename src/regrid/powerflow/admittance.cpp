#include "regrid/powerflow/admittance.h"

#include <algorithm>
#include <numeric>

namespace regrid {

BranchAdmittance branch_admittance(const Branch& branch) {
  const Complex impedance(branch.r, branch.reactance());
  const Complex series = std::conj(impedance) / std::norm(impedance);
  const Complex end = series + Complex(0, branch.b / 2);
  const Complex turn =
      branch.shift_deg == 0 ? 1 : std::polar(1.0, branch.shift_deg * kRadiansPerDegree);
  return {end / (branch.tap * branch.tap) + Complex(branch.from_g, branch.from_b),
          -series * turn / branch.tap, -series * std::conj(turn) / branch.tap,
          end + Complex(branch.to_g, branch.to_b)};
}

Admittance::Admittance(const Grid& grid) {
  const int count = static_cast<int>(grid.buses.size());
  std::vector<int> first(count + 1, 1);
  first[0] = 0;
  for (const Branch& branch : grid.branches) {
    ++first[branch.from + 1];
    ++first[branch.to + 1];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  row.resize(first.back());
  value.resize(first.back());
  std::vector<int> next = first;
  const auto put = [&](int at_row, int column, Complex entry) {
    row[next[column]] = at_row;
    value[next[column]++] = entry;
  };
  for (int i = 0; i < count; ++i) {
    put(i, i, Complex(grid.buses[i].shunt_mw, grid.buses[i].shunt_mvar) / grid.base_mva);
  }
  for (const Branch& branch : grid.branches) {
    if (!grid.is_live(branch)) continue;
    const BranchAdmittance y = branch_admittance(branch);
    value[first[branch.from]] += y.from_from;
    value[first[branch.to]] += y.to_to;
    put(branch.from, branch.to, y.from_to);
    put(branch.to, branch.from, y.to_from);
  }

  // Add up parallel branches and close the gaps.
  std::vector<int> place(count, -1);
  int kept = 0;
  start.reserve(count + 1);
  for (int column = 0; column < count; ++column) {
    start.push_back(kept);
    for (int e = first[column]; e < next[column]; ++e) {
      if (place[row[e]] >= start.back()) {
        value[place[row[e]]] += value[e];
        continue;
      }
      place[row[e]] = kept;
      row[kept] = row[e];
      value[kept++] = value[e];
    }
  }
  start.push_back(kept);
  row.resize(kept);
  value.resize(kept);
}

}  // namespace regrid
