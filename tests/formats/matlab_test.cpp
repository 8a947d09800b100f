#include <gmock/gmock.h>

#include "helpers/errors.h"
#include "helpers/files.h"
#include "helpers/grids.h"

namespace regrid::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::vector<double> x_after(const std::string& script) {
  return matlab::evaluate_script(script, "s.m").at("x").numbers;
}
std::string refusal(const std::string& script) {
  return error_of([&] { matlab::evaluate_script(script, "s.m"); });
}

std::string ring_with(const std::string& old, const std::string& replacement) {
  std::string text = file_content(own_data("ring.m"));
  return text.replace(text.find(old), old.size(), replacement);
}

TEST(Matlab, FollowsPrecedenceAndTheBlankRulesOfBrackets) {
  EXPECT_THAT(x_after("x = [1 -2, 1 - 2, 1-2 +3, -2^2, 2^-1, (1 + 2) * 3 (4)];"),
              ElementsAre(1, -2, -1, -1, 3, -4, 0.5, 9, 4));
  EXPECT_THAT(x_after("x = [1e3 1.D-1 .5 2./4 -Inf]"), ElementsAre(1000, 0.1, 0.5, 0.5, -HUGE_VAL));
  EXPECT_THAT(x_after("x = [1 2; 3 4]'; x = [x, [5; 6]];"), ElementsAre(1, 3, 5, 2, 4, 6));
  EXPECT_THAT(x_after("x = 7:-2:2;"), ElementsAre(7, 5, 3));
}

TEST(Matlab, SlicesAndBranches) {
  EXPECT_THAT(x_after("x = [1 2; 3 4; 5 6]; x(x(:, 1) > 1, end) = 0; x(end) = 9;"),
              ElementsAre(1, 2, 3, 0, 5, 9));
  EXPECT_THAT(x_after("if 0\n x = nothing(1);\nelseif 2 > 1, x = 2; else x = 3; end"),
              ElementsAre(2));
  EXPECT_THAT(x_after("x = 1;\n%{\nx = 2;\n%}\nreturn\nx = 3;"), ElementsAre(1));
}

TEST(Matlab, RefusesWhatItCannotEvaluateByLineAndName) {
  EXPECT_THAT(refusal("x = 1;\n\nx = scale_load(2, mpc);"),
              AllOf(HasSubstr("s.m, line 3"), HasSubstr("scale_load")));
  EXPECT_THAT(refusal("system('true')"), HasSubstr("system"));
  EXPECT_THAT(refusal("for i = 1:3\nend"), HasSubstr("\"for\""));
  EXPECT_THAT(refusal("x = [1 2\n3];"), HasSubstr("line 2: x: this row has 1 values"));
  EXPECT_THAT(refusal("x = [1 2"), HasSubstr("cut short"));
  EXPECT_THAT(refusal("x = [1 2] * [3; 4];"), HasSubstr("on matrices"));
  EXPECT_THAT(refusal("x = " + std::string(500, '(') + "1"), HasSubstr("nested more than 64"));
  EXPECT_THAT(refusal("x = zeros(1e9, 1e9);"), HasSubstr("far more numbers"));
}

TEST(Matpower, ConvertsOhmsAndKilowatts) {
  const Grid grid = ring_grid();
  EXPECT_DOUBLE_EQ(grid.branches[0].x, 24.0 / 400);
  EXPECT_DOUBLE_EQ(grid.buses[3].load_mw, 60);
  EXPECT_EQ(grid.generators[2].max_mvar, kUnlimited);
  EXPECT_EQ(grid.branches[6].rating_mva, kUnlimited);
  EXPECT_EQ(grid.buses[1].name, "St. John's");
}

TEST(Matpower, NamesTheRowAndLineOfBadData) {
  const auto fault = [](const char* old, const char* replacement) {
    return error_of([&] { grid_of_script(ring_with(old, replacement)); });
  };
  EXPECT_THAT(fault("  7 1 30000", "  6 1 30000"),
              HasSubstr("line 12: bus row 7: bus 6 is a duplicate of row 6"));
  EXPECT_THAT(fault("4 5 4 32", "4 5 4 NaN"),
              HasSubstr("line 21: branch row 2: x (column 4) is NaN"));
  EXPECT_THAT(fault("4 5 4 32", "4 95 4 32"), HasSubstr("bus 95 is not in the bus table"));
  EXPECT_THAT(fault("mpc.gen =", "mpc.other ="), HasSubstr("it has no gen"));
}

