#include "regrid/report/grid_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>

#include "regrid/assess/island_case.h"
#include "regrid/grid/topology.h"
#include "regrid/report/wording.h"

namespace regrid {

Json branch_json(const Grid& grid, int branch) {
  const Branch& named = grid.branches[branch];
  Json json = {
      {"row", branch + 1}, {"from", grid.buses[named.from].id}, {"to", grid.buses[named.to].id}};
  if (!named.circuit.empty()) json["circuit"] = named.circuit;
  if (!grid.buses[named.from].name.empty()) json["from_name"] = grid.buses[named.from].name;
  if (!grid.buses[named.to].name.empty()) json["to_name"] = grid.buses[named.to].name;
  return json;
}

std::string flow_text(const Grid& grid, const PowerFlow& flow) {
  if (!flow.converged) return "";
  const bool ac = flow.model == FlowModel::ac;
  std::string text =
      fmt::format("{}: {} buses, {} branches, {} generators. {}\n", grid.name, grid.buses.size(),
                  grid.branches.size(), grid.generators.size(),
                  ac ? fmt::format("The AC power flow converged in {} iterations.", flow.iterations)
                     : "DC power flow.");
  double load = 0;
  double loss = 0;
  std::vector<int> live;
  for (int i = 0; i < static_cast<int>(grid.buses.size()); ++i) {
    if (flow.voltage_pu[i] == 0) continue;
    load += grid.buses[i].load_mw;
    live.push_back(i);
  }
  for (const BranchFlow& branch : flow.branches) loss += branch.from_mw + branch.to_mw;
  text += fmt::format("Generation {:.2f} MW, load {:.2f} MW, branch losses {:.2f} MW.\n",
                      std::accumulate(flow.generator_mw.begin(), flow.generator_mw.end(), 0.0),
                      load, loss);
  if (ac && !live.empty()) {
    const auto [low, high] =
        std::ranges::minmax(live, {}, [&](int i) { return flow.voltage_pu[i]; });
    text += fmt::format("Voltage from {:.3f} p.u. at bus {} to {:.3f} at bus {}.\n",
                        flow.voltage_pu[low], bus_label(grid.buses[low]), flow.voltage_pu[high],
                        bus_label(grid.buses[high]));
  }
  std::vector<int> order(grid.branches.size());
  std::iota(order.begin(), order.end(), 0);
  const auto loading = [&](int i) {
    return apparent_mva(flow.branches[i]) / grid.branches[i].rating_mva;
  };
  std::vector<int> busiest(std::min<std::size_t>(order.size(), 10));
  const auto rank = [&](int i) { return std::tuple(-loading(i), -flow.branches[i].mw(), i); };
  std::ranges::partial_sort_copy(order, busiest, {}, rank, rank);
  Table table = {{"Busiest", "Row", "MW", "Loading"}};
  for (const int i : busiest) {
    table.push_back({branch_name(grid, i), std::to_string(i + 1),
                     fmt::format("{:.2f}", flow.branches[i].mw()),
                     loading(i) > 0 ? percent(loading(i)) : "-"});
  }
  return text + "\n" + table_text(table);
}

std::string flow_json(const Grid& grid, const PowerFlow& flow) {
  Json json = {{"schema", 1},
               {"case", grid.name},
               {"flow", flow.model == FlowModel::ac ? "ac" : "dc"},
               {"converged", flow.converged},
               {"iterations", flow.iterations},
               {"warnings", grid.warnings},
               {"buses", Json::array()},
               {"generators", Json::array()},
               {"branches", Json::array()}};
  for (const std::string& warning : flow.warnings) json["warnings"].push_back(warning);
  if (!flow.converged) {
    if (flow.worst_bus >= 0)
      json.update({{"worst_bus", grid.buses[flow.worst_bus].id},
                   {"worst_mismatch_mva", flow.worst_mismatch_mva}});
    return json_text(json);
  }
  for (std::size_t i = 0; i < grid.buses.size(); ++i) {
    Json& bus = json["buses"].emplace_back();
    bus["bus"] = grid.buses[i].id;
    if (!grid.buses[i].name.empty()) bus["name"] = grid.buses[i].name;
    bus["voltage_pu"] = flow.voltage_pu[i];
    bus["angle_deg"] = flow.angle_deg[i];
  }
  for (std::size_t g = 0; g < grid.generators.size(); ++g) {
    json["generators"].push_back({{"row", g + 1},
                                  {"bus", grid.buses[grid.generators[g].bus].id},
                                  {"mw", flow.generator_mw[g]},
                                  {"mvar", flow.generator_mvar[g]}});
  }
  for (int i = 0; i < static_cast<int>(grid.branches.size()); ++i) {
    Json& branch = json["branches"].emplace_back(branch_json(grid, i));
    const BranchFlow& power = flow.branches[i];
    for (const auto& [key, value] : {std::pair{"flow_mw", power.mw()},
                                     {"from_mw", power.from_mw},
                                     {"from_mvar", power.from_mvar},
                                     {"to_mw", power.to_mw},
                                     {"to_mvar", power.to_mvar}}) {
      branch[key] = value;
    }
  }
  return json_text(json);
}

std::string groups_text(const Grid& grid, const Plan& plan) {
  const Grouping& grouping = plan.grouping;
  std::string text =
      fmt::format("{}: {} groups of generator buses.\n", grid.name, grouping.groups.size());
  for (const std::string& line : source_lines(plan)) text += line + "\n";
  if (!grouping.modes_hz.empty())
    text += fmt::format("Slowest modes at {:g} Hz: {:.3f} Hz.\n", plan.frequency_hz,
                        fmt::join(grouping.modes_hz, ", "));
  Table table = {{"Group", "Size", "Least clear", "Buses"}};
  for (const std::vector<BusId>& group : grouping.groups) {
    const auto clarity = [&](BusId bus) {
      return grouping.clarity.empty() ? 1 : grouping.clarity.at(bus);
    };
    const BusId doubtful = std::ranges::min(group, {}, clarity);
    table.push_back({std::to_string(table.size()), std::to_string(group.size()),
                     grouping.clarity.empty()
                         ? "-"
                         : fmt::format("bus {}: {:.2f}", doubtful, clarity(doubtful)),
                     "at " + bus_ranges(group, 12)});
  }
  return text + "\n" + table_text(table) +
         (grouping.clarity.empty() ? ""
                                   : "\nClarity runs from 0, a tie between two groups, to 1. "
                                     "--json gives it for every bus.\n");
}

void add_grouping(Json& json, const Plan& plan) {
  json.update({{"groups", plan.grouping.groups},
               {"group_source", plan.grouping.source},
               {"freed_generators", plan.grouping.freed},
               {"estimated_machines", plan.estimated_machines},
               {"frequency_hz", plan.frequency_hz},
               {"warnings", plan.warnings}});
}

std::string groups_json(const Grid& grid, const Plan& plan) {
  Json json = {{"schema", 1}, {"case", grid.name}};
  add_grouping(json, plan);
  json.update({{"modes_hz", plan.grouping.modes_hz},
               {"suggested_islands", plan.grouping.suggested_islands},
               {"clarity", Json::array()}});
  for (const auto& [bus, clarity] : plan.grouping.clarity)
    json["clarity"].push_back({{"bus", bus}, {"clarity", clarity}});
  return json_text(json);
}

}  // namespace regrid
