#include "regrid/problem/local_moves.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "regrid/problem/feasibility.h"

namespace regrid {
namespace {

class NodeMover {
 public:
  NodeMover(const Problem& problem, Partition& partition)
      : problem_(problem),
        partition_(partition),
        tallies_(island_tallies(problem, partition)),
        seen_(problem.size()) {}

  /// Moves each node whose move `wanted(cut, shortfall, mismatch)`, each as saved. False if none
  /// moved.
  template <typename Wanted>
  bool sweep(const Wanted& wanted) {
    bool moved = false;
    for (int v = 0; v < problem_.size(); ++v) {
      const Node& node = problem_.node(v);
      const int from = partition_[v];
      for (const Link& link : problem_.links(v)) {
        const int to = partition_[link.node];
        if (to == from || !has_island(node.allowed, to)) continue;
        double saved = 0;
        for (const Link& other : problem_.links(v)) {
          saved += partition_[other.node] == to     ? other.mw
                   : partition_[other.node] == from ? -other.mw
                                                    : 0;
        }
        Tally loser = tallies_[from];
        Tally winner = tallies_[to];
        const auto lack = [&] {
          return shortfall(loser, problem_.limits()) + shortfall(winner, problem_.limits());
        };
        const auto mismatch = [&] {
          return std::abs(loser.surplus_mw) + std::abs(winner.surplus_mw);
        };
        const double before = lack();
        const double mismatch_before = mismatch();
        loser -= node.tally;
        winner += node.tally;
        if (!wanted(saved, before - lack(), mismatch_before - mismatch()) || !can_leave(v))
          continue;
        tallies_[from] = loser;
        tallies_[to] = winner;
        partition_[v] = to;
        moved = true;
        break;
      }
    }
    return moved;
  }

 private:
  /// Whether its island stays connected without it.
  bool can_leave(int v) {
    const int target = ++stamp_;
    const int visited = ++stamp_;
    int left = -1;
    for (const Link& link : problem_.links(v)) {
      if (partition_[link.node] != partition_[v]) continue;
      seen_[link.node] = target;
      queue_.assign(1, link.node);
      ++left;
    }
    if (left <= 0) return true;
    seen_[v] = seen_[queue_[0]] = visited;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      for (const Link& link : problem_.links(queue_[i])) {
        if (seen_[link.node] == visited || partition_[link.node] != partition_[v]) continue;
        if (seen_[link.node] == target && --left == 0) return true;
        seen_[link.node] = visited;
        queue_.push_back(link.node);
      }
    }
    return false;
  }

  const Problem& problem_;
  Partition& partition_;
  std::vector<Tally> tallies_;
  std::vector<int> seen_;
  std::vector<int> queue_;
  int stamp_ = 0;
};

}  // namespace

void polish(const Problem& problem, Partition& plan, double cut_weight, double imbalance_weight) {
  NodeMover mover(problem, plan);
  while (mover.sweep([&](double cut, double lack, double mismatch) {
    return cut_weight * cut + imbalance_weight * mismatch > 1e-9 && lack >= 0;
  })) {
  }
}

bool meet_limits(const Problem& problem, Partition& partition) {
  NodeMover mover(problem, partition);
  while (!is_feasible(problem, partition)) {
    if (!mover.sweep([](double, double lack, double) { return lack > 1e-9; })) return false;
  }
  return true;
}

void absorb_stray_pieces(const Problem& problem, Partition& partition) {
  const std::vector<int> piece = island_pieces(problem, partition);
  std::vector<int> island(problem.size(), -1);
  for (int v = 0; v < problem.size(); ++v) {
    if (problem.node(v).fixed()) island[piece[v]] = partition[v];
  }
  for (bool grew = true; std::exchange(grew, false);) {
    for (const Edge& edge : problem.edges()) {
      int& a = island[piece[edge.a]];
      int& b = island[piece[edge.b]];
      if ((a < 0) == (b < 0)) continue;
      a = b = std::max(a, b);
      grew = true;
    }
  }
  for (int v = 0; v < problem.size(); ++v) {
    if (island[piece[v]] >= 0) partition[v] = island[piece[v]];
  }
}

}  // namespace regrid
