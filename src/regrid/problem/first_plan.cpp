#include "regrid/problem/first_plan.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>
#include <tuple>
#include <utility>

#include "regrid/problem/feasibility.h"
#include "regrid/problem/local_moves.h"
#include "regrid/support/disjoint_sets.h"
#include "regrid/support/random.h"

namespace regrid {
namespace {

/// Negotiated routing: each island lays a tree through its fixed nodes, and a node that several
/// want grows dearer until all but one go round it.
class Router {
 public:
  Router(const Problem& problem, const Partition& hint, std::uint64_t seed)
      : problem_(problem),
        hint_(hint),
        users_(problem.size()),
        history_(problem.size()),
        toll_(problem.size()) {
    Random random(seed);
    double mean = 1e-9;
    for (const Edge& edge : problem.edges())
      mean += edge.mw / static_cast<double>(problem.edges().size());
    for (int v = 0; v < problem.size(); ++v) {
      double weight = 0;
      for (const Link& link : problem.links(v)) weight += link.mw;
      toll_[v] = (0.05 + weight / mean) * (seed == 0 ? 1 : random.uniform(0.3, 1.7));
    }
  }

  bool run(int rounds) {
    IslandSet crowded = all_islands(problem_.islands());
    for (int round = 0; round < rounds && crowded != 0; ++round) {
      for (int k = 0; k < problem_.islands(); ++k) {
        if (has_island(crowded, k) && !route(k, 0.3 + 0.1 * round)) return false;
      }
      crowded = 0;
      for (int v = 0; v < problem_.size(); ++v) {
        if (std::popcount(users_[v]) < 2) continue;
        crowded |= users_[v];
        history_[v] += 1 + 0.2 * history_[v];
      }
    }
    return crowded == 0;
  }

  /// Grows the trees over the other nodes: as hinted where it can, then along heavy edges.
  Partition fill() const {
    Partition partition(problem_.size(), -1);
    std::priority_queue<std::tuple<bool, double, int, int>> queue;
    const auto claim = [&](int v, int island) {
      partition[v] = island;
      for (const Link& link : problem_.links(v)) {
        if (users_[link.node] != 0 || partition[link.node] >= 0) continue;
        if (has_island(problem_.node(link.node).allowed, island))
          queue.emplace(hint_[link.node] == island, link.mw, link.node, island);
      }
    };
    for (int v = 0; v < problem_.size(); ++v) {
      if (users_[v] != 0) claim(v, std::countr_zero(users_[v]));
    }
    while (!queue.empty()) {
      const auto [hinted, mw, v, island] = queue.top();
      queue.pop();
      if (partition[v] < 0) claim(v, island);
    }
    return partition;
  }

 private:
  bool adds_to_a_short_count(const Tally& held, const Tally& node) const {
    return std::ranges::any_of(kCounts, [&](const Count& count) {
      return held.*count.held < problem_.limits().*count.least && node.*count.held > 0;
    });
  }

  /// Joins the nearest wanted node to the tree, again and again.
  bool route(int island, double pressure) {
    const IslandSet bit = only_island(island);
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<double> distance(problem_.size(), HUGE_VAL);
    std::vector<int> parent(problem_.size(), -1);
    Tally held;
    int unjoined = 0;
    for (int v = 0; v < problem_.size(); ++v) {
      users_[v] &= ~bit;
      if (problem_.node(v).allowed != bit) continue;
      held += problem_.node(v).tally;
      if (unjoined++ == 0) queue.emplace(distance[v] = 0, v);
    }
    const Tally anything{1, 1, 1, 1};
    while (unjoined > 0 || adds_to_a_short_count(held, anything)) {
      if (queue.empty()) return false;
      const auto [reached, v] = queue.top();
      queue.pop();
      if (reached > distance[v]) continue;
      const Node& node = problem_.node(v);
      if ((users_[v] & bit) == 0 && (node.fixed() || adds_to_a_short_count(held, node.tally))) {
        for (int u = v; u >= 0 && (users_[u] & bit) == 0; u = parent[u]) {
          users_[u] |= bit;
          problem_.node(u).fixed() ? void(--unjoined) : void(held += problem_.node(u).tally);
          queue.emplace(distance[u] = 0, u);
        }
        continue;
      }
      for (const Link& link : problem_.links(v)) {
        const int u = link.node;
        if (!has_island(problem_.node(u).allowed, island)) continue;
        const double rivals = std::popcount(users_[u] & ~bit);
        const double cost = (hint_[u] == island ? 0.01 : toll_[u]) + history_[u] +
                            rivals * pressure * (1 + history_[u]);
        if (reached + cost >= distance[u]) continue;
        parent[u] = v;
        queue.emplace(distance[u] = reached + cost, u);
      }
    }
    return true;
  }

  const Problem& problem_;
  const Partition& hint_;
  std::vector<IslandSet> users_;
  std::vector<double> history_;
  std::vector<double> toll_;  ///< For taking a node from its hinted island.
};

}  // namespace

Partition greedy_partition(const Problem& problem) {
  DisjointSets sets(problem.size());
  std::vector<IslandSet> allowed;
  std::vector<std::map<int, double>> around(problem.size());
  std::priority_queue<std::tuple<double, int, int>> queue;
  for (const Node& node : problem.nodes()) allowed.push_back(node.allowed);
  for (const auto& [a, b, mw] : problem.edges())
    queue.emplace(around[a][b] = around[b][a] = mw, a, b);
  while (!queue.empty()) {
    int a = sets.find(std::get<1>(queue.top()));
    int b = sets.find(std::get<2>(queue.top()));
    queue.pop();
    if (a == b || (allowed[a] & allowed[b]) == 0) continue;
    if (around[a].size() < around[b].size()) std::swap(a, b);
    sets.join(a, b);
    allowed[a] &= allowed[b];
    for (const auto& [c, mw] : std::exchange(around[b], {})) {
      around[c].erase(b);
      if (c != a) queue.emplace(around[c][a] = around[a][c] += mw, a, c);
    }
  }
  Partition partition(problem.size());
  for (int v = 0; v < problem.size(); ++v) partition[v] = std::countr_zero(allowed[sets.find(v)]);
  return partition;
}

std::optional<Partition> connect_islands(const Problem& problem, const Partition& hint,
                                         std::uint64_t seed, int rounds) {
  Router router(problem, hint, seed);
  if (!router.run(rounds)) return std::nullopt;
  Partition plan = router.fill();
  if (std::ranges::count(plan, -1) > 0 || !meet_limits(problem, plan)) return std::nullopt;
  polish(problem, plan);
  return plan;
}

}  // namespace regrid