TEST(Matpower, ReadsVersionOneAndDcLines) {
  const Grid grid = grid_of_script(
      "function [baseMVA, bus, gen, branch] = old\nbaseMVA = 10;\nbus = [70 3 0 0 0 0 1 1 0 0 1 "
      "1.1 .9; 5 1 2 0 0 0 1 1 0 0 1 1.1 .9];\n"
      "gen = [70 0 0 9 -9 1 10 1 9 0]; branch = [];\ndcline = [70 5 1 10 0 0 0 1 1 0 0 0 0 0 0 1 "
      "0.01; 70 5 0 9 9 0 0 1 1 0 0 0 0 0 0 0 0];");
  ASSERT_EQ(grid.injections.size(), 2);
  EXPECT_DOUBLE_EQ(grid.injections[0].mw, -10);
  EXPECT_DOUBLE_EQ(grid.injections[1].mw, 8.9);
  EXPECT_TRUE(grid.branches.empty());
}

TEST(Matpower, AWrittenCaseHasTheSameFlowAndKeepsNamesAsText) {
  Grid grid = read_case(own_data("plant.raw"));
  grid.buses[2].name = "x'; system('a\n";
  const PowerFlow flow = solve_power_flow(grid);
  for (std::size_t i = 0; i < grid.buses.size(); ++i) grid.buses[i].voltage_pu = flow.voltage_pu[i];
  const Grid again = grid_of_script(matpower_text(grid));
  EXPECT_THAT(solve_power_flow(again).voltage_pu,
              ::testing::Pointwise(::testing::DoubleNear(1e-7), flow.voltage_pu));
  EXPECT_EQ(again.buses[2].name, "x'; system('a");
}

TEST(ReadCase, GoesByContentAndDecodesText) {
  const ScratchFolder folder;
  std::string wide = "\xFF\xFE";
  for (const char c : file_content(own_data("ring.m")))
    wide += c == '\n' ? std::string("\r\0\n\0", 4) : std::string{c, '\0'};
  EXPECT_EQ(matpower_text(read_case(folder.write("ring.txt", wide))), matpower_text(ring_grid()));
  EXPECT_EQ(read_case(folder.write("plant.m", file_content(own_data("plant.raw")))).frequency_hz,
            50);

  const std::string legacy = folder.write("legacy.m", ring_with("North", "Z\xFCrich"));
  EXPECT_EQ(read_case(legacy).buses[0].name, "Zürich");
  EXPECT_THAT(read_case(legacy).warnings, ElementsAre(HasSubstr("cp1252")));
  EXPECT_EQ(read_case(legacy, {"cp1251"}).buses[0].name, "Zьrich");
}

TEST(ReadCase, SaysWhyItCannot) {
  const ScratchFolder folder;
  const auto fault = [](const std::string& path) { return error_of([&] { read_case(path); }); };
  EXPECT_THAT(fault(folder.path("absent.m")), HasSubstr("No such file"));
  EXPECT_THAT(fault("case3"), HasSubstr("case39"));
  EXPECT_THAT(fault(folder.write("empty.m", "")), HasSubstr("empty"));
  EXPECT_THAT(fault(folder.write("bad.mat", "MATLAB 5.0 MAT-file")), HasSubstr("cut short"));
  std::filesystem::resize_file(folder.write("huge.m", ""), 600U << 20U);
  EXPECT_THAT(fault(folder.path("huge.m")), HasSubstr("512 MB"));
}

TEST(ReadCase, LoadsEverySample) {
  REGRID_NEEDS_TEST_DATA();
  int loaded = 0;
  for (const auto& entry : std::filesystem::directory_iterator(test_data("formats"))) {
    if (entry.path().extension() == ".dyr") continue;
    EXPECT_TRUE(solve_power_flow(read_case(entry.path()), {FlowModel::dc}).converged)
        << entry.path();
    ++loaded;
  }
  EXPECT_GE(loaded, 12);
}

}  // namespace
}  // namespace regrid::testing
