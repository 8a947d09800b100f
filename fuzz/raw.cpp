#include "fuzz.h"
#include "regrid/formats/psse_raw.h"

void parse(const std::string& text) { regrid::psse::parse_raw(text, "input"); }
