#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "regrid/report/html.h"

namespace regrid::html {
namespace {

constexpr double kChartWidth = 520;
constexpr double kChartHeight = 290;
constexpr double kPlotLeft = 62;
constexpr double kPlotTop = 52;
constexpr double kPlotWidth = kChartWidth - kPlotLeft - 12;
constexpr double kPlotBottom = kChartHeight - 44;

std::string chart_text(double x, double y, const std::string& text, const char* anchor = "middle",
                       const char* more = "") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" {}>{}</text>)", x, y, anchor,
                     more, escape(text));
}

const char* fill_of(const std::vector<Series>& series, std::size_t s) {
  return series[s].fill != nullptr ? series[s].fill : colour(s);
}

std::string chart_start(const std::string& title, double height) {
  return svg_start(kChartWidth, height, title) +
         chart_text(4, 16, title, "start", R"(font-size="14" font-weight="bold")");
}

/// The title, the legend and a value axis with round ticks.
class Frame {
 public:
  Frame(const std::string& title, const std::vector<Series>& series, bool from_zero)
      : svg(chart_start(title, kChartHeight)) {
    if (from_zero) low_ = high_ = 0;
    double x = kPlotLeft;
    for (std::size_t s = 0; s < series.size(); ++s) {
      for (std::size_t i = 0; i < series[s].values.size(); ++i) {
        if (!std::isfinite(series[s].values[i])) continue;
        low_ = std::min(low_, series[s].values[i]);
        high_ = std::max(high_, series[s].values[i] +
                                    (series[s].deviations.empty() ? 0 : series[s].deviations[i]));
      }
      if (series.size() == 1) break;
      svg += fmt::format(R"(<rect x="{:.0f}" y="27" width="11" height="11" fill="{}"/>)", x,
                         fill_of(series, s)) +
             chart_text(x + 15, 37, series[s].name, "start");
      x += 36 + 6.6 * static_cast<double>(series[s].name.size());
    }
    if (low_ > high_) low_ = high_ = 0;
    if (high_ - low_ < 1e-6 * std::abs(high_) + 1e-9)
      high_ = low_ + std::max(1.0, 0.01 * std::abs(low_));
    const double decade = std::pow(10, std::floor(std::log10((high_ - low_) / 5)));
    const double rough = (high_ - low_) / 5 / decade;
    const double step = decade * (rough > 5 ? 10 : rough > 2 ? 5 : rough > 1 ? 2 : 1);
    low_ = std::floor(low_ / step) * step;
    high_ = std::ceil(high_ / step) * step;
    for (int tick = 0; low_ + tick * step < high_ + step / 2; ++tick) {
      const double value = low_ + tick * step;
      svg += fmt::format(R"(<path d="M{} {:.1f}h{}" stroke="#ddd"/>)", kPlotLeft, y(value),
                         kPlotWidth) +
             chart_text(kPlotLeft - 6, y(value) + 4, fmt::format("{:.7g}", value), "end");
    }
  }

  double y(double value) const {
    return kPlotBottom - (value - low_) / (high_ - low_) * (kPlotBottom - kPlotTop);
  }

  std::string svg;

 private:
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
};

}  // namespace

