#include "regrid/formats/json_file.h"

#include <fmt/core.h>

#include "regrid/formats/limits.h"
#include "regrid/formats/text.h"
#include "regrid/support/error.h"

namespace regrid {

Json parse_json(const std::string& text, const std::string& file) {
  int depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (quoted && c == '\\') ++i;
    quoted ^= c == '"';
    if (!quoted) depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    if (depth > kMaxNesting)
      throw InputError(file, 0, fmt::format("nested more than {} deep", kMaxNesting));
  }
  try {
    return Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw InputError(file, 0,
                     "it is not valid JSON: " + printable(what.substr(what.find(']') + 2, 200)));
  }
}

void check_schema(const Json& stored, int known, const std::string& file) {
  if (!stored.is_object() || !stored.contains("schema") || stored["schema"] <= known) return;
  throw InputError(file, 0,
                   fmt::format("it has schema {}, and this release reads up to {}; upgrade Regrid",
                               json_line(stored["schema"]), known));
}

}  // namespace regrid
