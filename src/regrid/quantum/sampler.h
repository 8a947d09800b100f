#pragma once

#include <cstdint>
#include <vector>

#include "regrid/quantum/circuit.h"

namespace regrid {

/// One measurement: element q is qubit q, 0 or 1.
using Bits = std::vector<std::uint8_t>;

/// Distinct outcomes, in an order that the seed fixes.
struct Samples {
  std::vector<Bits> outcomes;
  std::vector<std::int64_t> counts;
  double discarded_weight = 0;  ///< Above 0 when a simulation was approximate.
  double quantum_seconds = 0;   ///< Device time; 0 for a simulator.
};

/// Runs one circuit, given when the sampler is made, at any angles.
class Sampler {
 public:
  virtual ~Sampler() = default;
  virtual Samples sample(const Angles& angles, std::int64_t shots, std::uint64_t seed) = 0;
};

}  // namespace regrid
