#include "regrid/qaoa/training.h"

#include <fmt/core.h>
#include <nlopt.h>

#include <algorithm>
#include <exception>
#include <numeric>
#include <unordered_map>

#include "regrid/problem/feasibility.h"
#include "regrid/qaoa/circuits.h"
#include "regrid/quantum/gradient.h"
#include "regrid/repair/landscape.h"
#include "regrid/support/error.h"

namespace regrid {
namespace {

class SampleCost {
 public:
  explicit SampleCost(const Encoding& encoding) : encoding_(encoding), landscape_(encoding) {}

  double operator()(const Bits& bits) {
    const auto [entry, fresh] = known_.emplace(std::string(bits.begin(), bits.end()), 0);
    if (!fresh) return entry->second;
    const Assignment assignment = encoding_.decode(bits);
    if (encoding_.free_labels) landscape_.reset(assignment);
    const bool fine = encoding_.free_labels
                          ? landscape_.extra_pieces() == 0
                          : is_feasible(encoding_.problem(), encoding_.partition(assignment));
    const double cost = entry->second =
        encoding_.qubo.at(bits) + (fine ? 0 : encoding_.weights.connectivity);
    if (known_.size() > 200'000) known_.clear();
    return cost;
  }

 private:
  const Encoding& encoding_;
  Landscape landscape_;
  std::unordered_map<std::string, double> known_;
};

std::vector<std::size_t> rising_order(const std::vector<double>& costs) {
  std::vector<std::size_t> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return costs[i]; });
  return order;
}

struct Tail {
  double mean = 0;
  double edge = 0;  ///< The highest cost in it.
};

/// The cheapest `share` of a distribution.
Tail lowest_share(const std::vector<double>& costs, const std::vector<std::size_t>& order,
                  const std::vector<double>& chances, double share) {
  Tail tail;
  double left = share;
  for (const std::size_t i : order) {
    const double taken = std::min(chances[i], left);
    tail.mean += taken * costs[i] / share;
    tail.edge = costs[i];
    if ((left -= taken) <= 0) break;
  }
  return tail;
}

/// The objective at some angles; it sets the derivatives if given a place for them.
using AngleObjective = std::function<double(const Angles&, Angles*)>;

void minimise(nlopt_algorithm algorithm, const AngleObjective& objective, double scale,
              int evaluations, const Control& control, Training& training) {
  const int layers = training.angles.layers();
  std::vector<double> point = training.angles.gamma;
  point.insert(point.end(), training.angles.beta.begin(), training.angles.beta.end());
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser(
      nlopt_create(algorithm, point.size()), nlopt_destroy);
  double least = HUGE_VAL;
  std::exception_ptr error;
  std::function<double(const double*, double*)> evaluate = [&](const double* x, double* gradient) {
    try {
      if (!error && static_cast<int>(training.curve.size()) < evaluations &&
          !control.should_stop()) {
        const Angles angles{{x, x + layers}, {x + layers, x + 2 * layers}};
        Angles slope;
        const double value =
            training.curve.emplace_back(objective(angles, gradient == nullptr ? nullptr : &slope));
        for (int l = 0; l < slope.layers(); ++l) {
          gradient[l] = slope.gamma[l] / scale;
          gradient[layers + l] = slope.beta[l] / scale;
        }
        if (value < least) least = value, training.angles = angles;
        control.report(fmt::format("QAOA: circuit {} of {}, objective {:.2f} MW",
                                   training.curve.size(), evaluations + 1, least));
        return value / scale;
      }
    } catch (...) {
      error = std::current_exception();
    }
    nlopt_force_stop(optimiser.get());
    return 0.0;
  };
  nlopt_set_min_objective(
      optimiser.get(),
      [](unsigned, const double* x, double* gradient, void* data) {
        return (*static_cast<decltype(evaluate)*>(data))(x, gradient);
      },
      &evaluate);
  std::vector<double> steps(point.size(), 0.2);
  std::fill_n(steps.begin(), layers, std::max(0.3 * std::abs(point[layers - 1]), 1e-3));
  nlopt_set_initial_step(optimiser.get(), steps.data());
  nlopt_set_xtol_abs1(optimiser.get(), 1e-4);
  nlopt_set_maxeval(optimiser.get(), evaluations);
  double reached = 0;
  nlopt_optimize(optimiser.get(), point.data(), &reached);
  if (error) std::rethrow_exception(error);
}

}  // namespace

Training train(const Encoding& encoding, const Circuit& circuit, const Angles& start,
               int evaluations, std::int64_t shots, const QaoaOptions& options,
               const Control& control) {
  Training training{start};
  const bool on_device = options.backend.device && options.train_on_device;
  if (options.optimizer == Optimizer::gradient && on_device)
    throw InputError("exact gradients exist only in simulation; drop --train-on-device");
  if (evaluations < 2 || circuit.qubits() == 0 || options.backend.name == "random") return training;
  const double scale = energy_scale(encoding.qubo.ising());
  SampleCost cost(encoding);

  if (options.optimizer == Optimizer::gradient) {
    Differentiator simulator(circuit);
    std::vector<double> costs(simulator.states());
    for (std::size_t i = 0; i < costs.size(); ++i) costs[i] = cost(simulator.bits(i));
    const std::vector<std::size_t> order = rising_order(costs);
    minimise(
        NLOPT_LD_LBFGS,
        [&](const Angles& angles, Angles* slope) {
          const Tail tail = lowest_share(costs, order, simulator.evolve(angles), options.cvar);
          std::vector<double> values = costs;
          for (double& value : values) value = std::min(value - tail.edge, 0.0) / options.cvar;
          if (slope != nullptr) *slope = simulator.gradient(angles, values);
          return tail.mean;
        },
        scale, evaluations, control, training);
    return training;
  }

  const std::unique_ptr<Sampler> simulator =
      on_device ? nullptr : make_simulator(circuit, options.backend);
  minimise(
      NLOPT_LN_COBYLA,
      [&](const Angles& angles, Angles*) {
        // One seed for every evaluation, so that the optimiser compares angles and not luck.
        const Samples samples =
            on_device ? run_jobs({{circuit, angles, shots, options.seed}}, options.backend)[0]
                      : simulator->sample(angles, shots, options.seed);
        training.quantum_seconds += samples.quantum_seconds;
        const auto total = static_cast<double>(samples.shots());
        std::vector<double> costs;
        std::vector<double> chances;
        for (std::size_t i = 0; i < samples.outcomes.size(); ++i) {
          costs.push_back(cost(samples.outcomes[i]));
          chances.push_back(static_cast<double>(samples.counts[i]) / total);
        }
        return lowest_share(costs, rising_order(costs), chances, options.cvar).mean;
      },
      scale, evaluations, control, training);
  return training;
}

}  // namespace regrid
