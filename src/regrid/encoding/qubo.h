#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "regrid/quantum/circuit.h"

namespace regrid {

/// A constant plus multiples of bits.
struct Affine {
  double constant = 0;
  std::vector<std::pair<int, double>> terms;

  Affine& add(const Affine& other, double factor = 1);
  double at(const std::vector<std::uint8_t>& bits) const;
};

/// offset + sum of linear[q] x_q + sum of quadratic[{a, b}] x_a x_b, with a < b.
struct Qubo {
  double offset = 0;
  std::vector<double> linear;
  std::map<std::pair<int, int>, double> quadratic;

  void add_product(double weight, const Affine& left, const Affine& right = {1});
  double at(const std::vector<std::uint8_t>& bits) const;
  /// The same energy, with x = (1 - Z) / 2.
  Ising ising() const;
};

}  // namespace regrid
