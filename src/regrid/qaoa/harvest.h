#pragma once

#include "regrid/encoding/encoding.h"
#include "regrid/qaoa/report.h"
#include "regrid/quantum/sampler.h"
#include "regrid/repair/options.h"

namespace regrid {

struct Repaired {
  Harvest harvest;
  std::vector<Partition> plans;  ///< For the encoding's problem; distinct, cheapest first.
};

/// Repairs every distinct outcome, in parallel.
Repaired repair_samples(const Encoding& encoding, const Samples& samples,
                        const RepairOptions& options);

}  // namespace regrid
