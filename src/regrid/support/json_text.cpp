#include "regrid/support/json_text.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace regrid {
namespace {

void append_json(const Json& value, int depth, bool in_list, std::string& text) {
  const bool flat = std::none_of(value.begin(), value.end(),
                                 [](const Json& item) { return item.is_structured(); });
  if (!value.is_structured() || value.empty() || (flat && (value.is_array() || in_list))) {
    text += json_line(value);
    return;
  }
  text += value.is_array() ? '[' : '{';
  for (auto item = value.begin(); item != value.end(); ++item) {
    text += item == value.begin() ? "\n" : ",\n";
    text.append(2 * depth + 2, ' ');
    if (value.is_object()) text += json_line(item.key()) + ": ";
    append_json(*item, depth + 1, value.is_array(), text);
  }
  text += '\n';
  text.append(2 * static_cast<std::size_t>(depth), ' ');
  text += value.is_array() ? ']' : '}';
}

}  // namespace

std::string json_line(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_text(const Json& value) {
  std::string text;
  append_json(value, 0, false, text);
  return text + '\n';
}

}  // namespace regrid
