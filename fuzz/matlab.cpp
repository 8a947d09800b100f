#include "fuzz.h"
#include "regrid/formats/matlab_script.h"
#include "regrid/formats/matpower.h"

void parse(const std::string& text) {
  regrid::grid_from_matpower(regrid::matlab::evaluate_script(text, "input"), "input");
}
