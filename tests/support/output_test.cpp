#include <gmock/gmock.h>

#include <cmath>

#include "helpers/errors.h"
#include "helpers/files.h"
#include "regrid/support/csv_writer.h"
#include "regrid/support/write_file.h"

namespace regrid::testing {

using ::testing::HasSubstr;

TEST(WriteFile, ReplacesTheTargetOfALinkAndLeavesNoDraft) {
  const ScratchFolder folder;
  const std::string plan = folder.write("plan.json", "old");
  std::filesystem::create_symlink(plan, folder.path("link"));
  write_file(folder.path("link"), "new");
  EXPECT_EQ(file_content(plan), "new");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path("")), {}), 2);
}

TEST(WriteFile, ReportsAFullDisk) {
  EXPECT_THAT(error_of<OutputError>([] { write_file("/dev/full", "x"); }), HasSubstr("No space"));
}

TEST(WriteFile, RefusesAnInputUnderAnotherName) {
  const ScratchFolder folder;
  const std::string grid = folder.write("grid.m", "x");
  EXPECT_THAT(error_of<OutputError>([&] { check_output_path(folder.path("./grid.m"), {grid}); }),
              HasSubstr("is an input"));
}

TEST(CsvWriter, KeepsTextTextAndNumbersNumbers) {
  CsvWriter csv;
  csv.text("=1+1").text("a,\"b\"").number(-2.5).number(std::nan("")).text(" @x").end_row();
  EXPECT_EQ(csv.str(), "'=1+1,\"a,\"\"b\"\"\",-2.5,,' @x\n");
}

}  // namespace regrid::testing
