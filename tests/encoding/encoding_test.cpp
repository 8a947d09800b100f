#include "regrid/encoding/encoding.h"

#include <gtest/gtest.h>

#include "helpers/grids.h"
#include "helpers/random_problems.h"

namespace regrid::testing {
namespace {

using BitVector = std::vector<std::uint8_t>;

BitVector bits_of(std::uint64_t number, int count) {
  BitVector bits;
  for (int q = 0; q < count; ++q) bits.push_back(number >> q & 1U);
  return bits;
}

TEST(Encoding, HasThePapersQubitsAndFarFewerOfOurs) {
  const int expected[6][3] = {{32, 32, 2}, {44, 50, 3},    {96, 114, 12},
                              {84, 86, 4}, {162, 162, 18}, {130, 144, 13}};
  for (int i = 0; i < 6; ++i) {
    const Problem problem = paper_problem(i);
    EXPECT_EQ(encode(problem, {EncodingKind::paper}).qubits(), expected[i][0]);
    EXPECT_EQ(encode(problem, {EncodingKind::paper, false}).qubits(), expected[i][1]);
    EXPECT_EQ(encode(problem).qubits(), expected[i][2]);
  }
}

TEST(Encoding, QuboAndIsingAgree) {
  Random random(1);
  for (const EncodingKind kind : {EncodingKind::paper, EncodingKind::compact}) {
    const Encoding encoding = encode(paper_problem(2), {kind});
    const Ising ising = encoding.qubo.ising();
    for (int trial = 0; trial < 20; ++trial) {
      BitVector bits(encoding.qubits());
      for (auto& bit : bits) bit = random.chance(0.5) ? 1 : 0;
      double energy = ising.offset;
      for (int q = 0; q < ising.qubits(); ++q) energy += ising.fields[q] * (1 - 2 * bits[q]);
      for (const auto& [a, b, strength] : ising.couplings)
        energy += strength * (1 - 2 * bits[a]) * (1 - 2 * bits[b]);
      EXPECT_NEAR(energy, encoding.qubo.at(bits), 1e-4);
    }
  }
}

TEST(Encoding, CompactEnergyIsTheCutAndItsStatesHoldTheOptimum) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Problem problem = random_problem(random, random_shape(random));
    const Encoding encoding = encode(problem, {.domain_wall = seed % 2 == 0});
    if (!encoding.reduction.obstacle.empty() || encoding.qubits() > 11) continue;
    double least = HUGE_VAL;
    for (std::uint64_t n = 0; n < 1U << encoding.qubits(); ++n) {
      const Partition plan = encoding.partition(encoding.decode(bits_of(n, encoding.qubits())));
      if (plan.empty()) continue;
      const Partition whole = encoding.reduction.expand(plan);
      ASSERT_NEAR(encoding.qubo.at(bits_of(n, encoding.qubits())), cut_mw(problem, whole), 1e-8)
          << seed;
      if (is_feasible(problem, whole)) least = std::min(least, cut_mw(problem, whole));
    }
    EXPECT_NEAR(std::min(least, 1e9), least_cut(problem).value_or(1e9), 1e-8) << seed;
  }
}

TEST(Encoding, PaperPenaltyIsZeroExactlyWhereTheConstraintsHold) {
  int met = 0;
  for (int seed = 0; seed < 6; ++seed) {
    Random random(seed);
    const Problem problem = random_problem(
        random, {.buses = 4, .extra_edges = 1, .load_share = 0.8, .limits = {1 + seed % 2, 0, 1}});
    const Encoding encoding =
        encode(problem, {.kind = EncodingKind::paper, .penalties = {.surrogate = 0}});
    const Problem& merged = encoding.problem();
    std::map<Assignment, double> lowest;
    for (std::uint64_t n = 0; n < 1U << encoding.qubits(); ++n) {
      const BitVector bits = bits_of(n, encoding.qubits());
      double& energy = lowest.emplace(encoding.decode(bits), HUGE_VAL).first->second;
      energy = std::min(energy, encoding.qubo.at(bits));
    }
    for (const auto& [assignment, energy] : lowest) {
      double cut = 0;
      for (const auto& [a, b, mw] : merged.edges())
        cut += mw * (1 - std::popcount(assignment[a] & assignment[b]));
      const Partition plan = encoding.partition(assignment);
      const bool holds = !plan.empty() &&
                         std::ranges::all_of(island_tallies(merged, plan), [&](const Tally& tally) {
                           return missed_limit(tally, merged.limits()) == nullptr;
                         });
      ASSERT_EQ(std::abs(energy - cut) < 1e-7, holds) << seed;
      if (!holds) continue;
      ++met;
      EXPECT_NEAR(cut, cut_mw(problem, encoding.reduction.expand(plan)),
                  1e-9);  // Merging keeps the cut.
    }
  }
  EXPECT_GT(met, 5);
}

}  // namespace
}  // namespace regrid::testing
