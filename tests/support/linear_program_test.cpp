#include "regrid/support/linear_program.h"

#include <gtest/gtest.h>

namespace regrid {
namespace {

constexpr double kInfinity = LinearProgram::kInfinity;

TEST(LinearProgram, SolvesAgainAfterEachChange) {
  LinearProgram program;
  const int x = program.add_column(-1, 0, 10);
  const int y = program.add_column(-2, 0, 10);
  program.add_row(-kInfinity, 7, {{x, 1}, {y, 3}, {x, 1}});
  ASSERT_EQ(program.solve(), LpStatus::optimal);
  EXPECT_NEAR(program.objective(), -14.0 / 3, 1e-9);

  program.set_integer({x, y});
  ASSERT_EQ(program.solve(), LpStatus::optimal);
  EXPECT_NEAR(program.objective(), -4, 1e-9);

  const int row = program.add_row(4, kInfinity, {{x, 1}});
  EXPECT_EQ(program.solve(), LpStatus::infeasible);
  program.remove_rows({row});
  EXPECT_EQ(program.solve(), LpStatus::optimal);
  EXPECT_EQ(program.solve(Control{}.limited_to(0)), LpStatus::stopped);
}

}  // namespace
}  // namespace regrid
