#include "regrid/report/wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "regrid/formats/text.h"
#include "regrid/grid/topology.h"

namespace regrid {
namespace {

std::size_t display_width(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0U) != 0x80; });
}

/// A list that starts at column `indent`, broken after commas to fit a terminal.
std::string wrapped_list(const std::string& list, std::size_t indent) {
  constexpr std::size_t kWidth = 100;
  std::string text;
  for (std::size_t at = 0, column = indent; at < list.size();) {
    const std::string item = list.substr(at, std::min(list.find(", ", at), list.size()) + 2 - at);
    if (at > 0 && column + display_width(item) > kWidth) {
      text.back() = '\n';
      text.append(column = indent, ' ');
    }
    text += item;
    column += display_width(item);
    at += item.size();
  }
  return text;
}

std::string mw_text(double mw) { return std::isinf(mw) ? "unlimited" : fmt::format("{:.1f}", mw); }

std::string gap_text(double value, double bound) {
  return fmt::format("{:.2f}%", 100 * std::max(value - bound, 0.0) / std::max(bound, 1e-9));
}

std::string origin_text(const Plan& plan) {
  if (plan.solver == "given") return "";
  const bool sampled = plan.solver == "qaoa";
  const std::string finder = !sampled ? "the exact solver"
                             : plan.qaoa->qubits == 0
                                 ? "classical steps alone, as no circuit was needed"
                             : plan.qaoa->windows && plan.qaoa->windows->improvements == 0
                                 ? "the greedy start, which no QAOA window improved"
                             : plan.qaoa->backend == "random" ? "repair of random bits"
                             : plan.qaoa->repair == "none"    ? "QAOA"
                                                              : "QAOA and repair";
  const std::string objective =
      plan.weighs_imbalance ? fmt::format(" Objective {:.2f} MW.", plan.objective_mw) : "";
  if (plan.status == PlanStatus::optimal)
    return fmt::format("{} Found by {}{} proven optimal.", objective, finder,
                       sampled ? ";" : " and");
  const double bound = plan.lower_bound_mw.value_or(0);
  return fmt::format("{} Found by {}; {}the lower bound of {:.2f} MW.", objective, finder,
                     bound > 0 ? gap_text(plan.objective_mw, bound) + " above " : "above ", bound);
}

}  // namespace

std::vector<bool> numeric_columns(const Table& table) {
  std::vector<bool> numeric(table[0].size(), true);
  numeric[0] = false;
  for (std::size_t r = 1; r < table.size(); ++r) {
    for (std::size_t c = 0; c < table[r].size(); ++c) {
      const std::string& cell = table[r][c];
      if (std::ranges::count_if(cell, is_letter) > 0 && !cell.ends_with(')') && cell != "N/A" &&
          cell != "none")
        numeric[c] = false;
      if (table[0][c] == "At bus" || table[0][c] == "Between") numeric[c] = false;
    }
  }
  return numeric;
}

