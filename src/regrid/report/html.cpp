#include "regrid/report/html.h"

#include <fmt/core.h>

#include <array>

#include "regrid/formats/text.h"

namespace regrid::html {

std::string escape(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
      safe += c;
    } else {
      safe += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return safe;
}

const char* colour(std::size_t index) {
  return std::array{
      "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#b8ab00"}[index % 7];
}

std::string page(const std::string& title, const std::string& body) {
  const char* style =
#include "page.css.inc"
      ;
  const char* script =
#include "page.js.inc"
      ;
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title><link rel=\"icon\" href=\"data:,\">\n<style>{1}</style></head>\n"
      "<body><h1>{0}</h1>\n{2}<script>{3}</script></body></html>\n",
      escape(title), style, body, script);
}

std::string heading(const std::string& text) { return "<h2>" + escape(text) + "</h2>\n"; }

std::string paragraphs(const std::vector<std::string>& lines, const char* style) {
  std::string text = fmt::format("<div class=\"{}\">", style);
  for (const std::string& line : lines) text += "<p>" + escape(line) + "</p>";
  return text + "</div>\n";
}

std::string table(const Table& rows, const char* id) {
  if (rows.size() < 2) return "";
  const std::vector<bool> numeric = numeric_columns(rows);
  std::string text = fmt::format("<div class=\"scroll\"><table{}><thead>",
                                 *id == '\0' ? "" : fmt::format(" id=\"{}\"", id));
  for (std::size_t r = 0; r < rows.size(); ++r) {
    text += "<tr>";
    for (std::size_t c = 0; c < rows[r].size(); ++c) {
      text += fmt::format("<{0}{1}>{2}</{0}>", r == 0 ? "th" : "td",
                          numeric[c] ? " class=\"number\"" : "", escape(rows[r][c]));
    }
    text += r == 0 ? "</tr></thead><tbody>\n" : "</tr>\n";
  }
  constexpr std::size_t kRowsInView = 13;
  return text + "</tbody></table></div>\n" +
         (rows.size() - 1 > kRowsInView
              ? paragraphs({fmt::format("{} rows; the table scrolls.", rows.size() - 1)},
                           "note hint")
              : "");
}

std::string figure(const std::string& name, const std::string& svg, const char* attributes) {
  return fmt::format("<figure data-name=\"{}\" {}>{}</figure>\n", escape(name), attributes, svg);
}

std::string side_by_side(const std::string& figures) {
  return "<div class=\"figures\">" + figures + "</div>\n";
}

std::string svg_start(double width, double height, const std::string& title) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" role="img" )"
      R"(aria-label="{2}" font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="#fff"/>)",
      width, height, escape(title));
}

}  // namespace regrid::html
