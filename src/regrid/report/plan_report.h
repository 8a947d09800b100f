#pragma once

#include <string>

#include "regrid/study/study.h"

namespace regrid {

/// About one screen; with `whole`, no list is cut short.
std::string plan_text(const Grid& grid, const Plan& plan, bool whole = false);
std::string plan_json(const Grid& grid, const Plan& plan);
/// The action list: what to open, trip, move and shed.
std::string plan_csv(const Grid& grid, const Plan& plan);

}  // namespace regrid
