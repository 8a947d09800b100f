// Phrases that the text and the HTML reports share.
#pragma once

#include <string>
#include <vector>

#include "regrid/study/study.h"

namespace regrid {

/// Rows of cells; the first row is the heading.
using Table = std::vector<std::vector<std::string>>;

/// Those to set to the right.
std::vector<bool> numeric_columns(const Table& table);
/// In aligned columns, with numbers to the right. At most `most` rows follow the heading.
std::string table_text(const Table& table, std::size_t most = 1000);

/// "3, 7, 10-14", cut short after `most` items.
std::string bus_ranges(std::vector<BusId> buses, std::size_t most = 1000);
/// Its number, and its name if it has one.
std::string bus_label(const Bus& bus);
std::string percent(double share);

const char* action_name(Action::Kind kind);
const char* action_unit(Action::Kind kind);
const char* violation_name(Violation::Kind kind);

/// The verdict first, then the cut and who found it, then what stands in the way.
std::vector<std::string> verdict_lines(const Grid& grid, const Plan& plan);
Table branch_table(const Grid& grid, const Plan& plan);
Table island_table(const Plan& plan);
Table action_table(const Grid& grid, const Plan& plan);
/// New ones first.
Table violation_table(const Grid& grid, const Plan& plan);
Table alternative_table(const Grid& grid, const Plan& plan);
std::string describe(const Grid& grid, const Violation& violation);
/// Where the groups and the machine data come from.
std::vector<std::string> source_lines(const Plan& plan);
/// The quantum budget.
std::vector<std::string> qaoa_lines(const QaoaReport& report);
/// QAOA beside random bits.
Table qaoa_table(const Plan& plan);

}  // namespace regrid
