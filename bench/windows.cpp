// QAOA in windows of 16 qubits against the known optimum, beside the same search on random bits.
// usage: bench_windows INSTANCES.json CASE_FOLDER
#include <fmt/core.h>

#include "instances.h"
#include "regrid/qaoa/qaoa.h"

int main(int count, char** words) {
  using namespace regrid;
  return bench::run(count >= 3, "bench_windows INSTANCES.json CASE_FOLDER", [&] {
    fmt::print("{:24} {:>7} {:>7} {:>7} {:>8} {:>8} {:>9} {:>7}\n", "% above the optimum", "start",
               "QAOA", "random", "windows", "raw best", "at random", "seconds");
    for (const auto& [name, problem, optimum] : bench::read_instances(words[1], words[2], 0)) {
      const double start = clock_seconds();
      const QaoaReport report = solve_qaoa(problem, {.max_qubits = 16}).report;
      const auto gap = [best = optimum](double cut) { return 100 * (cut / best - 1); };
      const WindowSearch search = report.windows.value_or(WindowSearch{NAN});
      fmt::print("{:24} {:7.2f} {:7.2f} {:7.2f} {:8} {:8.3f} {:9.3f} {:7.1f}\n", name,
                 gap(search.start_cut_mw), gap(report.cut_mw.value_or(NAN)),
                 gap(report.control_cut_mw.value_or(NAN)), search.windows, search.raw_best_share,
                 report.control_windows.value_or(search).raw_best_share, clock_seconds() - start);
      std::fflush(stdout);
    }
  });
}
