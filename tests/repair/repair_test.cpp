#include "regrid/repair/repair.h"

#include <gtest/gtest.h>

#include "helpers/grids.h"
#include "helpers/random_problems.h"
#include "regrid/support/disjoint_sets.h"

namespace regrid::testing {
namespace {

/// The paper's Q, term by term.
double repair_energy(const Encoding& encoding, const Assignment& z, double scale) {
  const Problem& problem = encoding.problem();
  const Weights& weights = encoding.weights;
  double cut = 0;
  for (const auto& [a, b, mw] : problem.edges()) cut += mw * (1 - std::popcount(z[a] & z[b]));
  double penalty = 0;
  for (int a = 0; a < problem.size(); ++a) {
    penalty += weights.one_hot * std::abs(std::popcount(z[a]) - 1);
    for (int b = 0; b < a && encoding.free_labels && problem.node(a).fixed(); ++b) {
      if (!problem.node(b).fixed()) continue;
      penalty += weights.coherency *
                 std::popcount(problem.node(a).allowed == problem.node(b).allowed ? z[a] ^ z[b]
                                                                                  : z[a] & z[b]);
    }
  }
  for (int k = 0; k < problem.islands(); ++k) {
    Tally tally;
    for (int v = 0; v < problem.size(); ++v)
      tally.add(problem.node(v).tally, has_island(z[v], k) ? 1 : 0);
    penalty +=
        weights.one_hot * shortfall(tally, problem.limits());  // By default all weights are equal.
  }
  return cut + scale * penalty;
}

int extra_pieces(const Problem& problem, const Assignment& z) {
  int extra = 0;
  for (int k = 0; k < problem.islands(); ++k) {
    DisjointSets sets(problem.size());
    int pieces = static_cast<int>(
        std::ranges::count_if(z, [&](IslandSet set) { return has_island(set, k); }));
    for (const Edge& edge : problem.edges())
      pieces -= has_island(z[edge.a] & z[edge.b], k) && sets.join(edge.a, edge.b) ? 1 : 0;
    extra += std::max(pieces - 1, 0);
  }
  return extra;
}

template <typename Check>
void for_random_starts(const Check& check) {
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Encoding encoding =
        encode(random_problem(random, random_shape(random)),
               {seed % 2 == 0 ? EncodingKind::paper : EncodingKind::compact, seed % 3 == 0});
    if (!encoding.reduction.obstacle.empty()) continue;
    std::vector<std::uint8_t> bits(encoding.qubits());
    for (auto& bit : bits) bit = random.chance(0.5) ? 1 : 0;
    check(encoding, encoding.decode(bits), random);
  }
}

TEST(Landscape, IncrementalChangesAreTheTrueOnes) {
  for_random_starts([](const Encoding& encoding, const Assignment& start, Random& random) {
    Landscape landscape(encoding);
    landscape.reset(start);
    landscape.set_penalty_scale(0.5);
    for (int step = 0; step < 60; ++step) {
      const int v = random.below(landscape.nodes());
      const int k = random.below(landscape.islands());
      const double change = landscape.flip_changes()[v * landscape.islands() + k];
      if (std::isinf(change)) continue;
      const double energy = repair_energy(encoding, landscape.assignment(), 0.5);
      const int pieces = landscape.extra_pieces() + landscape.piece_change(v, k);
      landscape.flip(v, k);
      ASSERT_NEAR(repair_energy(encoding, landscape.assignment(), 0.5), energy + change, 1e-6);
      ASSERT_EQ(extra_pieces(encoding.problem(), landscape.assignment()), pieces);
    }
  });
}

TEST(Repair, DescendsStrictlyInM1M3M5AndWithinEachRoundOfM4) {
  int moves = 0;
  for (const RepairMethod method :
       {RepairMethod::m1, RepairMethod::m3, RepairMethod::m4, RepairMethod::m5}) {
    for_random_starts([&](const Encoding& encoding, Assignment last, Random& random) {
      const double weight = method == RepairMethod::m5 ? Landscape(encoding).largest_change() : 0;
      Repairer repairer(encoding, {.method = method, .reassign_in_stage_two = random.chance(0.5)});
      repairer.on_move = [&](int round, const Assignment& now) {
        const auto energy = [&](const Assignment& z) {
          return repair_energy(encoding, z, 1.0 / round) +
                 weight * extra_pieces(encoding.problem(), z);
        };
        EXPECT_LT(energy(now), energy(last));
        last = now;
        ++moves;
      };
      repairer.descend(Assignment(last), random.chance(0.5));
    });
  }
  EXPECT_GT(moves, 1000);
}

TEST(Repair, M1EndsAtALocalMinimumAndM2WithinItsBound) {
  for_random_starts([](const Encoding& encoding, const Assignment& start, Random&) {
    const Assignment end = Repairer(encoding, {RepairMethod::m1}).descend(start, false);
    for (int v = 0; v < encoding.problem().size() && encoding.free_labels; ++v) {
      for (int k = 0; k < encoding.problem().islands(); ++k) {
        Assignment flipped = end;
        flipped[v] ^= only_island(k);
        ASSERT_GE(repair_energy(encoding, flipped, 1), repair_energy(encoding, end, 1) - 1e-6);
      }
    }
    Repairer bounded(encoding, {.method = RepairMethod::m2, .rounds = 3});
    bounded.on_move = [](int round, const Assignment&) { EXPECT_LE(round, 3); };
    bounded.descend(start, false);
  });
}

TEST(Repair, AsPrintedStageTwoOfM3NeverFires) {
  for_random_starts([](const Encoding& encoding, const Assignment& start, Random&) {
    RepairOptions printed{RepairMethod::m3};
    printed.as_printed();
    EXPECT_EQ(Repairer(encoding, printed).descend(start, false),
              Repairer(encoding, {RepairMethod::m1}).descend(start, false));
  });
}

TEST(Repair, RoundingInTheFlowsDecidesNoMove) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Problem problem = random_problem(random, random_shape(random));
    std::vector<Edge> edges = problem.edges();
    for (Edge& edge : edges) edge.mw *= random.chance(0.5) ? 1 + 1e-13 : 1 - 1e-13;
    const Encoding exact = encode(problem, {EncodingKind::paper});
    const Encoding rounded =
        encode(Problem(problem.islands(), problem.nodes(), edges, problem.limits()),
               {EncodingKind::paper});
    if (!exact.reduction.obstacle.empty()) continue;
    std::vector<std::uint8_t> bits(exact.qubits());
    for (auto& bit : bits) bit = random.chance(0.5) ? 1 : 0;
    const RepairOptions options{static_cast<RepairMethod>(1 + seed % 5)};
    ASSERT_EQ(Repairer(exact, options).descend(exact.decode(bits), seed % 2 == 0),
              Repairer(rounded, options).descend(rounded.decode(bits), seed % 2 == 0));
  }
}

TEST(Repair, ReturnsPlansOrNothing) {
  int plans = 0;
  for_random_starts([&](const Encoding& encoding, const Assignment& start, Random& random) {
    const Partition plan =
        Repairer(encoding, {static_cast<RepairMethod>(random.below(6))}).repair(start);
    EXPECT_TRUE(plan.empty() || is_feasible(encoding.problem(), plan));
    plans += plan.empty() ? 0 : 1;
  });
  EXPECT_GT(plans, 10);
}

}  // namespace
}  // namespace regrid::testing
