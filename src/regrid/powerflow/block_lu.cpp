#include "regrid/powerflow/block_lu.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace regrid {
namespace {

/// A larger multiplier would cost more digits than Newton's method can spare.
constexpr double kLargestMultiplier = 1e5;

inline BusPair operator*(const Block& a, const BusPair& x) {
  return {a.first.active * x.active + a.second.active * x.reactive,
          a.first.reactive * x.active + a.second.reactive * x.reactive};
}

inline Block operator*(const Block& a, const Block& b) { return {a * b.first, a * b.second}; }

inline void operator-=(BusPair& x, const BusPair& y) {
  x = {x.active - y.active, x.reactive - y.reactive};
}

inline void operator-=(Block& a, const Block& b) {
  a.first -= b.first;
  a.second -= b.second;
}

inline Block transpose(const Block& a) {
  return {{a.first.active, a.second.active}, {a.first.reactive, a.second.reactive}};
}

inline double magnitude(const Block& a) {
  return std::abs(a.first.active) + std::abs(a.first.reactive) + std::abs(a.second.active) +
         std::abs(a.second.reactive);
}

}  // namespace

void BlockLu::analyse(std::vector<int> start, std::vector<int> row) {
  start_ = std::move(start);
  row_ = std::move(row);
  size_ = static_cast<int>(start_.size()) - 1;
  find_fill();
  slot_.resize(row_.size());
  for (int j = 0; j < size_; ++j) {
    for (int e = start_[j]; e < start_[j + 1]; ++e) {
      const auto [near, far] = std::minmax(row_[e], j);
      const auto place = std::lower_bound(fill_index_.begin() + fill_start_[near],
                                          fill_index_.begin() + fill_start_[near + 1], far) -
                         fill_index_.begin();
      slot_[e] = near == far ? j : size_ + 2 * static_cast<int>(place) + (far == j ? 1 : 0);
    }
  }
}

/// Row k of L holds what lies between its own entries and k in the elimination tree.
void BlockLu::find_fill() {
  std::vector<int> end(size_ + 1);
  for (int j = 0; j < size_; ++j) {
    for (int e = start_[j]; e < start_[j + 1]; ++e) ++end[std::max(row_[e], j) + 1];
  }
  std::partial_sum(end.begin(), end.end(), end.begin());
  std::vector<int> earlier(row_.size());
  for (int j = 0; j < size_; ++j) {
    for (int e = start_[j]; e < start_[j + 1]; ++e)
      earlier[end[std::max(row_[e], j)]++] = std::min(row_[e], j);
  }

  std::vector<int> parent(size_, -1);
  std::vector<int> seen(size_, -1);
  fill_start_.assign(size_ + 1, 0);
  link_start_.assign(1, 0);
  links_.clear();
  for (int k = 0, e = 0; k < size_; ++k) {
    for (seen[k] = k; e < end[k]; ++e) {
      for (int j = earlier[e]; seen[j] != k; j = parent[j]) {
        seen[j] = k;
        if (parent[j] < 0) parent[j] = k;
        links_.push_back({j, fill_start_[j + 1]++});
      }
    }
    link_start_.push_back(static_cast<int>(links_.size()));
  }
  std::partial_sum(fill_start_.begin(), fill_start_.end(), fill_start_.begin());
  fill_index_.resize(links_.size());
  for (int k = 0; k < size_; ++k) {
    for (int l = link_start_[k]; l < link_start_[k + 1]; ++l)
      fill_index_[links_[l].entry += fill_start_[links_[l].column]] = k;
  }
}

bool BlockLu::factor(const std::vector<Block>& entries) {
  blocks_.assign(size_ + 2 * links_.size(), {});
  for (std::size_t e = 0; e < slot_.size(); ++e) {
    const auto& [first, second] = entries[e];
    blocks_[slot_[e]] -= {{-first.active, -first.reactive}, {-second.active, -second.reactive}};
  }
  pivoted_ = !eliminate();
  return !pivoted_ || factor_with_pivots(entries);
}

