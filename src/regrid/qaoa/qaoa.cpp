#include "regrid/qaoa/qaoa.h"

#include <fmt/core.h>

#include "regrid/problem/feasibility.h"
#include "regrid/qaoa/circuits.h"
#include "regrid/qaoa/harvest.h"
#include "regrid/qaoa/windows.h"
#include "regrid/quantum/state_vector.h"
#include "regrid/support/error.h"

namespace regrid {
namespace {

constexpr std::int64_t kDefaultShots = 2000;
/// Up to here a problem runs whole unless told otherwise; beyond, windows are both quicker and
/// better.
constexpr int kWholeQubits = 22;
constexpr int kWindowQubits = 16;

}  // namespace

const char* repair_name(RepairMethod method) {
  return std::array{"none", "m1", "m2", "m3", "m4", "m5"}[static_cast<int>(method)];
}

Training train_circuit(const Encoding& encoding, Circuit& circuit, const QaoaOptions& options,
                       const Control& control) {
  const bool costly = options.train_on_device || encoding.free_labels ||
                      simulator_name(circuit, options.backend) == "mps";
  const bool biased = options.warm_start == WarmStart::shots;
  const int iterations =
      options.iterations.value_or((costly                                     ? 3
                                   : StateVector::bytes_needed(circuit) > 1e8 ? 20
                                                                              : 80) *
                                  (biased ? 4 : 1));
  const Angles start = start_angles(circuit, options);
  const std::int64_t shots = options.shots.value_or(kDefaultShots);
  return biased ? train_with_bias(encoding, circuit, start, iterations - 1, shots, options, control)
                : train(encoding, circuit, start, iterations - 1, shots, options, control);
}

Measurement measure(const Encoding& encoding, const QaoaOptions& options, const Control& control) {
  Circuit circuit = make_circuit(encoding, options.warm_start);
  const std::int64_t shots = options.shots.value_or(kDefaultShots);
  const Training training = train_circuit(encoding, circuit, options, control);
  if (circuit.qubits() == 0) return {training, {{Bits()}, {shots}}};
  control.report("QAOA: final sampling");
  return {training,
          run_jobs({{circuit, training.angles, shots, ~options.seed}}, options.backend)[0]};
}

double chance_of_cut(const Encoding& encoding, const Circuit& circuit, const Angles& angles,
                     double mw) {
  StateVector state(circuit);
  state.evolve(angles);
  double chance = 0;
  for (std::size_t i = 0; i < state.states(); ++i) {
    const Partition plan = encoding.partition(encoding.decode(state.bits(i)));
    if (is_feasible(encoding.problem(), plan) && cut_mw(encoding.problem(), plan) < mw + 1e-6)
      chance += state.probability(i);
  }
  return chance;
}

bool simulates_quickly(const Problem& problem, const QaoaOptions& options) {
  // Reductions leave far more than this of a grid whose circuit would be small enough.
  if (options.encoding.kind == EncodingKind::paper || problem.size() > 20'000) return false;
  const Reduction reduction = options.encoding.merge ? reduce(problem) : Reduction::none(problem);
  double states = 1;
  for (const Node& node : reduction.problem.nodes()) {
    states *= options.encoding.domain_wall ? std::ldexp(1, compact_qubits(node.allowed, true))
                                           : std::popcount(node.allowed);
  }
  return reduction.obstacle.empty() && states <= 1 << 19 &&
         qubits_needed(reduction.problem, options) <= options.max_qubits.value_or(kWholeQubits);
}

QaoaResult solve_qaoa(const Problem& problem, QaoaOptions options, const Control& control) {
  options.backend = connect(options.backend);
  const bool paper = options.encoding.kind == EncodingKind::paper;
  QaoaResult result;
  QaoaReport& report = result.report = {.encoding = paper ? "paper" : "compact",
                                        .repair = repair_name(options.repair.method),
                                        .layers = options.layers};

  if (!paper && !options.measured) {
    const Reduction reduction = options.encoding.merge ? reduce(problem) : Reduction::none(problem);
    result.obstacle = reduction.obstacle;
    if (!result.obstacle.empty()) return result;
    const int whole = options.backend.device          ? kWindowQubits + 4
                      : options.backend.name == "mps" ? 200
                                                      : kWholeQubits;
    if (qubits_needed(reduction.problem, options) > options.max_qubits.value_or(whole)) {
      if (options.warm_start == WarmStart::shots)
        throw InputError(
            "a warm start from shots needs the whole problem in one circuit, and this one runs in "
            "windows");
      options.max_qubits = options.max_qubits.value_or(kWindowQubits);
      const Partition plan = solve_in_windows(reduction.problem, options, control, report);
      if (!plan.empty()) result.plans = {reduction.expand(plan)};
      return result;
    }
  }

  const Encoding encoding = encode(problem, options.encoding);
  result.obstacle = encoding.reduction.obstacle;
  if (!result.obstacle.empty()) return result;
  report.qubits = encoding.qubits();
  if (report.qubits > options.max_qubits.value_or(report.qubits)) {
    throw ResourceError(
        fmt::format("this encoding needs {} qubits, above --max-qubits {}; only the compact "
                    "encoding runs in windows",
                    report.qubits, *options.max_qubits));
  }
  const Circuit circuit = make_circuit(encoding);
  if (options.measured) options.measured->check(report.qubits, "the samples");
  const auto [training, samples] =
      options.measured ? Measurement{{}, *options.measured} : measure(encoding, options, control);
  report.backend = options.measured         ? "samples"
                   : options.backend.device ? options.backend.name
                                            : simulator_name(circuit, options.backend);
  report.shots = samples.shots();
  report.circuits =
      options.measured || report.qubits == 0 ? 0 : static_cast<int>(training.curve.size()) + 1;
  report.quantum_seconds = training.quantum_seconds + samples.quantum_seconds;
  report.discarded_weight = samples.discarded_weight;
  report.angles = training.angles;
  report.curve = training.curve;

  control.report("QAOA: repairing the samples");
  const Repaired found = repair_samples(encoding, samples, options.repair);
  report.harvest = found.harvest;
  const Samples noise =
      make_simulator(circuit, {"random"})
          ->sample({}, std::min<std::int64_t>(report.shots, 10'000'000), options.seed + 1);
  report.control = repair_samples(encoding, noise, options.repair).harvest;
  if (!found.plans.empty()) report.cut_mw = cut_mw(encoding.problem(), found.plans[0]);
  if (!report.control.repaired.empty())
    report.control_cut_mw = report.control.repaired.begin()->first;
  for (const Partition& plan : found.plans) result.plans.push_back(encoding.reduction.expand(plan));
  return result;
}

}  // namespace regrid
