// The chance that one raw shot of a four-layer circuit is the optimum, with each option, on the
// paper's six cases: the exact probability, as the mean over five seeds.
#include "regrid/qaoa/circuits.h"

#include <fmt/core.h>

#include "instances.h"
#include "regrid/exact/exact.h"
#include "regrid/qaoa/qaoa.h"

namespace {

using namespace regrid;

double chance_of_optimum(const Problem& problem, QaoaOptions options, bool start_alone) {
  const double optimum = cut_mw(problem, solve_exact(problem).plans.at(0));
  const Encoding encoding = encode(problem, options.encoding);
  double chance = 0;
  for (options.seed = 1; options.seed <= 5; ++options.seed) {
    Circuit circuit = make_circuit(encoding, options.warm_start);
    const Angles angles = train_circuit(encoding, circuit, options).angles;
    chance += chance_of_cut(encoding, circuit, start_alone ? Angles() : angles, optimum) / 5;
  }
  return chance;
}

}  // namespace

int main() {
  return bench::run(true, "", [] {
    const std::vector<std::pair<const char*, QaoaOptions>> rows = {
        {"uniform start alone", {.iterations = 1}},
        {"ramp, untrained", {.iterations = 1}},
        {"COBYLA (default)", {}},
        {"domain wall", {.encoding = {.domain_wall = true}}},
        {"CVaR 0.5", {.cvar = 0.5}},
        {"gradient", {.optimizer = Optimizer::gradient}},
        {"gradient, CVaR 0.3", {.optimizer = Optimizer::gradient, .cvar = 0.3}},
        {"distance start alone", {.iterations = 1, .warm_start = WarmStart::distance}},
        {"distance start", {.warm_start = WarmStart::distance}},
        {"shots start alone", {.warm_start = WarmStart::shots}},
        {"shots start", {.warm_start = WarmStart::shots}}};
    for (const auto& [name, options] : rows) {
      fmt::print("{:26}", name);
      for (const PaperCase& entry : paper_cases())
        fmt::print(" {:7.2f}%", 100 * chance_of_optimum(bench::paper_problem(entry), options,
                                                        std::string(name).ends_with("alone")));
      fmt::print("\n");
    }
  });
}
