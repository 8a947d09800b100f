// What `solve` and `check` write.
#pragma once

#include "regrid/cli/command.h"
#include "regrid/cli/request.h"
#include "regrid/report/layout.h"

namespace regrid::cli {

class PlanOutputs {
 public:
  void add_options(OptionList& list);
  /// Checks the paths and loads the request, before the long work.
  void prepare(Console& console, Request& request, std::vector<std::string> other_inputs = {});
  /// Returns the exit status.
  int write(Console& console, const Request& request, Plan plan) const;

 private:
  std::string json_;
  std::string csv_;
  std::string report_;
  std::string svg_;
  std::string coordinates_;
  std::string export_folder_;
  bool whole_ = false;
  std::vector<std::string> inputs_;
  Coordinates given_;
};

/// Writes each corrected island as FOLDER/CASE_islandK.m. Returns a warning for each that has no
/// solution.
std::vector<std::string> export_islands(const Plan& plan, const std::string& folder,
                                        const std::vector<std::string>& inputs);

}  // namespace regrid::cli
