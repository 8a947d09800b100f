#include "regrid/exact/separation.h"

#include <algorithm>
#include <cmath>

#include "regrid/support/disjoint_sets.h"

namespace regrid {
namespace {

constexpr double kNoShare = 1e-6;
/// A constraint that is broken by less is left to branching.
constexpr double kEnoughFlow = 0.95;

}  // namespace

SeparatorFinder::SeparatorFinder(const Problem& problem, std::vector<int> roots)
    : problem_(problem),
      roots_(std::move(roots)),
      seen_(2 * problem.size()),
      came_from_(2 * problem.size()) {}

double SeparatorFinder::capacity(int node) const {
  if (whole_[node] >= 0) return whole_[node] == island_ ? HUGE_VAL : 0;
  return model_->share(node, island_);
}

// State 2v is the way into node v, and 2v + 1 the way out.
bool SeparatorFinder::augment(int source, double& flow) {
  const int start = 2 * source + 1;
  seen_[start] = seen_[start - 1] = ++stamp_;
  queue_.assign(1, start);
  const auto visit = [&](int from, int to, int arc) {
    if (seen_[to] == stamp_) return;
    seen_[to] = stamp_;
    came_from_[to] = {from, arc};
    queue_.push_back(to);
  };
  for (std::size_t i = 0; i < queue_.size(); ++i) {
    const int state = queue_[i];
    const int v = state / 2;
    const bool out = state % 2 == 1;
    if (piece_[v] == piece_[roots_[island_]]) {
      double amount = 1;
      for (const bool apply : {false, true}) {
        for (int at = state; at != start; at = came_from_[at].first) {
          const int arc = came_from_[at].second;
          double& carried = arc < 0 ? through_[at / 2] : along_[arc];
          const bool forward = (arc < 0) == (at % 2 == 1);
          if (apply) {
            carried += forward ? amount : -amount;
          } else if (!forward || arc < 0) {
            amount = std::min(amount, forward ? capacity(at / 2) - carried : carried);
          }
        }
      }
      flow += amount;
      return true;
    }
    if ((out ? through_[v] : capacity(v) - through_[v]) > kNoShare) visit(state, state ^ 1, -1);
    for (const Link& link : problem_.links(v)) {
      const int arc = 2 * link.edge + ((v < link.node) == out ? 0 : 1);
      if (out ? has_island(problem_.node(link.node).allowed, island_) : along_[arc] > kNoShare) {
        visit(state, 2 * link.node + (out ? 0 : 1), arc);
      }
    }
  }
  return false;
}

std::vector<int> SeparatorFinder::frontier() {
  const int reached = stamp_++;
  std::vector<int> nodes;
  std::vector<int> far_side = {roots_[island_]};
  seen_[2 * far_side[0]] = stamp_;
  for (std::size_t i = 0; i < far_side.size(); ++i) {
    for (const Link& link : problem_.links(far_side[i])) {
      int& mark = seen_[2 * link.node];
      if (mark == stamp_ || !has_island(problem_.node(link.node).allowed, island_)) continue;
      (mark == reached ? nodes : far_side).push_back(link.node);
      mark = stamp_;
    }
  }
  return nodes;
}

std::vector<Separator> SeparatorFinder::find(const Relaxation& model, const Partition& outside,
                                             const std::vector<bool>& required) {
  model_ = &model;
  whole_ = outside;
  for (const int v : model.nodes()) {
    whole_[v] = -1;
    for (int k = 0; k < problem_.islands(); ++k) {
      if (model.share(v, k) > 1 - kNoShare) whole_[v] = k;
    }
  }
  DisjointSets sets(problem_.size());
  for (const Edge& edge : problem_.edges()) {
    if (whole_[edge.a] >= 0 && whole_[edge.a] == whole_[edge.b]) sets.join(edge.a, edge.b);
  }
  piece_ = sets.labels();

  std::vector<bool> done(problem_.size());
  for (const int root : roots_) done[piece_[root]] = true;
  std::vector<Separator> found;
  for (const bool fixed : {true, false}) {
    for (int v = 0; v < problem_.size(); ++v) {
      if (!required[v] || whole_[v] < 0 || problem_.node(v).fixed() != fixed || done[piece_[v]])
        continue;
      done[piece_[v]] = true;
      island_ = whole_[v];
      through_.assign(problem_.size(), 0);
      along_.assign(2 * problem_.edges().size(), 0);
      double flow = 0;
      while (flow < kEnoughFlow && augment(v, flow)) {
      }
      if (flow >= kEnoughFlow) continue;
      // Sources behind the same separator would only find it again.
      for (const int state : queue_)
        done[piece_[state / 2]] =
            done[piece_[state / 2]] || (fixed && state % 2 == 1 && whole_[state / 2] == island_);
      found.push_back({island_, fixed ? -1 : v, frontier()});
    }
  }
  return found;
}

}  // namespace regrid
