#include "regrid/report/reproduction_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "regrid/report/html.h"
#include "regrid/report/plan_page.h"
#include "regrid/support/csv_writer.h"
#include "regrid/support/json_text.h"

namespace regrid {
namespace {

std::string short_case(const std::string& name) { return name.substr(0, name.find('_')); }

std::vector<std::string> reproduction_notes(const Reproduction& result) {
  return {fmt::format("Mean ±deviation of {} trial(s), on the paper's layers, shots and "
                      "iterations. Our columns are simulated; the paper's come from hardware.",
                      result.trials),
          fmt::format("Its encoding runs on a matrix-product state, which is approximate "
                      "(discarded weight up to {:.2g}); the compact one runs exactly.",
                      result.discarded_weight),
          "\"random\" is the same repair on random bits. \"none\": no trial gave a plan. \"-\": "
          "the paper states no figure.",
          "The paper's 9-bus cut of 1.2378 matches no power flow of that grid; its partition is "
          "ours. Its vanilla cuts are of infeasible samples."};
}

Table comparison_table(const Comparison& comparison) {
  Table table = {{"Case", ""}};
  table[0].insert(table[0].end(), comparison.columns.begin(), comparison.columns.end());
  for (const Comparison::Row& row : comparison.rows) {
    table.push_back({short_case(row.case_name), row.label});
    for (const auto& [value, deviation, remark] : row.cells) {
      std::string text =
          std::isnan(value) ? "" : fmt::format("{:.{}f}", value, comparison.decimals);
      if (deviation >= 0.05) text += fmt::format(" ±{:.1f}", deviation);
      table.back().push_back(text.empty()     ? (remark.empty() ? "-" : remark)
                             : remark.empty() ? text
                                              : fmt::format("{} ({})", text, remark));
    }
  }
  return table;
}

std::string comparison_figures(const Comparison& table) {
  std::vector<std::string> cases;
  std::vector<std::string> methods;
  for (const Comparison::Row& row : table.rows) {
    if (cases.empty() || cases.back() != short_case(row.case_name))
      cases.push_back(short_case(row.case_name));
    if (cases.size() == 1) methods.push_back(row.label);
  }
  const auto cell = [&](std::size_t which, std::size_t method, std::size_t column) {
    return table.rows[which * methods.size() + method].cells[column];
  };
  std::string figures;
  for (std::size_t i = 0; i < cases.size() && table.name == "cuts"; ++i) {
    std::vector<html::Series> series;
    for (std::size_t column = 1; column < 4; ++column) {
      html::Series& bars = series.emplace_back(html::Series{table.columns[column]});
      for (std::size_t m = 0; m < methods.size(); ++m) {
        bars.values.push_back(cell(i, m, column).value);
        bars.deviations.push_back(cell(i, m, column).deviation);
      }
    }
    figures +=
        html::figure("cuts-" + cases[i],
                     html::bar_chart(cases[i] + ": best cut, MW (×: no plan)", methods, series));
  }
  for (std::size_t column = 1;
       column < table.columns.size() && (table.name == "gaps" || table.name == "feasible");
       ++column) {
    std::vector<html::Series> rows;
    for (std::size_t m = 0; m < methods.size(); ++m) {
      rows.push_back({methods[m]});
      for (std::size_t i = 0; i < cases.size(); ++i)
        rows.back().values.push_back(cell(i, m, column).value);
    }
    figures +=
        html::figure(fmt::format("{}-{}", table.name, column),
                     html::heat_map(table.title + ": " + table.columns[column], cases, rows));
  }
  return figures;
}

}  // namespace

std::string reproduction_text(const Reproduction& result) {
  std::string text = fmt::format("{}\n", fmt::join(reproduction_notes(result), "\n"));
  for (const Comparison& table : result.tables)
    text += "\n" + table.title + "\n" + table_text(comparison_table(table));
  for (const auto& [grid, plan] : result.plans) {
    text += "\n" + grid.name + "\n";
    for (std::size_t k = 0; k < plan.islands.size(); ++k) {
      std::vector<BusId> buses;
      for (const int bus : plan.islands[k].buses) buses.push_back(grid.buses[bus].id);
      text += fmt::format("  Island {}: {}\n", k + 1, bus_ranges(buses));
    }
  }
  return text;
}

std::string reproduction_csv(const Reproduction& result) {
  CsvWriter csv;
  for (const char* heading : {"table", "case", "row", "column", "value", "deviation", "remark"})
    csv.text(heading);
  csv.end_row();
  for (const Comparison& table : result.tables) {
    for (const Comparison::Row& row : table.rows) {
      for (std::size_t c = 0; c < row.cells.size(); ++c) {
        const auto& [value, deviation, remark] = row.cells[c];
        csv.text(table.name)
            .text(row.case_name)
            .text(row.label)
            .text(table.columns[c])
            .number(value)
            .number(std::isnan(value) ? NAN : deviation);
        csv.text(remark.find('/') == 1 && remark != "N/A" ? "optimal in " + remark : remark)
            .end_row();
      }
    }
  }
  return csv.str();
}

std::string reproduction_json(const Reproduction& result) {
  Json json = {{"schema", 1},
               {"trials", result.trials},
               {"discarded_weight", result.discarded_weight},
               {"notes", reproduction_notes(result)}};
  for (const Comparison& table : result.tables) {
    Json& entry = json["tables"][table.name] = {{"title", table.title}, {"columns", table.columns}};
    for (const Comparison::Row& row : table.rows) {
      Json& cells =
          entry["rows"].emplace_back(Json{{"case", row.case_name}, {"row", row.label}})["cells"];
      for (const auto& [value, deviation, remark] : row.cells)
        cells.push_back({{"value", value}, {"deviation", deviation}, {"remark", remark}});
    }
  }
  for (const auto& [grid, plan] : result.plans) {
    for (const Island& island : plan.islands) {
      Json& buses = json["partitions"][grid.name].emplace_back();
      for (const int bus : island.buses) buses.push_back(grid.buses[bus].id);
    }
  }
  return json_text(json);
}

std::string reproduction_page(const Reproduction& result) {
  std::string maps;
  std::string capacities;
  for (const auto& [grid, plan] : result.plans) {
    maps += fmt::format(
        "<div style=\"flex: 0 1 520px\">{}{}</div>",
        html::paragraphs({fmt::format("{}: {:.2f} MW", grid.name, plan.cut_mw)}),
        html::figure(grid.name + "-islands",
                     plan_svg(grid, plan, lay_out(grid, plan.open_branches)), "class=\"map\""));
    capacities += capacity_charts(plan, short_case(grid.name) + ": ");
  }
  std::string body = html::paragraphs(reproduction_notes(result), "note");
  for (const Comparison& table : result.tables) {
    body += html::heading(table.title) +
            html::side_by_side(table.name == "partitions" ? maps
                               : table.name == "margins"  ? capacities
                                                          : comparison_figures(table)) +
            html::table(comparison_table(table));
  }
  return html::page("REGRID-QAOA: the paper's results beside ours", body);
}

}  // namespace regrid