std::string bar_chart(const std::string& title, const std::vector<std::string>& categories,
                      const std::vector<Series>& series) {
  Frame frame(title, series, true);
  const double slot = kPlotWidth / static_cast<double>(std::max<std::size_t>(categories.size(), 1));
  const double width = std::min(0.8 * slot / static_cast<double>(series.size()), 46.0);
  for (std::size_t c = 0; c < categories.size(); ++c) {
    const double middle = kPlotLeft + (static_cast<double>(c) + 0.5) * slot;
    const bool crowded = 6.5 * static_cast<double>(categories[c].size()) > slot;
    frame.svg +=
        crowded ? chart_text(middle, kPlotBottom + 12, categories[c], "end",
                             fmt::format(R"-(font-size="10" transform="rotate(-35 {:.1f} {})")-",
                                         middle, kPlotBottom + 12)
                                 .c_str())
                : chart_text(middle, kPlotBottom + 16, categories[c]);
    for (std::size_t s = 0; s < series.size(); ++s) {
      const double value = series[s].values[c];
      const double x =
          middle + (static_cast<double>(s) - static_cast<double>(series.size()) / 2) * width;
      if (!std::isfinite(value)) {
        frame.svg += chart_text(x + width / 2, frame.y(0) - 3, std::isnan(value) ? "×" : "∞",
                                "middle", R"(fill="#777")");
        continue;
      }
      frame.svg += fmt::format(
          R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"><title>{}: {:.6g}</title></rect>)",
          x, frame.y(std::max(value, 0.0)), width - 1, std::abs(frame.y(value) - frame.y(0)),
          fill_of(series, s), escape(series[s].name), value);
      if (series[s].deviations.empty()) continue;
      frame.svg += fmt::format(R"(<path d="M{:.1f} {:.1f}V{:.1f}" stroke="#000"/>)", x + width / 2,
                               frame.y(std::max(value - series[s].deviations[c], 0.0)),
                               frame.y(value + series[s].deviations[c]));
    }
  }
  return frame.svg + "</svg>";
}

std::string line_chart(const std::string& title, const std::string& along,
                       const std::vector<Series>& series) {
  Frame frame(title, series, false);
  std::size_t count = 2;
  for (const Series& line : series) count = std::max(count, line.values.size());
  for (std::size_t s = 0; s < series.size(); ++s) {
    frame.svg += fmt::format(
        R"(<polyline fill="none" stroke="{}" stroke-width="2" stroke-linejoin="round" points=")",
        colour(s));
    for (std::size_t i = 0; i < series[s].values.size(); ++i) {
      if (!std::isfinite(series[s].values[i])) continue;
      frame.svg += fmt::format(
          "{:.1f},{:.1f} ",
          kPlotLeft + kPlotWidth * static_cast<double>(i) / static_cast<double>(count - 1),
          frame.y(series[s].values[i]));
    }
    frame.svg += "\"/>";
  }
  return frame.svg + chart_text(kPlotLeft, kPlotBottom + 16, "1") +
         chart_text(kPlotLeft + kPlotWidth, kPlotBottom + 16, std::to_string(count), "end") +
         chart_text(kPlotLeft + kPlotWidth / 2, kPlotBottom + 22, along) + "</svg>";
}

std::string heat_map(const std::string& title, const std::vector<std::string>& columns,
                     const std::vector<Series>& rows) {
  constexpr double kRowHeight = 30;
  std::string svg =
      chart_start(title, kPlotTop + kRowHeight * static_cast<double>(rows.size()) + 6);
  const double width = kPlotWidth / static_cast<double>(columns.size());
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const double x = kPlotLeft + static_cast<double>(c) * width;
    svg += chart_text(x + width / 2, kPlotTop - 7, columns[c]);
    for (std::size_t r = 0; r < rows.size(); ++r) {
      const double y = kPlotTop + static_cast<double>(r) * kRowHeight;
      const double value = rows[r].values[c];
      const double depth = std::isnan(value) ? 0 : std::sqrt(std::clamp(value / 100, 0.0, 1.0));
      if (c == 0) svg += chart_text(kPlotLeft - 6, y + 19, rows[r].name, "end");
      svg += fmt::format(
          R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="{}" fill-opacity="{:.2f}"/>)",
          x, y, width - 1, kRowHeight - 1, colour(0), 0.04 + 0.96 * depth);
      svg += chart_text(x + width / 2, y + 19,
                        std::isnan(value) ? "none" : fmt::format("{:.1f}", value), "middle",
                        depth > 0.65 ? R"(fill="#fff")" : "");
    }
  }
  return svg + "</svg>";
}

}  // namespace regrid::html
