// Reading a case, and its AC power flow from a flat start with all set-up; the best of several
// runs. usage: bench_flow CASE        Prints MB, seconds to read, seconds to solve, and iterations.
#include <fmt/core.h>

#include <filesystem>

#include "instances.h"

int main(int count, char** words) {
  using namespace regrid;
  return bench::run(count == 2, "bench_flow CASE", [&] {
    Grid grid;
    const double read = bench::least_seconds(5, [&] { grid = read_case(words[1]); });
    for (Bus& bus : grid.buses) bus.voltage_pu = 1, bus.angle_deg = 0;
    PowerFlow flow;
    const double solve = bench::least_seconds(9, [&] { flow = solve_power_flow(grid); });
    fmt::print("{:.3f} {:.5f} {:.5f} {}\n",
               static_cast<double>(std::filesystem::file_size(case_path(words[1]))) / 1e6, read,
               solve, flow.converged ? flow.iterations : -1);
  });
}
