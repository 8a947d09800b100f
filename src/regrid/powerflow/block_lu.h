// LU factors of a matrix of 2 x 2 blocks, as a power flow's Jacobian is. The diagonal blocks are
// the pivots, so the pattern of the factors is worked out once. A matrix that needs other pivots
// goes to KLU, which takes several times longer.
#pragma once

#include <vector>

#include "regrid/powerflow/sparse_lu.h"

namespace regrid {

/// A change in, or a derivative by, a bus's two unknowns or two equations.
struct BusPair {
  double active = 0;    ///< Angle or slack; the MW equation.
  double reactive = 0;  ///< Voltage or reactive output; the Mvar equation.
};

/// By columns.
struct Block {
  BusPair first;
  BusPair second;
};

class BlockLu {
 public:
  /// The pattern in compressed columns, already in a good order. Entries may share a place, if no
  /// number of the block is given by two of them.
  void analyse(std::vector<int> start, std::vector<int> row);
  /// `entries` runs parallel to the pattern. False if the matrix is singular.
  bool factor(const std::vector<Block>& entries);
  void solve(std::vector<BusPair>& right_side);
  void solve_transposed(std::vector<BusPair>& right_side);
  /// Whether the last matrix went to KLU.
  bool pivoted() const { return pivoted_; }

 private:
  struct Link {
    int column = 0;
    int entry = 0;
  };

  void find_fill();
  bool eliminate();
  bool factor_with_pivots(const std::vector<Block>& entries);
  void solve_with_pivots(std::vector<BusPair>& right_side, bool transposed);

  int size_ = 0;
  std::vector<int> start_;
  std::vector<int> row_;
  std::vector<int> slot_;  ///< Of each entry, in blocks_.

  // L by columns and U by rows have one pattern; `links_` lists L by rows.
  std::vector<int> fill_start_;
  std::vector<int> fill_index_;
  std::vector<int> link_start_;
  std::vector<Link> links_;
  /// The inverted pivots, then L and U by turns.
  std::vector<Block> blocks_;

  bool pivoted_ = false;
  SparseLu general_;
};

}  // namespace regrid