std::string table_text(const Table& table, std::size_t most) {
  const std::size_t shown = table.size() <= most + 2 ? table.size() : most + 1;
  const std::vector<bool> numeric = numeric_columns(table);
  std::vector<std::size_t> widths(table[0].size());
  for (std::size_t r = 0; r < shown; ++r) {
    for (std::size_t c = 0; c < table[r].size(); ++c)
      widths[c] = std::max(widths[c], display_width(table[r][c]));
  }
  std::string text;
  for (std::size_t r = 0; r < shown; ++r) {
    for (std::size_t c = 0, column = 2; c < table[r].size(); column += widths[c++] + 2) {
      const std::string& cell = table[r][c];
      const std::string padding(widths[c] - display_width(cell), ' ');
      text += "  " + (numeric[c]                  ? padding + cell
                      : table[0][c] == "Branches" ? wrapped_list(cell, column)
                                                  : cell + padding);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return shown == table.size() ? text : text + fmt::format("  and {} more\n", table.size() - shown);
}

std::string bus_ranges(std::vector<BusId> buses, std::size_t most) {
  std::ranges::sort(buses);
  std::vector<std::string> items;
  std::size_t i = 0;
  for (; i < buses.size() && items.size() < most; ++i) {
    std::size_t last = i;
    while (last + 1 < buses.size() && buses[last + 1] == buses[last] + 1) ++last;
    items.push_back(last > i + 1 ? fmt::format("{}-{}", buses[i], buses[last])
                                 : std::to_string(buses[i]));
    if (last > i + 1) i = last;
  }
  return fmt::format("{}{}", fmt::join(items, ", "),
                     i < buses.size() ? fmt::format(" and {} more", buses.size() - i) : "");
}

std::string bus_label(const Bus& bus) {
  return std::to_string(bus.id) + (bus.name.empty() ? "" : " " + bus.name);
}

std::string percent(double share) {
  return fmt::format("{:.{}f}%", 100 * share, share > 0 && share < 0.01 ? 2 : 1);
}

const char* action_name(Action::Kind kind) {
  return std::array{"trip", "redispatch", "set_voltage", "shed",
                    "switch_off_shunt"}[static_cast<int>(kind)];
}
const char* action_unit(Action::Kind kind) {
  return std::array{"MW", "MW", "p.u.", "MW", "Mvar"}[static_cast<int>(kind)];
}

const char* violation_name(Violation::Kind kind) {
  return std::array{"voltage", "loading", "active_output",
                    "reactive_output"}[static_cast<int>(kind)];
}

std::vector<std::string> verdict_lines(const Grid& grid, const Plan& plan) {
  if (!plan.found()) {
    return {fmt::format("{} for {}: {}.",
                        plan.status == PlanStatus::infeasible ? "NO PLAN EXISTS" : "NO PLAN FOUND",
                        grid.name, plan.reason)};
  }
  std::vector<std::string> faults = plan.faults();
  if (faults.size() > 3)
    faults = {faults[0], faults[1], fmt::format("{} more islands fail", faults.size() - 2)};

  std::vector<std::string> lines = {
      plan.passes()
          ? fmt::format(
                "PASSES: {} splits into {} self-sufficient islands whose power flows converge.",
                grid.name, plan.islands.size())
          : fmt::format("FAILS: in {}, {}.", grid.name, fmt::join(faults, "; ")),
      fmt::format("Open {} branch{}, interrupting {:.2f} MW{}.{}", plan.open_branches.size(),
                  plan.open_branches.size() == 1 ? "" : "es", plan.cut_mw,
                  plan.flow.model == FlowModel::dc ? " of DC flow" : "", origin_text(plan))};
  double shed = 0;
  std::size_t violations = 0;
  std::vector<BusId> unsolved;
  std::vector<BusId> fast;
  for (std::size_t k = 0; k < plan.islands.size(); ++k) {
    const Island& island = plan.islands[k];
    if (!island.rocof_within_limit) fast.push_back(static_cast<BusId>(k) + 1);
    if (island.corrected && !island.correction) unsolved.push_back(static_cast<BusId>(k) + 1);
    const Condition* left = island.final_condition();
    if (left != nullptr)
      violations += std::ranges::count(left->violations, false, &Violation::inherited);
    if (island.correction) shed += island.correction->shed_mw;
  }
  std::vector<std::string> cautions;
  if (!unsolved.empty())
    cautions.push_back("no action found brings island " + bus_ranges(unsolved) +
                       " to a solution within reactive limits");
  if (shed > 0) cautions.push_back(fmt::format("{:.1f} MW of load must be shed", shed));
  if (violations > 0) cautions.push_back(fmt::format("{} new violation(s) remain", violations));
  if (!fast.empty())
    cautions.push_back(fmt::format("frequency moves faster than {:g} Hz/s in island {}",
                                   plan.rocof_limit_hz_s, bus_ranges(fast)));
  if (!cautions.empty()) lines.push_back(fmt::format("Caution: {}.", fmt::join(cautions, "; ")));
  return lines;
}

Table branch_table(const Grid& grid, const Plan& plan) {
  Table table = {{"Open", "Row", "MW"}};
  for (const int i : plan.open_branches) {
    table.push_back({branch_name(grid, i), std::to_string(i + 1),
                     fmt::format("{:.2f}", plan.flow.branches[i].mw())});
    const Bus& from = grid.buses[grid.branches[i].from];
    const Bus& to = grid.buses[grid.branches[i].to];
    if (from.name.empty() && to.name.empty()) continue;
    table[0].resize(4, "Between");
    table.back().push_back(from.name + " and " + to.name);
  }
  return table;
}

Table island_table(const Plan& plan) {
  Table table = {{"Island", "Buses", "Load MW", "Capacity", "Mismatch", "Hz/s", "Shed MW",
                  "Reserve", "Voltage p.u.", "Loading"}};
  for (const Island& island : plan.islands) {
    const Correction* action = island.correction ? &*island.correction : nullptr;
    const Condition* state =
        action != nullptr || !island.corrected ? island.final_condition() : nullptr;
    table.push_back(
        {std::to_string(table.size()), std::to_string(island.buses.size()), mw_text(island.load_mw),
         mw_text(island.capacity_mw), fmt::format("{:+.1f}", island.mismatch_mw),
         fmt::format("{:+.2f}", std::abs(island.rocof_hz_s) < 0.005 ? 0 : island.rocof_hz_s),
         action != nullptr ? mw_text(action->shed_mw) : "-",
         action != nullptr ? mw_text(action->reserve_mw) : "-",
         state != nullptr
             ? fmt::format("{:.3f}-{:.3f}", state->lowest_voltage_pu, state->highest_voltage_pu)
             : "no solution",
         state != nullptr && state->highest_loading > 0
             ? fmt::format("{:.0f}%", 100 * state->highest_loading)
             : "-"});
  }
  return table;
}

Table action_table(const Grid& grid, const Plan& plan) {
  std::vector<std::pair<std::size_t, Action>> actions;
  for (std::size_t k = 0; k < plan.islands.size(); ++k) {
    if (!plan.islands[k].correction) continue;
    for (const Action& action : plan.islands[k].correction->actions)
      actions.emplace_back(k + 1, action);
  }
  std::ranges::stable_sort(actions, {}, [](const auto& entry) {
    return std::pair(std::array{1, 3, 4, 0, 2}[static_cast<int>(entry.second.kind)],
                     -std::abs(entry.second.after - entry.second.before));
  });
  Table table = {{"Then", "At bus", "Island", "From", "To", "Unit"}};
  for (const auto& [island, action] : actions) {
    const bool voltage = action.kind == Action::Kind::set_voltage;
    const std::string id = action.generator < 0 ? "" : grid.generators[action.generator].id;
    table.push_back({std::array{"trip generator", "move generator", "set voltage", "shed load",
                                "switch off shunt"}[static_cast<int>(action.kind)] +
                         (id.empty() ? "" : " " + id),
                     bus_label(grid.buses[action.bus]), std::to_string(island),
                     fmt::format("{:.{}f}", action.before, voltage ? 3 : 1),
                     fmt::format("{:.{}f}", action.after, voltage ? 3 : 1),
                     action_unit(action.kind)});
  }
  return table;
}

Table violation_table(const Grid& grid, const Plan& plan) {
  Table table = {{"Island", "What remains"}};
  for (const bool inherited : {false, true}) {
    for (std::size_t k = 0; k < plan.islands.size(); ++k) {
      const Condition* condition = plan.islands[k].final_condition();
      if (condition == nullptr) continue;
      for (const Violation& violation : condition->violations) {
        if (violation.inherited == inherited)
          table.push_back({std::to_string(k + 1), describe(grid, violation)});
      }
    }
  }
  return table;
}

Table alternative_table(const Grid& grid, const Plan& plan) {
  Table table = {{"Plan", "Cut MW", "Objective", "Branches"}};
  for (const Alternative& alternative : plan.alternatives) {
    std::vector<std::string> names;
    for (const int i : alternative.open_branches) {
      const bool shared =
          alternative.open_branches.size() > 8 && std::ranges::binary_search(plan.open_branches, i);
      if (!shared) names.push_back(branch_name(grid, i));
    }
    const std::size_t shared = alternative.open_branches.size() - names.size();
    if (shared > 0) names.push_back(fmt::format("{} of those above", shared));
    table.push_back({std::to_string(table.size()), fmt::format("{:.2f}", alternative.cut_mw),
                     fmt::format("{:.2f}", alternative.objective_mw),
                     fmt::format("open {}", fmt::join(names, ", "))});
  }
  return table;
}

std::string describe(const Grid& grid, const Violation& violation) {
  const std::string mark = violation.inherited ? " (as in the intact grid)" : "";
  if (violation.kind == Violation::Kind::loading) {
    return fmt::format("branch {} at {:.1f}% of its rating{}",
                       branch_name(grid, violation.position),
                       100 * violation.value / violation.limit, mark);
  }
  const bool voltage = violation.kind == Violation::Kind::voltage;
  return fmt::format("{}bus {} at {:.{}f} {}, limit {:g}{}", voltage ? "" : "generation on ",
                     bus_label(grid.buses[violation.position]), violation.value, voltage ? 4 : 2,
                     voltage                                            ? "p.u."
                     : violation.kind == Violation::Kind::active_output ? "MW"
                                                                        : "Mvar",
                     violation.limit, mark);
}

std::vector<std::string> source_lines(const Plan& plan) {
  std::vector<std::string> lines;
  const Grouping& grouping = plan.grouping;
  if (grouping.suggested_islands > 0) {
    lines.push_back(fmt::format("Groups from {}, where the widest gap suggests {} islands.",
                                grouping.source, grouping.suggested_islands));
  }
  if (!grouping.freed.empty()) {
    lines.push_back("Freed from their groups, so that the islands connect: generator buses " +
                    bus_ranges(grouping.freed, 8) + ".");
  }
  const bool coherency = grouping.source == "slow coherency";
  if (plan.estimated_machines > 0 && (coherency || plan.found())) {
    lines.push_back(fmt::format(
        "{} on machine data estimated from ratings, for {} generator(s); see --machines.",
        !plan.found() ? "The groups rest"
        : coherency   ? "The groups and Hz/s rest"
                      : "Hz/s rests",
        plan.estimated_machines));
  }
  return lines;
}

std::vector<std::string> qaoa_lines(const QaoaReport& report) {
  if (report.qubits == 0)
    return {report.windows || !report.cut_mw
                ? "QAOA: no circuit ran."
                : "QAOA: the reductions left no choice open, so no circuit ran."};
  const std::string& backend = report.backend;
  const std::string where =
      backend == "random"    ? "random bits, no circuit"
      : backend == "samples" ? "samples measured elsewhere"
      : backend == "statevector" || backend == "mps" || backend.starts_with("aer:")
          ? "simulated on " + backend
          : "on " + backend;
  std::vector<std::string> lines = {fmt::format(
      "QAOA ({}): {} qubits, {} encoding, {} layer(s), {} circuit(s), {} shots each, repair {}.",
      where, report.qubits, report.encoding, report.layers, report.circuits, report.shots,
      report.repair)};
  if (backend == "samples")
    lines[0] = fmt::format("QAOA ({}): {} qubits, {} encoding, {} shots, repair {}.", where,
                           report.qubits, report.encoding, report.shots, report.repair);
  if (report.discarded_weight > 1e-12)
    lines.push_back(
        fmt::format("The samples are approximate: the simulator discarded a weight of {:.2g}.",
                    report.discarded_weight));
  if (report.quantum_seconds > 0)
    lines.push_back(fmt::format("Quantum time: {:.1f} s.", report.quantum_seconds));
  return lines;
}

Table qaoa_table(const Plan& plan) {
  const QaoaReport& report = *plan.qaoa;
  const double bound = plan.lower_bound_mw.value_or(0);
  Table table = {{"", "Best MW", "Gap"}};
  const auto add = [&](const char* name, const std::optional<double>& cut, const Harvest& harvest,
                       const std::optional<WindowSearch>& search) {
    table.push_back({name, cut ? fmt::format("{:.2f}", *cut) : "none",
                     cut && plan.require < Requirement::flow ? gap_text(*cut, bound) : "-"});
    auto& row = table.back();
    if (search) {
      row.insert(row.end(),
                 {fmt::format("{:.2f}", search->start_cut_mw), std::to_string(search->windows),
                  std::to_string(search->improvements), percent(search->raw_best_share)});
    } else {
      row.insert(row.end(),
                 {percent(harvest.share(harvest.raw)), percent(harvest.share(harvest.raw, bound)),
                  percent(harvest.share(harvest.repaired)),
                  percent(harvest.share(harvest.repaired, bound))});
    }
  };
  const auto rest = report.windows
                        ? std::array{"Start MW", "Windows", "Gains", "Raw shots best"}
                        : std::array{"Raw: feasible", "optimal", "Repaired: feasible", "optimal"};
  table[0].insert(table[0].end(), rest.begin(), rest.end());
  add(report.backend == "random" ? "This run" : "QAOA", report.cut_mw, report.harvest,
      report.windows);
  add("Random bits", report.control_cut_mw, report.control, report.control_windows);
  return table;
}

}  // namespace regrid
