// Headers pass JSON by this name, so that only their sources read the whole library.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace regrid {

/// Keeps its fields in the order in which they were set.
using Json = nlohmann::ordered_json;

/// Indented, with each list of plain values and each small record on one line. NaN and infinity
/// become null, and bytes that are not UTF-8 become U+FFFD.
std::string json_text(const Json& value);

/// The same on a single line, with no line break at its end.
std::string json_line(const Json& value);

}  // namespace regrid
