#include "regrid/qaoa/harvest.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "regrid/problem/feasibility.h"
#include "regrid/repair/repair.h"
#include "regrid/support/parallel.h"

namespace regrid {

Repaired repair_samples(const Encoding& encoding, const Samples& samples,
                        const RepairOptions& options) {
  constexpr std::size_t kBatch = 128;
  const Problem& problem = encoding.problem();
  const auto cut_of = [&](const Partition& plan) {
    return std::round(cut_mw(problem, plan) * 1e6) / 1e6;
  };
  const std::size_t count = samples.outcomes.size();
  std::vector<Partition> plans(count);
  std::vector<double> raw_cuts(count, NAN);
  parallel_for(static_cast<std::int64_t>((count + kBatch - 1) / kBatch), [&](std::size_t batch) {
    Repairer repairer(encoding, options);
    for (std::size_t i = batch * kBatch; i < std::min(count, (batch + 1) * kBatch); ++i) {
      const Assignment assignment = encoding.decode(samples.outcomes[i]);
      if (const Partition raw = encoding.partition(assignment); is_feasible(problem, raw))
        raw_cuts[i] = cut_of(raw);
      plans[i] = repairer.repair(assignment);
    }
  });
  Repaired result{{samples.shots()}};
  std::set<std::pair<double, Partition>> distinct;
  for (std::size_t i = 0; i < count; ++i) {
    if (!std::isnan(raw_cuts[i])) result.harvest.raw[raw_cuts[i]] += samples.counts[i];
    if (plans[i].empty()) continue;
    const double cut = cut_of(plans[i]);
    result.harvest.repaired[cut] += samples.counts[i];
    distinct.emplace(cut, std::move(plans[i]));
  }
  for (const auto& entry : distinct) result.plans.push_back(entry.second);
  return result;
}

}  // namespace regrid
