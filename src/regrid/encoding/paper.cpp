// One qubit for each node and island. Each island's qubits and slack bits lie together, which
// keeps most couplings short for the matrix-product state.
#include <fmt/core.h>

#include <algorithm>

#include "regrid/encoding/builders.h"
#include "regrid/support/disjoint_sets.h"
#include "regrid/support/error.h"

namespace regrid {
namespace {

/// The count penalties couple all of an island's qubits, so the model grows with their square.
constexpr int kMostAssignmentQubits = 3000;

constexpr std::array<const char*, kCounts.size()> kSlackKinds = {"bus_slack", "generator_slack",
                                                                 "load_slack", "black_start_slack"};

/// (count - minimum - slack)^2. A node counts for no more than the minimum, which is still exact.
void add_count_penalty(Encoding& encoding, int island, std::size_t which) {
  const Problem& problem = encoding.problem();
  const int least = problem.limits().*kCounts[which].least;
  if (least == 0) return;
  Affine excess{static_cast<double>(-least)};
  long most = -least;
  for (int v = 0; v < problem.size(); ++v) {
    const int coefficient = std::min(problem.node(v).tally.*kCounts[which].held, least);
    if (coefficient > 0) excess.add(encoding.indicator(v, island), coefficient);
    most += coefficient;
  }
  for (long value = 1; value <= most; value *= 2) {
    excess.add(add_qubit(encoding, {kSlackKinds[which], -1, island}), static_cast<double>(-value));
  }
  encoding.qubo.add_product(encoding.weights.counts[which], excess, excess);
}

void add_coherency_penalty(Encoding& encoding, int island) {
  const Problem& problem = encoding.problem();
  for (int a = 0; a < problem.size(); ++a) {
    for (int b = 0; b < a && problem.node(a).fixed(); ++b) {
      if (!problem.node(b).fixed()) continue;
      const Affine& x = encoding.indicator(a, island);
      const Affine& y = encoding.indicator(b, island);
      const Affine difference = Affine(x).add(y, -1);
      const bool together = problem.node(a).allowed == problem.node(b).allowed;
      encoding.qubo.add_product(encoding.weights.coherency, together ? difference : x,
                                together ? difference : y);
    }
  }
}

}  // namespace

Reduction merge_groups(const Problem& problem) {
  DisjointSets linked(problem.size());
  for (const auto& [a, b, mw] : problem.edges()) {
    if (problem.node(a).group >= 0 && problem.node(a).group == problem.node(b).group)
      linked.join(a, b);
  }
  std::vector<int> first(problem.islands(), -1);
  std::vector<bool> whole(problem.islands(), true);
  for (int v = 0; v < problem.size(); ++v) {
    const int group = problem.node(v).group;
    if (group < 0) continue;
    if (first[group] < 0) first[group] = v;
    if (linked.find(v) != linked.find(first[group])) whole[group] = false;
  }
  DisjointSets merged(problem.size());
  for (int v = 0; v < problem.size(); ++v) {
    if (const int group = problem.node(v).group; group >= 0 && whole[group])
      merged.join(first[group], v);
  }
  const std::vector<int> cluster = merged.labels();
  return {contract(problem, cluster), cluster};
}

void build_paper(Encoding& encoding) {
  const Problem& problem = encoding.problem();
  if (problem.size() * problem.islands() > kMostAssignmentQubits) {
    throw ResourceError(
        fmt::format("the paper's encoding needs over {} qubits here, and is built up to {}; "
                    "use --encoding compact",
                    problem.size() * problem.islands(), kMostAssignmentQubits));
  }
  std::vector<Affine> extra_islands(problem.size(), Affine{-1});
  for (int k = 0; k < problem.islands(); ++k) {
    for (int v = 0; v < problem.size(); ++v) {
      const Affine& bit = encoding.indicators[v * problem.islands() + k] =
          add_qubit(encoding, {"assignment", v, k});
      extra_islands[v].add(bit);
      encoding.qubo.add_product(encoding.weights.surrogate, bit);
    }
    for (const Edge& edge : problem.edges()) {
      encoding.qubo.add_product(-2 * encoding.weights.surrogate, encoding.indicator(edge.a, k),
                                encoding.indicator(edge.b, k));
    }
    for (std::size_t which = 0; which < kCounts.size(); ++which)
      add_count_penalty(encoding, k, which);
    add_coherency_penalty(encoding, k);
  }
  for (const Affine& extra : extra_islands)
    encoding.qubo.add_product(encoding.weights.one_hot, extra, extra);
}

}  // namespace regrid
