#include "regrid/support/linear_program.h"

#include <interfaces/highs_c_api.h>

#include <algorithm>
#include <exception>
#include <stdexcept>
#include <utility>

namespace regrid {

static_assert(sizeof(HighsInt) == sizeof(int), "HiGHS must be built with 32-bit indices");

namespace {

std::pair<std::vector<int>, std::vector<double>> apart(const std::vector<Term>& terms) {
  std::pair<std::vector<int>, std::vector<double>> lists;
  for (const auto& [index, value] : terms) {
    lists.first.push_back(index);
    lists.second.push_back(value);
  }
  return lists;
}

}  // namespace

struct LinearProgram::State {
  void* highs = Highs_create();
  int columns = 0;
  int rows = 0;

  // Additions wait here, because HiGHS takes a batch in the time of a single one.
  std::vector<double> cost, lower, upper;
  std::vector<double> row_lower, row_upper, entry_value;
  std::vector<int> row_start, entry_column;

  std::vector<double> values, reduced_costs, row_values, row_duals;
  const Control* control = nullptr;
  bool stop = false;
  std::exception_ptr error;

  /// HiGHS, with every addition made.
  void* model() {
    if (!cost.empty()) {
      check(Highs_addCols(highs, static_cast<int>(cost.size()), cost.data(), lower.data(),
                          upper.data(), 0, nullptr, nullptr, nullptr));
      for (auto* batch : {&cost, &lower, &upper}) batch->clear();
    }
    if (!row_start.empty()) {
      check(Highs_addRows(highs, static_cast<int>(row_start.size()), row_lower.data(),
                          row_upper.data(), static_cast<int>(entry_value.size()), row_start.data(),
                          entry_column.data(), entry_value.data()));
      for (auto* batch : {&row_lower, &row_upper, &entry_value}) batch->clear();
      for (auto* batch : {&row_start, &entry_column}) batch->clear();
    }
    return highs;
  }

  static void check(HighsInt status) {
    if (status == kHighsStatusError) throw std::logic_error("HiGHS refused a change to the model");
  }

  static void call_back(int /*kind*/, const char* /*message*/, const HighsCallbackDataOut* /*news*/,
                        HighsCallbackDataIn* answer, void* self) {
    State& state = *static_cast<State*>(self);
    try {
      state.stop |= state.control->should_stop();
    } catch (...) {
      state.error = std::current_exception();
      state.stop = true;
    }
    answer->user_interrupt = state.stop ? 1 : 0;
  }
};

LinearProgram::LinearProgram() : state_(std::make_unique<State>()) {
  set_option("output_flag", "false");
  set_option("threads", "1");
  Highs_setCallback(state_->highs, State::call_back, state_.get());
  for (const int kind : {kHighsCallbackSimplexInterrupt, kHighsCallbackMipInterrupt}) {
    Highs_startCallback(state_->highs, kind);
  }
}

LinearProgram::~LinearProgram() { Highs_destroy(state_->highs); }

int LinearProgram::add_column(double cost, double lower, double upper) {
  state_->cost.push_back(cost);
  state_->lower.push_back(lower);
  state_->upper.push_back(upper);
  return state_->columns++;
}

int LinearProgram::add_column(double cost, double lower, double upper,
                              const std::vector<Term>& entries) {
  const auto [rows, numbers] = apart(entries);
  State::check(Highs_addCol(state_->model(), cost, lower, upper, static_cast<int>(rows.size()),
                            rows.data(), numbers.data()));
  return state_->columns++;
}

int LinearProgram::add_row(double lower, double upper, std::vector<Term> terms) {
  State& state = *state_;
  state.row_lower.push_back(lower);
  state.row_upper.push_back(upper);
  state.row_start.push_back(static_cast<int>(state.entry_column.size()));
  std::ranges::sort(terms, {}, &Term::column);
  int previous = -1;
  for (const auto& [column, coefficient] : terms) {
    if (std::exchange(previous, column) == column) {
      state.entry_value.back() += coefficient;
    } else {
      state.entry_column.push_back(column);
      state.entry_value.push_back(coefficient);
    }
  }
  return state.rows++;
}

void LinearProgram::remove_rows(const std::vector<int>& ascending_rows) {
  const int count = static_cast<int>(ascending_rows.size());
  if (count == 0) return;
  State::check(Highs_deleteRowsBySet(state_->model(), count, ascending_rows.data()));
  state_->rows -= count;
}

void LinearProgram::set_cost(int column, double cost) {
  State::check(Highs_changeColCost(state_->model(), column, cost));
}

void LinearProgram::set_bounds(int column, double lower, double upper) {
  State::check(Highs_changeColBounds(state_->model(), column, lower, upper));
}

void LinearProgram::set_row_bounds(int row, double lower, double upper) {
  State::check(Highs_changeRowBounds(state_->model(), row, lower, upper));
}

void LinearProgram::set_integer(const std::vector<int>& columns, bool integer) {
  if (columns.empty()) return;
  const std::vector<int> kinds(columns.size(),
                               integer ? kHighsVarTypeInteger : kHighsVarTypeContinuous);
  State::check(Highs_changeColsIntegralityBySet(state_->model(), static_cast<int>(columns.size()),
                                                columns.data(), kinds.data()));
}

void LinearProgram::set_option(const std::string& name, const std::string& value) {
  State::check(Highs_setStringOptionValue(state_->highs, name.c_str(), value.c_str()));
}

void LinearProgram::forget_basis() { State::check(Highs_clearSolver(state_->model())); }

int LinearProgram::columns() const { return state_->columns; }
int LinearProgram::rows() const { return state_->rows; }

LpStatus LinearProgram::solve(const Control& control) {
  State& state = *state_;
  void* highs = state.model();
  state.values.resize(state.columns);
  state.reduced_costs.resize(state.columns);
  state.row_values.resize(state.rows);
  state.row_duals.resize(state.rows);
  if (control.should_stop()) return LpStatus::stopped;
  state.control = &control;
  state.stop = false;
  // Presolve polls no callback, so it needs the limit too.
  Highs_zeroAllClocks(highs);
  Highs_setDoubleOptionValue(highs, "time_limit", std::max(control.seconds_left(), 1e-3));
  Highs_run(highs);
  if (state.error) std::rethrow_exception(std::exchange(state.error, nullptr));
  Highs_getSolution(highs, state.values.data(), state.reduced_costs.data(), state.row_values.data(),
                    state.row_duals.data());

  const HighsInt status = Highs_getModelStatus(highs);
  if (status == kHighsModelStatusOptimal || status == kHighsModelStatusModelEmpty) {
    return LpStatus::optimal;
  }
  if (status == kHighsModelStatusInfeasible || status == kHighsModelStatusObjectiveBound ||
      status == kHighsModelStatusUnboundedOrInfeasible) {
    return LpStatus::infeasible;
  }
  const bool limited = status == kHighsModelStatusTimeLimit ||
                       status == kHighsModelStatusIterationLimit ||
                       status == kHighsModelStatusSolutionLimit;
  return limited || state.stop ? LpStatus::stopped : LpStatus::failed;
}

double LinearProgram::objective() const { return Highs_getObjectiveValue(state_->highs); }

const std::vector<double>& LinearProgram::values() const { return state_->values; }
const std::vector<double>& LinearProgram::reduced_costs() const { return state_->reduced_costs; }
const std::vector<double>& LinearProgram::row_values() const { return state_->row_values; }
const std::vector<double>& LinearProgram::row_duals() const { return state_->row_duals; }

}  // namespace regrid
