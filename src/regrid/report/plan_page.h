#pragma once

#include <string>

#include "regrid/report/layout.h"
#include "regrid/study/study.h"

namespace regrid {

/// The islands, the opened branches, the generators and the violations, as an SVG document.
std::string plan_svg(const Grid& grid, const Plan& plan, const Layout& layout);

/// Two figures of demand against capacity, in MW and in Mvar.
std::string capacity_charts(const Plan& plan, const std::string& prefix = "");

/// One HTML file that needs no network.
std::string plan_page(const Grid& grid, const Plan& plan, const Layout& layout);

}  // namespace regrid
