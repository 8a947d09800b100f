#pragma once

#include "regrid/qaoa/patch.h"
#include "regrid/qaoa/report.h"
#include "regrid/support/control.h"

namespace regrid {

/// Improves a greedy plan window by window, each on at most `options.max_qubits`, and fills the
/// report, with the same search on random bits. Empty if it finds no plan to start from.
Partition solve_in_windows(const Problem& problem, const QaoaOptions& options,
                           const Control& control, QaoaReport& report);

}  // namespace regrid
