// The chance that one raw shot of a four-layer circuit is the optimum, with each option, on the
// paper's six cases: the exact probability, as the mean over five seeds.
#include "regrid/qaoa/circuits.h"

#include <fmt/core.h>

#include "instances.h"
#include "regrid/exact/exact.h"
#include "regrid/problem/feasibility.h"
#include "regrid/qaoa/qaoa.h"
#include "regrid/quantum/state_vector.h"

namespace {

using namespace regrid;

double chance_of_optimum(const Problem& problem, QaoaOptions options) {
  const double optimum = cut_mw(problem, solve_exact(problem).plans.at(0));
  const Encoding encoding = encode(problem, options.encoding);
  const Circuit circuit = make_circuit(encoding, options.warm_start);
  StateVector state(circuit);
  double chance = 0;
  for (options.seed = 1; options.seed <= 5; ++options.seed) {
    state.evolve(train_circuit(encoding, circuit, options).angles);
    for (std::size_t i = 0; i < state.states(); ++i) {
      const Partition plan = encoding.partition(encoding.decode(state.bits(i)));
      if (is_feasible(encoding.problem(), plan) &&
          cut_mw(encoding.problem(), plan) < optimum + 1e-6)
        chance += state.probability(i) / 5;
    }
  }
  return chance;
}

}  // namespace

int main() {
  return bench::run(true, "", [] {
    const std::vector<std::pair<const char*, QaoaOptions>> rows = {
        {"uniform choice", {.layers = 0, .iterations = 1}},
        {"warm start, no layers", {.layers = 0, .iterations = 1, .warm_start = true}},
        {"ramp, untrained", {.iterations = 1}},
        {"COBYLA (default)", {}},
        {"COBYLA, domain wall", {.encoding = {.domain_wall = true}}},
        {"COBYLA, CVaR 0.5", {.cvar = 0.5}},
        {"COBYLA, warm", {.warm_start = true}},
        {"gradient", {.optimizer = Optimizer::gradient}},
        {"gradient, CVaR 0.7", {.optimizer = Optimizer::gradient, .cvar = 0.7}},
        {"gradient, CVaR 0.3", {.optimizer = Optimizer::gradient, .cvar = 0.3}},
        {"gradient, warm", {.optimizer = Optimizer::gradient, .warm_start = true}},
        {"gradient, CVaR 0.7, warm",
         {.optimizer = Optimizer::gradient, .cvar = 0.7, .warm_start = true}},
        {"gradient, CVaR 0.3, warm",
         {.optimizer = Optimizer::gradient, .cvar = 0.3, .warm_start = true}}};
    for (const auto& [name, options] : rows) {
      fmt::print("{:26}", name);
      for (const PaperCase& entry : paper_cases())
        fmt::print(" {:7.2f}%", 100 * chance_of_optimum(bench::paper_problem(entry), options));
      fmt::print("\n");
    }
  });
}
