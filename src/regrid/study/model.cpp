#include "regrid/study/model.h"

#include "regrid/qaoa/circuits.h"
#include "regrid/qaoa/qaoa.h"
#include "regrid/study/prepare.h"

namespace regrid {

Model build_model(const Grid& grid, const StudyOptions& options, const Control& control) {
  const Setting setting(grid, options);
  const Plan blank = setting.blank_plan();
  Model model{.grid = grid,
              .made = setting.problem(setting.grouping(control).groups),
              .warnings = blank.warnings};
  if (uses_coherency(options) && blank.estimated_machines > 0)
    model.warnings.emplace_back("the groups rest on machine data estimated from ratings");
  if (model.made.obstacle.empty())
    model.encoding = encode(model.made.problem, options.qaoa.encoding);
  model.obstacle = model.made.obstacle + model.encoding.reduction.obstacle;
  if (!model.obstacle.empty()) return model;
  QaoaOptions qaoa = options.qaoa;
  qaoa.backend = connect(qaoa.backend);
  if (qaoa.warm_start != WarmStart::shots) qaoa.iterations = qaoa.iterations.value_or(1);
  model.circuit = make_circuit(model.encoding, qaoa.warm_start);
  model.angles = train_circuit(model.encoding, model.circuit, qaoa, control).angles;
  return model;
}

}  // namespace regrid
