#include "regrid/exact/anchors.h"

#include <algorithm>
#include <utility>

namespace regrid {
namespace {

constexpr double kNoFlow = 1e-10;

}  // namespace

Anchors::Anchors(const Problem& problem, bool fixed_only)
    : problem_(problem),
      island_(problem.size(), kLoose),
      flow_(problem.edges().size()),
      demand_(problem.size()),
      seen_(problem.size()),
      toward_(problem.size()) {
  for (int v = 0; v < problem.size(); ++v) {
    if (problem.node(v).fixed()) island_[v] = problem.node(v).island();
  }
  for (int k = 0; k < problem.islands() && !fixed_only; ++k) {
    std::vector<int> claimed;
    for (int v = 0; v < problem.size(); ++v) {
      if (island_[v] != kLoose || !has_island(problem.node(v).allowed, k)) continue;
      island_[v] = k;
      claimed.push_back(v);
    }
    for (const int v : claimed) {
      demand_[v] = 0;
      for (const Link& link : problem.links(v)) {
        flow_[link.edge] = 0;
        if (island_[link.node] != k) demand_[v] += link.mw;
      }
    }
    for (const int v : claimed) supply(v);
  }
}

void Anchors::release(const std::vector<int>& nodes) {
  std::vector<int> short_of_flow;
  for (const int v : nodes) {
    const int island = std::exchange(island_[v], kLoose);
    for (const Link& link : problem_.links(v)) {
      if (island == kLoose || island_[link.node] != island || problem_.node(link.node).fixed())
        continue;
      demand_[link.node] += link.mw + flow(v, link);
      short_of_flow.push_back(link.node);
    }
  }
  for (const int v : short_of_flow) supply(v);
}

/// Draws flow from the nearest fixed nodes. If none is in reach, the edges into all that the search
/// met are full, so those nodes come loose and the rest stays anchored.
void Anchors::supply(int node) {
  const int island = island_[node];
  while (island != kLoose && demand_[node] > kNoFlow) {
    seen_[node] = ++stamp_;
    queue_.assign(1, node);
    bool drew = false;
    for (std::size_t i = 0; i < queue_.size() && demand_[node] > kNoFlow; ++i) {
      const int v = queue_[i];
      for (const Link& link : problem_.links(v)) {
        const int u = link.node;
        if (island_[u] != island || seen_[u] == stamp_ || link.mw + flow(v, link) <= kNoFlow)
          continue;
        toward_[u] = {v, link.edge, link.mw};
        if (!problem_.node(u).fixed()) {
          seen_[u] = stamp_;
          queue_.push_back(u);
          continue;
        }
        double amount = demand_[node];
        for (int at = u; at != node && amount > 0; at = toward_[at].node) {
          amount = std::min(amount, toward_[at].mw - flow(at, toward_[at]));
        }
        for (int at = u; at != node && amount > 0; at = toward_[at].node) {
          flow_[toward_[at].edge] += at < toward_[at].node ? amount : -amount;
        }
        demand_[node] -= std::max(amount, 0.0);
        drew = true;
      }
    }
    if (drew) continue;
    for (const int v : queue_) island_[v] = kLoose;
    return;
  }
}

}  // namespace regrid
