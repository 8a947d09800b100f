#include "regrid/powerflow/sparse_lu.h"

#include <amd.h>
#include <klu.h>

#include <new>

namespace regrid {

std::vector<int> fill_reducing_order(const std::vector<int>& start, const std::vector<int>& row) {
  std::vector<int> order(start.size() - 1);
  const int count = static_cast<int>(order.size());
  if (count > 0 && amd_order(count, start.data(), row.data(), order.data(), nullptr, nullptr) < 0) {
    throw std::bad_alloc();
  }
  return order;
}

struct SparseLu::State {
  klu_common common{};
  klu_symbolic* symbolic = nullptr;
  klu_numeric* numeric = nullptr;
  void clear() {
    klu_free_numeric(&numeric, &common);
    klu_free_symbolic(&symbolic, &common);
  }
};

SparseLu::SparseLu() : state_(std::make_unique<State>()) {
  klu_defaults(&state_->common);
  state_->common.btf = 0;
  state_->common.scale = -1;
  state_->common.initmem = 2;
}

SparseLu::~SparseLu() { state_->clear(); }

bool SparseLu::factor(SparseMatrix& matrix) {
  State& s = *state_;
  int* start = matrix.start.data();
  int* row = matrix.row.data();
  s.clear();
  s.symbolic = klu_analyze_given(matrix.size(), start, row, nullptr, nullptr, &s.common);
  if (s.symbolic != nullptr)
    s.numeric = klu_factor(start, row, matrix.value.data(), s.symbolic, &s.common);
  if (s.common.status == KLU_OUT_OF_MEMORY) throw std::bad_alloc();
  return s.numeric != nullptr;
}

void SparseLu::solve(std::vector<double>& right_side, bool transposed) {
  State& s = *state_;
  (transposed ? klu_tsolve : klu_solve)(s.symbolic, s.numeric, static_cast<int>(right_side.size()),
                                        1, right_side.data(), &s.common);
}

}  // namespace regrid
