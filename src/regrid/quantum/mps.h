#pragma once

#include <memory>

#include "regrid/quantum/sampler.h"

namespace regrid {

/// A matrix-product-state simulator in double precision. Its samples are approximate when their
/// discarded weight, 1 less the product of the weights that each truncation kept, is above 0.
class MatrixProductState : public Sampler {
 public:
  /// Of an outcome that the circuit can reach, in the state that was last sampled.
  virtual double probability(const Bits& bits) = 0;
};

std::unique_ptr<MatrixProductState> make_mps_sampler(const Circuit& circuit, int bond_dimension);

}  // namespace regrid
