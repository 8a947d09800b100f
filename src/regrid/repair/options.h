#pragma once

namespace regrid {

enum class RepairMethod { none, m1, m2, m3, m4, m5 };

/// What Stage 1, and M5's one descent, may do.
enum class Moves {
  flips,
  reassign,  ///< Flips, and moving a bus from one island to another.
  both,      ///< With reassignments, and if that gives no plan, again with flips alone.
};

struct RepairOptions {
  RepairMethod method = RepairMethod::m4;
  Moves moves = Moves::both;
  bool reassign_in_stage_two = true;
  bool polish = true;
  int rounds = 10;        ///< The outer bound of M2 and M4.
  double relaxation = 1;  ///< M4 divides the penalties by 1 + relaxation (round - 1).

  /// The algorithms exactly as the paper prints them.
  void as_printed() {
    moves = Moves::flips;
    reassign_in_stage_two = polish = false;
  }
};

}  // namespace regrid
