// Most nodes of a large grid need no variable. A set S of nodes is anchored to island k when a flow
// from k's fixed nodes, within the edge weights, fills every edge that leaves S. Then moving all of
// S to k never raises the cut of any assignment (the isolating cuts of Dahlhaus et al.), and it
// changes no other node. So a model of the other nodes, with any constraints on them alone, gives
// a true lower bound. When a constraint needs an anchored node, that node is released.
#pragma once

#include <vector>

#include "regrid/problem/problem.h"

namespace regrid {

class Anchors {
 public:
  static constexpr int kLoose = -1;

  /// With `fixed_only`, every free node is loose.
  Anchors(const Problem& problem, bool fixed_only);

  /// Its island, or kLoose.
  int island(int node) const { return island_[node]; }
  const std::vector<int>& islands() const { return island_; }

  /// Looses these free nodes, and with them any others that the flow no longer holds.
  void release(const std::vector<int>& nodes);

 private:
  /// The flow along a link of `from`.
  double flow(int from, const Link& link) const {
    return from < link.node ? flow_[link.edge] : -flow_[link.edge];
  }
  void supply(int node);

  const Problem& problem_;
  std::vector<int> island_;
  std::vector<double> flow_;    ///< From an edge's lower node to its higher.
  std::vector<double> demand_;  ///< What a node still lacks to fill its edges out of the set.
  std::vector<int> seen_;
  std::vector<Link> toward_;  ///< In a search, the next step back to the node that it serves.
  std::vector<int> queue_;
  int stamp_ = 0;
};

}  // namespace regrid
