// Pages and charts. Every function takes plain text, and escapes it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "regrid/report/wording.h"

namespace regrid::html {

std::string escape(std::string_view text);
/// Okabe and Ito's colours, which colour-blind readers tell apart; beyond seven they repeat.
const char* colour(std::size_t index);

/// `body` is HTML.
std::string page(const std::string& title, const std::string& body);
std::string heading(const std::string& text);
std::string paragraphs(const std::vector<std::string>& lines, const char* style = "");
std::string table(const Table& rows, const char* id = "");
/// `svg` with a button that saves it as NAME.svg.
std::string figure(const std::string& name, const std::string& svg, const char* attributes = "");
std::string side_by_side(const std::string& figures);
/// An opening tag for a drawing of this size.
std::string svg_start(double width, double height, const std::string& title);

struct Series {
  std::string name;
  std::vector<double> values;  ///< NaN leaves a gap.
  std::vector<double> deviations;
  const char* fill = nullptr;  ///< Of its bars, in place of the next colour.
};

std::string bar_chart(const std::string& title, const std::vector<std::string>& categories,
                      const std::vector<Series>& series);
/// Against 1, 2, 3 and so on.
std::string line_chart(const std::string& title, const std::string& along,
                       const std::vector<Series>& series);
/// One series a row; the darker, the larger.
std::string heat_map(const std::string& title, const std::vector<std::string>& columns,
                     const std::vector<Series>& rows);

}  // namespace regrid::html
