#pragma once

#include <string>
#include <vector>

#include "regrid/grid/grid.h"

namespace regrid {

/// From a list such as "30,37,38;33-36", a JSON list of lists, or a file that holds either or a
/// CSV of bus,group. Groups with numbers for labels come in their order, others as first met.
/// Throws InputError.
Groups read_groups(const std::string& list_or_path);

/// The same from a file's text.
Groups parse_groups(const std::string& text, const std::string& file);

/// "3,7,10-12". Throws InputError.
std::vector<BusId> parse_bus_list(const std::string& list);

}  // namespace regrid
