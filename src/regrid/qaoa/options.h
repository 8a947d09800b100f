#pragma once

#include <cstdint>
#include <optional>

#include "regrid/encoding/options.h"
#include "regrid/quantum/device.h"
#include "regrid/repair/options.h"

namespace regrid {

enum class Optimizer {
  cobyla,    ///< On sampled shots, as in the paper.
  gradient,  ///< L-BFGS on exact probabilities; in simulation only.
};

enum class StartAngles {
  automatic,    ///< closed_form on the paper's encoding, else ramp.
  ramp,         ///< Gamma rises and beta falls over the layers.
  closed_form,  ///< A ramp through the best one-layer angles.
};

enum class WarmStart {
  none,
  distance,  ///< Each bus leans towards the groups that are fewest lines away.
  shots,     ///< Each qubit leans as it fell in the cheapest raw shots of the stage before.
};

struct QaoaOptions {
  EncodingOptions encoding;
  RepairOptions repair;
  BackendOptions backend;
  int layers = 4;
  std::optional<std::int64_t> shots;  ///< A circuit. Default 2,000; in windows 64.
  /// Circuit evaluations, the final sampling included. The default suits the circuit's size;
  /// a window keeps its ramp unless this is set.
  std::optional<int> iterations;
  std::optional<int> max_qubits;  ///< Beyond it, windows. The default suits the backend.
  Optimizer optimizer = Optimizer::cobyla;
  StartAngles start = StartAngles::automatic;

  double cvar = 1;  ///< Train on this best share of the shots.
  WarmStart warm_start = WarmStart::none;
  bool train_on_device = false;
  std::optional<Samples> measured;  ///< Repair these, and run no circuit.
  std::uint64_t seed = 1;
};

}  // namespace regrid
