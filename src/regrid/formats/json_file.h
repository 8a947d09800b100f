#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "regrid/support/json_text.h"

namespace regrid {

/// Throws InputError, with the line, for text that is not JSON or is nested too deeply.
Json parse_json(const std::string& text, const std::string& file);

/// Throws InputError if `stored` says that a later release wrote it.
void check_schema(const Json& stored, int known, const std::string& file);

}  // namespace regrid
