#include "regrid/report/wording.h"

#include <gtest/gtest.h>

#include <sstream>

namespace regrid {
namespace {

TEST(TableText, BreaksALongListOfBranchesUnderItsColumn) {
  std::string list = "open 1000-2000";
  for (int bus = 1001; bus < 1035; ++bus) list += ", " + std::to_string(bus) + "-2000";
  std::istringstream text(table_text({{"Plan", "Branches"}, {"1", list}}));
  std::string heading;
  std::getline(text, heading);
  const std::size_t column = heading.find("Branches");
  std::string rejoined;
  for (std::string line; std::getline(text, line);) {
    EXPECT_LE(line.size(), 100);
    rejoined += line.substr(column) + " ";
  }
  EXPECT_EQ(rejoined, list + " ");
}

}  // namespace
}  // namespace regrid
