#include "regrid/assess/priced_program.h"

#include <algorithm>
#include <cmath>

namespace regrid {
namespace {

constexpr double kLeastCoefficient = 1e-7;

}  // namespace

void PricedProgram::add_column(double cost, double least, double most) {
  columns_.push_back({cost, most, least > 0 ? lp_.add_column(cost, least, most) : -1});
}

void PricedProgram::add_row(std::vector<double> coefficients, double bound,
                            const std::vector<Excess>& excesses) {
  std::vector<Term> terms;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    if (columns_[c].index >= 0 && std::abs(coefficients[c]) > kLeastCoefficient)
      terms.push_back({columns_[c].index, coefficients[c]});
  }
  for (const auto& [cost, most] : excesses) terms.push_back({lp_.add_column(cost, 0, most), -1});
  lp_.add_row(-LinearProgram::kInfinity, bound, std::move(terms));
  rows_.push_back(std::move(coefficients));
}

bool PricedProgram::solve() {
  for (std::size_t batch = 40;; batch += batch / 2) {
    if (lp_.solve() != LpStatus::optimal) return false;
    std::vector<double> priced(columns_.size());
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      const double dual = lp_.row_duals()[r];
      for (std::size_t c = 0; dual != 0 && c < priced.size(); ++c) priced[c] += dual * rows_[r][c];
    }
    // Those that earn most for their cost come first, and what could gain next to nothing stays
    // out.
    std::vector<std::pair<double, int>> wanted;
    for (int c = 0; c < static_cast<int>(priced.size()); ++c) {
      const auto& [cost, most, index] = columns_[c];
      if (index < 0 && (priced[c] - cost) * most > 1e-2)
        wanted.emplace_back((cost - priced[c]) / std::abs(cost), c);
    }
    if (wanted.empty()) return true;
    std::ranges::sort(wanted);
    wanted.resize(std::min(wanted.size(), batch));
    for (const auto& [rank, c] : wanted) {
      std::vector<Term> entries;
      for (int r = 0; r < static_cast<int>(rows_.size()); ++r) {
        if (std::abs(rows_[r][c]) > kLeastCoefficient) entries.push_back({r, rows_[r][c]});
      }
      columns_[c].index = lp_.add_column(columns_[c].cost, 0, columns_[c].most, entries);
    }
  }
}

}  // namespace regrid
