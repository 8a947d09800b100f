// An encoded problem, for other tools.
#pragma once

#include <string>

#include "regrid/study/model.h"

namespace regrid {

std::string model_text(const Model& model);
std::string model_json(const Model& model);
/// The QUBO in the LP format of CPLEX and Gurobi.
std::string model_lp(const Model& model);
std::string model_qasm(const Model& model);

}  // namespace regrid
