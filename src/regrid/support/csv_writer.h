#pragma once

#include <string>
#include <string_view>

namespace regrid {

/// Builds CSV that a spreadsheet opens with text still text and numbers still numbers.
class CsvWriter {
 public:
  /// Text that a spreadsheet would run as a formula gets a leading apostrophe.
  CsvWriter& text(std::string_view value);
  /// Ten significant digits; NaN is an empty cell.
  CsvWriter& number(double value);
  CsvWriter& end_row();

  const std::string& str() const { return content_; }

 private:
  void start_cell();

  std::string content_;
  bool in_row_ = false;
};

}  // namespace regrid
