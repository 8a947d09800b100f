#include "regrid/powerflow/block_lu.h"

#include <gtest/gtest.h>

#include "regrid/support/random.h"

namespace regrid {
namespace {

struct BlockSystem {
  std::vector<int> start = {0};
  std::vector<int> row;
  std::vector<Block> entries;

  /// The pattern is not symmetric, and a ring keeps it of full rank without its diagonal.
  BlockSystem(Random& random, int size, double diagonal) {
    const auto pair = [&] { return BusPair{random.uniform(-1, 1), random.uniform(-1, 1)}; };
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i) {
        if (i != j && i != (j + 1) % size && !random.chance(0.15)) continue;
        row.push_back(i);
        entries.push_back(i == j ? Block{{0, diagonal}, {-diagonal, 0}} : Block{pair(), pair()});
      }
      start.push_back(static_cast<int>(row.size()));
    }
  }

  std::vector<BusPair> times(const std::vector<BusPair>& x, bool transposed) const {
    std::vector<BusPair> y(x.size());
    for (std::size_t j = 0; j < x.size(); ++j) {
      for (int e = start[j]; e < start[j + 1]; ++e) {
        auto [first, second] = entries[e];
        if (transposed) std::swap(first.reactive, second.active);
        const BusPair& in = x[transposed ? row[e] : j];
        BusPair& out = y[transposed ? j : row[e]];
        out.active += first.active * in.active + second.active * in.reactive;
        out.reactive += first.reactive * in.active + second.reactive * in.reactive;
      }
    }
    return y;
  }
};

TEST(BlockLu, UndoesAProductWithItsOwnPivotsAndWithOthers) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const double diagonal = std::vector{5.0, 1e-9, 0.0}[trial % 3];
    const BlockSystem system(random, 2 + trial / 2, diagonal);
    BlockLu factors;
    factors.analyse(system.start, system.row);
    ASSERT_TRUE(factors.factor(system.entries));
    EXPECT_EQ(factors.pivoted(), diagonal < 1);
    std::vector<BusPair> x(system.start.size() - 1);
    for (BusPair& pair : x) pair = {random.uniform(), random.uniform()};
    for (const bool transposed : {false, true}) {
      std::vector<BusPair> y = system.times(x, transposed);
      transposed ? factors.solve_transposed(y) : factors.solve(y);
      for (std::size_t i = 0; i < x.size(); ++i) {
        EXPECT_NEAR(y[i].active, x[i].active, 1e-6);
        EXPECT_NEAR(y[i].reactive, x[i].reactive, 1e-6);
      }
    }
  }
}

TEST(BlockLu, SaysThatAMatrixIsSingular) {
  const Block one = {{1, 0}, {0, 1}};
  BlockLu factors;
  factors.analyse({0, 2, 4}, {0, 1, 0, 1});
  EXPECT_FALSE(factors.factor({one, one, one, one}));
}

}  // namespace
}  // namespace regrid
