#include "regrid/qaoa/windows.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "regrid/problem/feasibility.h"
#include "regrid/problem/first_plan.h"
#include "regrid/qaoa/circuits.h"
#include "regrid/qaoa/harvest.h"
#include "regrid/qaoa/training.h"
#include "regrid/support/parallel.h"

namespace regrid {
namespace {

constexpr std::int64_t kWindowShots = 64;
constexpr int kBatchWindows = 16;

struct Window {
  std::vector<int> patch;
  IslandSet islands = 0;
  Reduction view;
  Encoding encoding;
  Repaired found;
};

class WindowRun {
 public:
  WindowRun(const Problem& problem, Partition start, const QaoaOptions& options, QaoaReport& report)
      : problem_(problem),
        options_(options),
        report_(report),
        plan_(std::move(start)),
        random_(options.seed) {
    search_.start_cut_mw = search_.final_cut_mw = cut_mw(problem, plan_);
    report.shots = options.shots.value_or(kWindowShots);
  }

  /// It ends when each cut edge has seeded many windows since the last gain; on a device, one.
  WindowSearch run(const Control& control, int patience) {
    for (int idle = 0; !control.should_stop();) {
      std::vector<Edge> boundary;
      for (const Edge& edge : problem_.edges()) {
        if (plan_[edge.a] != plan_[edge.b]) boundary.push_back(edge);
      }
      if (idle >= patience * static_cast<int>(boundary.size())) break;
      std::vector<Window> windows = choose(boundary);
      idle += std::max(1, static_cast<int>(windows.size()));
      solve(windows);
      for (const Window& window : windows) idle = adopt(window) ? 0 : idle;
      search_.curve.push_back(search_.final_cut_mw);
      control.report(fmt::format("{}: window {}, cut {:.2f} MW from {:.2f}",
                                 options_.backend.name == "random" ? "random bits" : "QAOA",
                                 search_.windows, search_.final_cut_mw, search_.start_cut_mw));
    }
    search_.raw_best_share /= std::max(search_.windows, 1);
    return search_;
  }

  const Partition& plan() const { return plan_; }

 private:
  /// Patches of many sizes that do not touch.
  std::vector<Window> choose(std::vector<Edge>& boundary) {
    random_.shuffle(boundary);
    std::vector<bool> taken(problem_.size());
    std::vector<Window> windows;
    for (std::size_t i = 0; i < std::min<std::size_t>(boundary.size(), kBatchWindows); ++i) {
      const Edge& seed = boundary[i];
      if (taken[seed.a] || taken[seed.b]) continue;
      const IslandSet islands = random_.chance(0.25)
                                    ? all_islands(problem_.islands())
                                    : only_island(plan_[seed.a]) | only_island(plan_[seed.b]);
      const int size = static_cast<int>(*options_.max_qubits * std::pow(40, random_.uniform()));
      windows.push_back(
          {grow_patch(problem_, plan_, seed, size, islands, taken, random_), islands});
      for (const int v : windows.back().patch) {
        taken[v] = true;
        for (const Link& link : problem_.links(v))
          taken[link.node] = taken[link.node] || !problem_.node(link.node).fixed();
      }
    }
    return windows;
  }

  void solve(std::vector<Window>& windows) {
    const std::uint64_t seed = random_.next();
    EncodingOptions encoding = options_.encoding;
    encoding.merge = false;
    parallel_for(static_cast<std::int64_t>(windows.size()), [&](std::size_t i) {
      Window& window = windows[i];
      Random random(seed, i);
      window.view = make_window(problem_, plan_, window.patch, window.islands, options_, random);
      if (window.view.obstacle.empty()) window.encoding = encode(window.view.problem, encoding);
    });
    // A window that the reductions settle alone is left out: every gain here comes from samples.
    std::erase_if(windows, [](const Window& window) { return window.encoding.qubits() == 0; });
    std::vector<Job> jobs;
    for (const Window& window : windows) {
      const Circuit circuit = make_circuit(window.encoding, options_.warm_start);
      const Training training = train(window.encoding, circuit, start_angles(circuit, options_),
                                      options_.iterations.value_or(1) - 1, report_.shots, options_);
      report_.circuits += static_cast<int>(training.curve.size());
      report_.quantum_seconds += training.quantum_seconds;
      jobs.push_back({circuit, training.angles, report_.shots, seed + jobs.size()});
      report_.qubits = std::max(report_.qubits, circuit.qubits());
      report_.backend = options_.backend.device ? options_.backend.name
                                                : simulator_name(circuit, options_.backend);
    }
    const std::vector<Samples> samples = run_jobs(jobs, options_.backend);
    parallel_for(static_cast<std::int64_t>(windows.size()), [&](std::size_t i) {
      windows[i].found = repair_samples(windows[i].encoding, samples[i], options_.repair);
    });
    for (const Samples& set : samples) {
      report_.quantum_seconds += set.quantum_seconds;
      report_.discarded_weight = std::max(report_.discarded_weight, set.discarded_weight);
    }
    report_.circuits += static_cast<int>(jobs.size());
    search_.windows += static_cast<int>(jobs.size());
  }

  /// True if the window lowers the cut. Two windows may each keep an island whole and together
  /// part it, so the whole plan is checked again.
  bool adopt(const Window& window) {
    if (window.found.plans.empty()) return false;
    const Harvest& harvest = window.found.harvest;
    search_.raw_best_share += harvest.share(harvest.raw, harvest.repaired.begin()->first);
    Partition changed = plan_;
    for (const int v : window.patch) changed[v] = window.found.plans[0][window.view.node_of[v]];
    if (changed == plan_) return false;
    const double cut = cut_mw(problem_, changed);
    if (cut > search_.final_cut_mw + 1e-9 || !is_feasible(problem_, changed)) return false;
    const bool gain = cut < search_.final_cut_mw - 1e-6;
    search_.improvements += gain ? 1 : 0;
    search_.final_cut_mw = cut;
    plan_ = std::move(changed);
    return gain;
  }

  const Problem& problem_;
  const QaoaOptions& options_;
  QaoaReport& report_;
  Partition plan_;
  Random random_;
  WindowSearch search_;
};

}  // namespace

Partition solve_in_windows(const Problem& problem, const QaoaOptions& options,
                           const Control& control, QaoaReport& report) {
  report.backend = options.backend.name.empty() ? "statevector" : options.backend.name;
  const Partition hint = greedy_partition(problem);
  std::optional<Partition> start;
  for (int attempt = 0; attempt < 30 && !start && (attempt == 0 || !control.should_stop());
       ++attempt) {
    start = connect_islands(problem, hint, attempt);
  }
  if (!start) return {};

  const int patience = options.backend.device ? 1 : 12;
  WindowRun run(problem, *start, options, report);
  report.windows = run.run(control.limited_to(0.6 * control.seconds_left()), patience);
  report.cut_mw = report.windows->final_cut_mw;

  QaoaOptions noise = options;
  noise.backend = {"random"};
  QaoaReport unused;
  report.control_windows = WindowRun(problem, *start, noise, unused).run(control, patience);
  report.control_cut_mw = report.control_windows->final_cut_mw;
  return run.plan();
}

}  // namespace regrid
