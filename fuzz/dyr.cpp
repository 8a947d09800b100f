#include "fuzz.h"
#include "regrid/formats/read_machines.h"

void parse(const std::string& text) { regrid::parse_machines(text, "input.dyr", fuzz_grid()); }
