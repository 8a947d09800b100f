#include "regrid/cli/command.h"
#include "regrid/report/reproduction_report.h"
#include "regrid/support/parallel.h"

namespace regrid::cli {
namespace {

class ReproduceCommand : public Command {
 public:
  void add_options(OptionList& list) override {
    list.list("--cases", "LIST", options_.cases, "Some of 9,14,24,30,39,57 (all)");
    list.integer("--trials", options_.trials, "For each figure (5)", 1, 1000);
    list.custom("--as-printed", "", "Repair with single flips only and no polish, as in the paper",
                [this](const std::string&) { options_.repair.as_printed(); });
    list.text("--noise", "BACKEND", options_.noise.name,
              "Add the noise tables, on such as aer:FakeMarrakesh");
    list.integer("--bond-dimension", options_.bond_dimension, "Of the matrix-product state (8)", 1,
                 4096);
    list.integer("--seed", options_.seed, "Of the first trial (1)");
    list.integer("--threads", threads_, "At most this many (all)", 1);
    list.heading("Output");
    list.text("--json", "FILE", json_, "Every table; - is standard output");
    list.text("--csv", "FILE", csv_, "Every table, a line a cell");
    list.text("--report", "FILE", report_, "An HTML page with the paper's figures from our runs");
  }

  int run(Console& console) override {
    console.plan_outputs({json_, csv_, report_}, {});
    Reproduction result;
    with_threads(threads_, [&] { result = reproduce(options_, console.control()); });
    console.print(reproduction_text(result));
    if (!json_.empty()) console.write(json_, reproduction_json(result));
    if (!csv_.empty()) console.write(csv_, reproduction_csv(result));
    if (!report_.empty()) console.write(report_, reproduction_page(result));
    return kPasses;
  }

 private:
  ReproduceOptions options_;
  int threads_ = 0;
  std::string json_;
  std::string csv_;
  std::string report_;
};

const bool kReproduceCommand =
    add_command<ReproduceCommand>(7, "reproduce", "The paper's tables, beside the paper's figures");

}  // namespace
}  // namespace regrid::cli
