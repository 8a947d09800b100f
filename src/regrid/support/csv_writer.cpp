#include "regrid/support/csv_writer.h"

#include <fmt/core.h>

#include <cmath>

namespace regrid {

void CsvWriter::start_cell() {
  if (in_row_) content_ += ',';
  in_row_ = true;
}

CsvWriter& CsvWriter::text(std::string_view value) {
  start_cell();
  const std::size_t first = value.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@\t\r\n").find(value[first]) != std::string_view::npos;
  const bool quoted = value.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  if (quoted) content_ += '"';
  if (formula) content_ += '\'';
  for (const char letter : value) content_.append(letter == '"' ? 2 : 1, letter);
  if (quoted) content_ += '"';
  return *this;
}

CsvWriter& CsvWriter::number(double value) {
  start_cell();
  if (!std::isnan(value)) content_ += fmt::format("{:.10g}", value + 0.0);
  return *this;
}

CsvWriter& CsvWriter::end_row() {
  content_ += '\n';
  in_row_ = false;
  return *this;
}

}  // namespace regrid
