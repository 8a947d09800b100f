#include "regrid/cli/plan_outputs.h"

namespace regrid::cli {
namespace {

class SolveCommand : public Command {
 public:
  void add_options(OptionList& list) override {
    request_.add_all_options(list);
    outputs_.add_options(list);
  }

  int run(Console& console) override {
    outputs_.prepare(console, request_);
    return outputs_.write(console, request_,
                          solve(*request_.grid, request_.options, console.control()));
  }

 private:
  Request request_;
  PlanOutputs outputs_;
};

const bool kSolveCommand = add_command<SolveCommand>(1, "solve", "Find a plan and assess it");

}  // namespace
}  // namespace regrid::cli
