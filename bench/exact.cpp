// The exact solver beside two plain models on HiGHS, each on one thread.
// usage: bench_exact INSTANCES.json CASE_FOLDER [SECONDS for each plain model; 0 leaves them out]
#include "regrid/exact/exact.h"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <set>

#include "instances.h"
#include "regrid/problem/feasibility.h"

#include "regrid/support/linear_program.h"

namespace {

using namespace regrid;
constexpr double kInfinity = LinearProgram::kInfinity;

/// x[v][k] binary, and one variable an edge that is 1 when its ends differ.
class PlainModel {
 public:
  explicit PlainModel(const Problem& problem) : problem_(problem), roots_(problem.islands()) {
    lp_.set_option("mip_rel_gap", "1e-6");
    std::vector<int> binaries;
    std::vector<std::vector<Term>> loads(problem.islands());
    for (int v = 0; v < problem.size(); ++v) {
      std::vector<Term> one;
      for (int k = 0; k < problem.islands(); ++k) {
        binaries.push_back(lp_.add_column(0, 0, has_island(problem.node(v).allowed, k) ? 1 : 0));
        one.push_back({x(v, k), 1});
        if (problem.node(v).tally.loads > 0) loads[k].push_back({x(v, k), 1});
      }
      lp_.add_row(1, 1, one);
      if (problem.node(v).fixed()) roots_[problem.node(v).island()] = v;
    }
    for (const auto& terms : loads) lp_.add_row(1, kInfinity, terms);
    for (const auto& [a, b, mw] : problem.edges()) {
      cut_.push_back(lp_.add_column(mw, 0, 1));
      for (int k = 0; k < problem.islands(); ++k) {
        for (const double sign : {1, -1})
          lp_.add_row(0, kInfinity, {{cut_.back(), 1}, {x(a, k), sign}, {x(b, k), -sign}});
      }
    }
    lp_.set_integer(binaries);
  }

  /// Every bus draws one unit from a root, over closed edges.
  bool solve_with_flow(const Control& control) {
    const double most = problem_.size();
    std::vector<std::vector<Term>> balance(problem_.size());
    for (std::size_t e = 0; e < cut_.size(); ++e) {
      const int flow = lp_.add_column(0, -most, most);
      for (const double sign : {1, -1})
        lp_.add_row(-kInfinity, most, {{flow, sign}, {cut_[e], most}});
      balance[problem_.edges()[e].a].push_back({flow, -1});
      balance[problem_.edges()[e].b].push_back({flow, 1});
    }
    for (int v = 0; v < problem_.size(); ++v) {
      if (std::ranges::count(roots_, v) == 0) lp_.add_row(1, 1, balance[v]);
    }
    return lp_.solve(control) == LpStatus::optimal;
  }

  /// Solves again and again, each time asking every stray piece to take a neighbour.
  bool solve_with_cuts(const Control& control) {
    while (lp_.solve(control) == LpStatus::optimal) {
      Partition partition(problem_.size());
      for (int i = 0; i < problem_.size() * problem_.islands(); ++i) {
        if (lp_.values()[i] > 0.5) partition[i / problem_.islands()] = i % problem_.islands();
      }
      const std::vector<int> piece = island_pieces(problem_, partition);
      std::map<int, std::vector<int>> pieces;
      for (int v = 0; v < problem_.size(); ++v) pieces[piece[v]].push_back(v);
      if (static_cast<int>(pieces.size()) == problem_.islands()) return true;
      for (const auto& [label, members] : pieces) {
        const int k = partition[members[0]];
        if (label == piece[roots_[k]] && !has_stray_member(partition, piece, k)) continue;
        int source = members[0];
        std::set<int> around;
        for (const int v : members) {
          if (problem_.node(v).fixed()) source = v;
          for (const Link& link : problem_.links(v)) {
            if (piece[link.node] != label) around.insert(link.node);
          }
        }
        std::vector<Term> terms = {{x(source, k), -1}};
        for (const int v : around) terms.push_back({x(v, k), 1});
        lp_.add_row(0, kInfinity, terms);
      }
    }
    return false;
  }

  double cut_mw() const { return lp_.objective(); }

 private:
  int x(int node, int island) const { return node * problem_.islands() + island; }
  bool has_stray_member(const Partition& partition, const std::vector<int>& piece, int k) const {
    for (int v = 0; v < problem_.size(); ++v) {
      if (partition[v] == k && problem_.node(v).fixed() && piece[v] != piece[roots_[k]])
        return true;
    }
    return false;
  }

  const Problem& problem_;
  LinearProgram lp_;
  std::vector<int> roots_;
  std::vector<int> cut_;
};

}  // namespace

int main(int count, char** words) {
  return bench::run(count >= 3, "bench_exact INSTANCES.json CASE_FOLDER [SECONDS]", [&] {
    const double limit = count > 3 ? std::stod(words[3]) : 60;
    double log_sum = 0;
    const auto instances = bench::read_instances(words[1], words[2], 1000);
    fmt::print("{:24} {:>9} {:>9} {:>9} {:>8}   (seconds; > is the limit)\n", "instance", "regrid",
               "flow", "cuts", "ratio");
    for (const auto& [name, problem, optimum] : instances) {
      double start = clock_seconds();
      const ExactResult result = solve_exact(problem, {}, Control().limited_to(60));
      const double ours = clock_seconds() - start;
      const bool right =
          result.proven && std::abs(cut_mw(problem, result.plans.at(0)) - optimum) < 0.02;
      fmt::print("{:24} {:9.3f}", name, ours);
      double better = limit;
      for (const bool flow : {true, false}) {
        if (limit == 0) break;
        start = clock_seconds();
        PlainModel model(problem);
        const Control control = Control().limited_to(limit);
        const bool solved = flow ? model.solve_with_flow(control) : model.solve_with_cuts(control);
        const double seconds = std::min(clock_seconds() - start, limit);
        better = std::min(better, seconds);
        fmt::print(" {:>9}", fmt::format("{}{:.2f}",
                                         !solved                                    ? ">"
                                         : std::abs(model.cut_mw() - optimum) > 0.1 ? "?"
                                                                                    : "",
                                         seconds));
      }
      log_sum += std::log(better / ours);
      fmt::print(" {:8.1f}{}\n", better / ours, right ? "" : "   NOT THE OPTIMUM");
      std::fflush(stdout);
    }
    fmt::print("geometric mean: {:.1f} times faster\n",
               std::exp(log_sum / static_cast<double>(instances.size())));
  });
}
