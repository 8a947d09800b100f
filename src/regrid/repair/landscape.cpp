#include "regrid/repair/landscape.h"

#include <algorithm>
#include <cmath>

#include "regrid/problem/feasibility.h"

namespace regrid {

Landscape::Landscape(const Encoding& encoding)
    : problem_(encoding.problem()),
      weights_(encoding.weights),
      islands_(problem_.islands()),
      group_size_(islands_),
      state_(islands_),
      change_(encoding.indicators.size()),
      piece_(change_.size()),
      splits_into_(change_.size()) {
  for (int v = 0; v < problem_.size(); ++v) {
    const Node& node = problem_.node(v);
    movable_.push_back(encoding.free_labels ? all_islands(islands_)
                       : node.fixed()       ? 0
                                            : node.allowed);
    group_.push_back(encoding.free_labels && node.fixed() ? node.island() : -1);
    if (group_[v] >= 0) {
      grouped_nodes_.push_back(v);
      ++group_size_[group_[v]];
    }
    if (movable_[v] == 0) continue;
    for (const Count& count : kCounts)
      largest_.*count.held = std::max(largest_.*count.held, node.tally.*count.held);
    largest_.spare_mw = std::max(largest_.spare_mw, std::abs(node.tally.spare_mw));
    largest_.spare_mvar = std::max(largest_.spare_mvar, std::abs(node.tally.spare_mvar));
  }
}

double Landscape::limit_penalty(const Tally& tally) const {
  double penalty = problem_.limits().capacity
                       ? weights_.counts[1] * capacity_shortfall(tally, problem_.limits())
                       : 0;
  for (std::size_t c = 0; c < kCounts.size(); ++c) {
    penalty += weights_.counts[c] *
               std::max(0, problem_.limits().*kCounts[c].least - tally.*kCounts[c].held);
  }
  return penalty;
}

double Landscape::largest_change() const {
  Tally lacking;
  lacking -= largest_;
  double cut = 0;
  for (const Edge& edge : problem_.edges()) cut += edge.mw;
  return 2 * (cut + weights_.one_hot + limit_penalty(lacking) +
              weights_.coherency * static_cast<double>(grouped_nodes_.size())) +
         1;
}

void Landscape::check_limits(Island& island) const {
  Tally least = island.tally;
  least -= largest_;
  for (const Count& count : kCounts) least.*count.held = std::max(least.*count.held, 0);
  island.near_a_limit = missed_limit(least, problem_.limits()) != nullptr;
}

void Landscape::count(int node, int island, int sign) {
  Island& state = state_[island];
  sign > 0 ? state.tally += problem_.node(node).tally : state.tally -= problem_.node(node).tally;
  state.size += sign;
  state.traced = false;
  if (group_[node] >= 0) {
    state.members[group_[node]] += sign;
    state.all_members += sign;
  }
  for (const Link& link : problem_.links(node))
    pull_[link.node * islands_ + island] += sign * link.mw;
}

void Landscape::refresh(int node, int island) {
  const int at = node * islands_ + island;
  if (!has_island(movable_[node], island)) {
    change_[at] = HUGE_VAL;
    return;
  }
  const Island& state = state_[island];
  const int sign = holds(node, island) ? -1 : 1;
  const bool elsewhere = (assignment_[node] & ~only_island(island)) != 0;
  double penalty = sign * (elsewhere ? weights_.one_hot : -weights_.one_hot);
  if (state.near_a_limit) {
    Tally after = state.tally;
    sign > 0 ? after += problem_.node(node).tally : after -= problem_.node(node).tally;
    penalty += limit_penalty(after) - limit_penalty(state.tally);
  }
  if (const int group = group_[node]; group >= 0) {
    // Pairs of its group that the island parts, and pairs with members of other groups.
    const int with = state.members[group] - (sign < 0 ? 1 : 0);
    penalty += sign * weights_.coherency *
               (group_size_[group] - 1 - 2 * with + state.all_members - state.members[group]);
  }
  change_[at] = scale_ * penalty - sign * pull_[at];
}

void Landscape::reset(const Assignment& assignment) {
  assignment_ = assignment;
  pull_.assign(change_.size(), 0);
  for (int k = 0; k < islands_; ++k) {
    Island& state = state_[k];
    state = {.members = std::move(state.members)};
    state.members.assign(islands_, 0);
    for (int v = 0; v < nodes(); ++v) {
      if (holds(v, k)) count(v, k, 1);
    }
    check_limits(state);
  }
  set_penalty_scale(1);
}

void Landscape::set_penalty_scale(double scale) {
  scale_ = scale;
  for (int v = 0; v < nodes(); ++v) {
    for (int k = 0; k < islands_; ++k) refresh(v, k);
  }
}

void Landscape::flip(int node, int island) {
  Island& state = state_[island];
  const bool was_near = state.near_a_limit;
  const int sign = holds(node, island) ? -1 : 1;
  count(node, island, sign);
  assignment_[node] ^= only_island(island);
  check_limits(state);
  for (int k = 0; k < islands_; ++k) refresh(node, k);
  if (was_near || state.near_a_limit) {
    for (int v = 0; v < nodes(); ++v) refresh(v, island);
    return;
  }
  for (const Link& link : problem_.links(node)) {
    change_[link.node * islands_ + island] +=
        holds(link.node, island) ? sign * link.mw : -sign * link.mw;
  }
  if (group_[node] < 0) return;
  for (const int v : grouped_nodes_) refresh(v, island);
}

/// Depth first; returns the earliest node that this one's subtree touches.
int Landscape::trace_from(int node, int island, int piece, int& clock) {
  int lowest = found_at_[node] = ++clock;
  int splits = 1;
  piece_[node * islands_ + island] = piece;
  for (const Link& link : problem_.links(node)) {
    if (!holds(link.node, island)) continue;
    const bool fresh = found_at_[link.node] == 0;
    const int reach = fresh ? trace_from(link.node, island, piece, clock) : found_at_[link.node];
    splits += fresh && reach >= found_at_[node] ? 1 : 0;
    lowest = std::min(lowest, reach);
  }
  splits_into_[node * islands_ + island] = splits;
  return lowest;
}

void Landscape::trace(int island) {
  Island& state = state_[island];
  if (state.traced) return;
  state.traced = true;
  state.pieces = 0;
  found_at_.assign(nodes(), 0);
  for (int v = 0, clock = 0; v < nodes(); ++v) {
    if (!holds(v, island) || found_at_[v] != 0) continue;
    trace_from(v, island, state.pieces++, clock);
    --splits_into_[v * islands_ + island];  // A root has no parent's side.
  }
}

int Landscape::extra_pieces() {
  int extra = 0;
  for (int k = 0; k < islands_; ++k) {
    trace(k);
    extra += std::max(state_[k].pieces - 1, 0);
  }
  return extra;
}

int Landscape::piece_change(int node, int island) {
  trace(island);
  if (holds(node, island))
    return state_[island].size == 1 ? 0 : splits_into_[node * islands_ + island] - 1;
  int change = state_[island].size == 0 ? 0 : 1;
  const auto links = problem_.links(node);
  const auto piece = [&](const Link& link) {
    return holds(link.node, island) ? piece_[link.node * islands_ + island] : -1;
  };
  for (auto link = links.begin(); link != links.end(); ++link) {
    if (piece(*link) >= 0 && std::ranges::find(links.begin(), link, piece(*link), piece) == link)
      --change;
  }
  return change;
}

}  // namespace regrid
