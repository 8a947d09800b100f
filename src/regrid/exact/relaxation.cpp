#include "regrid/exact/relaxation.h"

#include <algorithm>

namespace regrid {
namespace {

constexpr double kNoBound = LinearProgram::kInfinity;

}  // namespace

Relaxation::Relaxation(const Problem& problem, const std::vector<int>& first_anchors,
                       Objective objective)
    : problem_(problem),
      first_anchors_(first_anchors),
      objective_(objective),
      first_column_(problem.size(), -1) {
  lp_.set_option("presolve", "off");
  lp_.set_option("simplex_scale_strategy", "0");
  lp_.set_option("simplex_dual_edge_weight_strategy", "1");
}

int Relaxation::column(int node, int island) const {
  const IslandSet allowed = problem_.node(node).allowed;
  if (!has_island(allowed, island)) return -1;
  return first_column_[node] + std::popcount(allowed & (only_island(island) - 1));
}

double Relaxation::share(int node, int island) const {
  const int index = column(node, island);
  return index < 0 ? 0 : lp_.values()[index];
}

std::vector<int> Relaxation::leading_islands() const {
  std::vector<int> islands;
  for (const int v : nodes_) {
    int& leader = islands.emplace_back(0);
    for (int k = 1; k < problem_.islands(); ++k)
      leader = share(v, k) > share(v, leader) ? k : leader;
  }
  return islands;
}

void Relaxation::charge_outside(int node, int island, double mw) {
  offset_ += mw;
  if (const int index = column(node, island); index >= 0) {
    costs_[index] -= mw;
    repriced_.push_back(index);
  }
}

void Relaxation::add_nodes(const std::vector<int>& nodes) {
  for (const int v : nodes) {
    // Edges to the model were priced as edges to an anchor; the others enter now.
    for (const Link& link : problem_.links(v)) {
      const int mine = first_anchors_[v];
      const int theirs = first_anchors_[link.node];
      const double mw = objective_.cut_weight * link.mw;
      if (holds(link.node)) {
        if (mine >= 0) charge_outside(link.node, mine, -mw);
      } else if (mine >= 0 && theirs >= 0 && mine != theirs) {
        offset_ -= mw;
      }
    }
    first_column_[v] = lp_.columns();
    nodes_.push_back(v);
    std::vector<Term> shares;
    for (int i = std::popcount(problem_.node(v).allowed); i > 0; --i)
      shares.push_back({lp_.add_column(0, 0, 1), 1});
    lp_.add_row(1, 1, shares);
    for (const Link& link : problem_.links(v)) {
      if (holds(link.node)) {
        add_edge(v, link);
      } else if (first_anchors_[link.node] >= 0) {
        charge_outside(v, first_anchors_[link.node], objective_.cut_weight * link.mw);
      }
    }
  }
  std::ranges::sort(repriced_);
  repriced_.erase(std::unique(repriced_.begin(), repriced_.end()), repriced_.end());
  for (const int index : repriced_) lp_.set_cost(index, costs_[index]);
  repriced_.clear();
}

void Relaxation::add_edge(int node, const Link& link) {
  const double mw = objective_.cut_weight * link.mw;
  std::vector<int>& parts = edge_columns_[link.edge];
  for (int k = 0; k < problem_.islands(); ++k) {
    const int mine = column(node, k);
    const int theirs = column(link.node, k);
    if (mine < 0) continue;
    if (theirs < 0) {
      costs_[mine] += mw;
      repriced_.push_back(parts.emplace_back(mine));
    } else {
      parts.push_back(lp_.add_column(mw, 0, 1));
      lp_.add_row(0, kNoBound, {{parts.back(), 1}, {mine, -1}, {theirs, 1}});
    }
  }
}

void Relaxation::add_separator(const Separator& separator) {
  std::vector<Term> terms;
  terms.reserve(separator.nodes.size() + 1);
  for (const int v : separator.nodes) terms.push_back({column(v, separator.island), 1});
  if (separator.source >= 0) terms.push_back({column(separator.source, separator.island), -1});
  separators_.push_back({separator, lp_.add_row(separator.source >= 0 ? 0 : 1, kNoBound, terms)});
}

std::vector<Separator> Relaxation::separators() const {
  std::vector<Separator> held;
  for (const SeparatorRow& entry : separators_) {
    if (entry.idle < 5) held.push_back(entry.separator);
  }
  return held;
}

void Relaxation::tidy() {
  std::vector<int> rows;
  for (const SeparatorRow& entry : separators_) {
    if (entry.idle >= 30) rows.push_back(entry.row);
  }
  if (rows.size() < 30 + static_cast<std::size_t>(lp_.rows()) / 10) return;
  lp_.remove_rows(rows);
  std::erase_if(separators_, [](const SeparatorRow& entry) { return entry.idle >= 30; });
  for (SeparatorRow& entry : separators_)
    entry.row -= static_cast<int>(std::ranges::lower_bound(rows, entry.row) - rows.begin());
}

LpStatus Relaxation::solve(const Control& control) {
  // HiGHS calls a program without columns solved, whatever its rows ask.
  if (nodes_.empty() && !separators_.empty()) return LpStatus::infeasible;
  const LpStatus status = lp_.solve(control);
  for (SeparatorRow& entry : separators_) {
    const bool slack = status == LpStatus::optimal &&
                       lp_.row_values()[entry.row] > (entry.separator.source >= 0 ? 0 : 1) + 1e-6;
    const bool priced = std::abs(lp_.row_duals()[entry.row]) > 1e-9;
    entry.idle = priced || status != LpStatus::optimal ? 0
                 : slack                               ? entry.idle + 1
                                                       : std::min(entry.idle + 1, 29);
  }
  return status;
}

template <typename Figure>
std::vector<Term> Relaxation::island_total(int island, const Figure& figure,
                                           double& constant) const {
  std::vector<Term> terms;
  constant = 0;
  for (int v = 0; v < problem_.size(); ++v) {
    const Node& node = problem_.node(v);
    const double amount = node.tally.*figure;
    if (!has_island(node.allowed, island) || std::abs(amount) < 1e-9) continue;
    node.fixed() ? void(constant += amount) : terms.push_back({column(v, island), amount});
  }
  return terms;
}

void Relaxation::add_island_totals() {
  const Limits& limits = problem_.limits();
  double fixed = 0;
  for (int k = 0; k < problem_.islands(); ++k) {
    for (const Count& count : kCounts) {
      std::vector<Term> terms = island_total(k, count.held, fixed);
      const double missing = limits.*count.least - fixed;
      for (Term& term : terms) term.coefficient = std::min(term.coefficient, missing);
      if (missing > 0) lp_.add_row(missing, kNoBound, terms);
    }
    for (const auto spare : {&Tally::spare_mw, &Tally::spare_mvar}) {
      const std::vector<Term> terms = island_total(k, spare, fixed);
      if (limits.capacity) lp_.add_row(kLeastSpare - fixed, kNoBound, terms);
    }
    if (objective_.imbalance_weight > 0) {
      std::vector<Term> terms = island_total(k, &Tally::surplus_mw, fixed);
      for (const double sign : {1, -1})
        terms.push_back({lp_.add_column(objective_.imbalance_weight, 0, kNoBound), sign});
      lp_.add_row(-fixed, -fixed, terms);
    }
  }
}

/// A plan that cuts all the edges that this one cuts is this one, so one of them must close.
void Relaxation::exclude(const Partition& plan) {
  std::vector<Term> terms;
  double most = -1;
  for (int e = 0; e < static_cast<int>(problem_.edges().size()); ++e) {
    const Edge& edge = problem_.edges()[e];
    if (plan[edge.a] == plan[edge.b]) continue;
    if (holds(edge.a) && holds(edge.b)) {
      for (const int part : edge_columns_[e]) terms.push_back({part, 1});
    } else {
      const auto [free, fixed] =
          holds(edge.a) ? std::pair(edge.a, edge.b) : std::pair(edge.b, edge.a);
      if (holds(free) && column(free, plan[fixed]) >= 0)
        terms.push_back({column(free, plan[fixed]), -1});
      continue;
    }
    ++most;
  }
  lp_.add_row(-kNoBound, most, terms);
}

}  // namespace regrid
