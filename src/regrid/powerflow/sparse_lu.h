#pragma once

#include <memory>
#include <vector>

namespace regrid {

/// Compressed columns.
struct SparseMatrix {
  std::vector<int> start = {0};
  std::vector<int> row;
  std::vector<double> value;

  int size() const { return static_cast<int>(start.size()) - 1; }
  void add(int at_row, double entry) {
    row.push_back(at_row);
    value.push_back(entry);
  }
  void end_column() { start.push_back(static_cast<int>(row.size())); }
};

/// An order of a symmetric pattern's columns that keeps the fill of its factors low.
std::vector<int> fill_reducing_order(const std::vector<int>& start, const std::vector<int>& row);

/// LU factors on KLU, for matrices that are already in a good order.
class SparseLu {
 public:
  SparseLu();
  ~SparseLu();
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;

  /// False if the matrix is singular.
  bool factor(SparseMatrix& matrix);
  void solve(std::vector<double>& right_side, bool transposed = false);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace regrid
