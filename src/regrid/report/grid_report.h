// The reports of `flow` and `groups`, and the pieces of JSON that other reports share.
#pragma once

#include <string>

#include "regrid/study/study.h"
#include "regrid/support/json_text.h"

namespace regrid {

std::string flow_text(const Grid& grid, const PowerFlow& flow);
std::string flow_json(const Grid& grid, const PowerFlow& flow);

/// Of the plan, these read only its grouping and what it says of the machines.
std::string groups_text(const Grid& grid, const Plan& plan);
std::string groups_json(const Grid& grid, const Plan& plan);
void add_grouping(Json& json, const Plan& plan);

/// Its row and ends, with its circuit and their names where the file has them.
Json branch_json(const Grid& grid, int branch);

}  // namespace regrid
