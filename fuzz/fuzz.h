// Any input may be refused with an Error. Anything else that goes wrong is a fault.
#pragma once

#include <cstdint>
#include <string>

#include "regrid/formats/text.h"
#include "regrid/grid/grid.h"
#include "regrid/support/error.h"

void parse(const std::string& text);

inline regrid::Grid fuzz_grid() {
  return {
      .buses = {{1}, {2}, {3}},
      .generators = {{.bus = 0, .source_x = 0.2, .id = "1"}, {.bus = 0, .id = "2"}, {.bus = 1}}};
}

// NOLINTNEXTLINE(misc-definitions-in-headers): each target is one source.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    parse(regrid::decode_text({data, data + size}, "input").content);
  } catch (const regrid::Error&) {
  }
  return 0;
}