bool BlockLu::eliminate() {
  Block* const fill = blocks_.data() + size_;
  std::vector<Block*> place(size_);
  for (int k = 0; k < size_; ++k) {
    for (std::ptrdiff_t p = fill_start_[k]; p < fill_start_[k + 1]; ++p)
      place[fill_index_[p]] = fill + 2 * p;
    Block pivot = blocks_[k];
    for (int l = link_start_[k]; l < link_start_[k + 1]; ++l) {
      const std::ptrdiff_t own = links_[l].entry;
      const std::ptrdiff_t last = fill_start_[links_[l].column + 1];
      const Block lower = fill[2 * own];
      const Block upper = fill[2 * own + 1];
      pivot -= lower * upper;
      for (std::ptrdiff_t p = own + 1; p < last; ++p) {
        Block* const target = place[fill_index_[p]];
        target[0] -= fill[2 * p] * upper;
        target[1] -= lower * fill[2 * p + 1];
      }
    }
    const auto [a, c] = pivot.first;
    const auto [b, d] = pivot.second;
    const double scale = 1 / (a * d - b * c);
    if (!std::isfinite(scale)) return false;
    const Block inverse = blocks_[k] = {{d * scale, -c * scale}, {-b * scale, a * scale}};
    for (std::ptrdiff_t p = fill_start_[k]; p < fill_start_[k + 1]; ++p) {
      if (magnitude(fill[2 * p] = fill[2 * p] * inverse) > kLargestMultiplier) return false;
    }
  }
  return true;
}

void BlockLu::solve(std::vector<BusPair>& right_side) {
  if (pivoted_) return solve_with_pivots(right_side, false);
  const Block* const fill = blocks_.data() + size_;
  for (int k = 0; k < size_; ++k) {
    const BusPair x = right_side[k];
    for (std::ptrdiff_t p = fill_start_[k]; p < fill_start_[k + 1]; ++p)
      right_side[fill_index_[p]] -= fill[2 * p] * x;
  }
  for (int k = size_ - 1; k >= 0; --k) {
    BusPair x = right_side[k];
    for (std::ptrdiff_t p = fill_start_[k]; p < fill_start_[k + 1]; ++p)
      x -= fill[2 * p + 1] * right_side[fill_index_[p]];
    right_side[k] = blocks_[k] * x;
  }
}

void BlockLu::solve_transposed(std::vector<BusPair>& right_side) {
  if (pivoted_) return solve_with_pivots(right_side, true);
  const Block* const fill = blocks_.data() + size_;
  for (int k = 0; k < size_; ++k) {
    if (right_side[k].active == 0 && right_side[k].reactive == 0) continue;
    const BusPair x = right_side[k] = transpose(blocks_[k]) * right_side[k];
    for (std::ptrdiff_t p = fill_start_[k]; p < fill_start_[k + 1]; ++p)
      right_side[fill_index_[p]] -= transpose(fill[2 * p + 1]) * x;
  }
  for (int k = size_ - 1; k >= 0; --k) {
    BusPair x = right_side[k];
    for (std::ptrdiff_t p = fill_start_[k]; p < fill_start_[k + 1]; ++p)
      x -= transpose(fill[2 * p]) * right_side[fill_index_[p]];
    right_side[k] = x;
  }
}

bool BlockLu::factor_with_pivots(const std::vector<Block>& entries) {
  SparseMatrix matrix;
  for (int j = 0; j < size_; ++j) {
    for (const auto column : {&Block::first, &Block::second}) {
      for (int e = start_[j]; e < start_[j + 1]; ++e) {
        const auto [top, bottom] = entries[e].*column;
        if (top != 0) matrix.add(2 * row_[e], top);
        if (bottom != 0) matrix.add(2 * row_[e] + 1, bottom);
      }
      matrix.end_column();
    }
  }
  return !matrix.row.empty() && general_.factor(matrix);
}

void BlockLu::solve_with_pivots(std::vector<BusPair>& right_side, bool transposed) {
  std::vector<double> flat;
  for (const auto& [active, reactive] : right_side) flat.insert(flat.end(), {active, reactive});
  general_.solve(flat, transposed);
  for (std::size_t k = 0; k < right_side.size(); ++k)
    right_side[k] = {flat[2 * k], flat[2 * k + 1]};
}

}  // namespace regrid
