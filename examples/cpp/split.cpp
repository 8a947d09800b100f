// Splits the 39-bus grid in three, with every transformer kept closed.
#include <regrid/regrid.h>

#include <iostream>

int main() try {
  const regrid::Grid grid = regrid::read_case("case39");
  regrid::StudyOptions options;
  options.groups = {{30, 37, 38}, {33, 34, 35, 36}, {31, 32, 39}};
  options.rules.keep_transformers_closed = true;
  const regrid::Plan plan = regrid::solve(grid, options);
  std::cout << regrid::plan_text(grid, plan);
  return plan.passes() ? 0 : 1;
} catch (const regrid::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
