#include "regrid/encoding/encoding.h"

#include <algorithm>

#include "regrid/encoding/builders.h"

namespace regrid {
namespace {

/// Each weight exceeds the largest change of the cut by one flip, the paper's condition (A1).
Weights derive_weights(const Encoding& encoding, const Penalties& given) {
  const Problem& problem = encoding.problem();
  double largest = 0;
  for (int v = 0; v < problem.size(); ++v) {
    if (problem.node(v).fixed() && !encoding.free_labels) continue;
    double around = 0;
    for (const Link& link : problem.links(v)) around += link.mw;
    largest = std::max(largest, around);
  }
  const double weight = 1.1 * largest + 1e-3;
  return {.one_hot = given.one_hot.value_or(weight),
          .counts = {given.size.value_or(weight), given.generators.value_or(weight),
                     given.loads.value_or(weight), given.generators.value_or(weight)},
          .coherency = given.coherency.value_or(weight),
          .surrogate = encoding.free_labels ? given.surrogate.value_or(1e-3 * weight) : 0,
          .connectivity = given.connectivity.value_or(weight)};
}

}  // namespace

Encoding encode(const Problem& problem, const EncodingOptions& options) {
  Encoding encoding{.free_labels = options.kind == EncodingKind::paper};
  encoding.reduction = !options.merge         ? Reduction::none(problem)
                       : encoding.free_labels ? merge_groups(problem)
                                              : reduce(problem);
  if (!encoding.reduction.obstacle.empty()) return encoding;
  const Problem& encoded = encoding.problem();
  encoding.weights = derive_weights(encoding, options.penalties);
  encoding.indicators.resize(static_cast<std::size_t>(encoded.size()) * encoded.islands());
  encoding.free_labels ? build_paper(encoding) : build_compact(encoding, options.domain_wall);

  encoding.qubo.offset += encoded.base_cut_mw();
  for (const auto& [a, b, mw] : encoded.edges()) {
    encoding.qubo.offset += mw;
    for (int k = 0; k < encoded.islands(); ++k)
      encoding.qubo.add_product(-mw, encoding.indicator(a, k), encoding.indicator(b, k));
  }
  return encoding;
}

Assignment Encoding::decode(const std::vector<std::uint8_t>& bits) const {
  Assignment assignment(problem().size());
  for (int v = 0; v < problem().size(); ++v) {
    for (int k = 0; k < problem().islands(); ++k)
      assignment[v] |= indicator(v, k).at(bits) > 0.5 ? only_island(k) : 0;
  }
  return assignment;
}

Partition Encoding::partition(const Assignment& assignment) const {
  if (!std::ranges::all_of(assignment, one_island)) return {};
  std::vector<int> group_in(problem().islands(), -1);
  for (int v = 0; v < problem().size(); ++v) {
    const Node& node = problem().node(v);
    if (!node.fixed()) continue;
    int& group = group_in[std::countr_zero(assignment[v])];
    if (group >= 0 && group != node.island()) return {};
    group = node.island();
  }
  // Every group is somewhere and no two share an island, so each has exactly one.
  Partition islands(assignment.size());
  std::ranges::transform(assignment, islands.begin(),
                         [&](IslandSet set) { return group_in[std::countr_zero(set)]; });
  return islands;
}

}  // namespace regrid
