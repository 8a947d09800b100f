#include <fmt/core.h>

#include <array>

#include "regrid/study/study.h"

namespace regrid {

const char* status_name(PlanStatus status) {
  return std::array{"optimal", "feasible", "infeasible", "no_plan"}[static_cast<int>(status)];
}

std::vector<std::string> Plan::faults() const {
  std::vector<std::string> all;
  if (!reason.empty()) all.push_back(reason);
  for (std::size_t k = 0; k < islands.size(); ++k) {
    const Island& island = islands[k];
    const auto add = [&](const std::string& fault) {
      all.push_back(fmt::format("island {} {}", k + 1, fault));
    };
    if (!island.self_sufficient) {
      const bool active = island.capacity_mw <= island.load_mw + 1e-6;
      add(fmt::format(
          "is short of capacity by {:.1f} {}",
          active ? island.load_mw - island.capacity_mw : island.load_mvar - island.capacity_mvar,
          active ? "MW" : "Mvar"));
    } else if (!island.flow_converged) {
      add("has no AC solution by rebalancing alone");
    } else if (require == Requirement::limits && !island.within_limits()) {
      add("cannot meet its limits without shedding");
    }
  }
  return all;
}

}  // namespace regrid
