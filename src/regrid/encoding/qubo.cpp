#include "regrid/encoding/qubo.h"

#include <algorithm>

namespace regrid {

Affine& Affine::add(const Affine& other, double factor) {
  constant += factor * other.constant;
  for (const auto& [bit, coefficient] : other.terms) terms.emplace_back(bit, factor * coefficient);
  return *this;
}

double Affine::at(const std::vector<std::uint8_t>& bits) const {
  double value = constant;
  for (const auto& [bit, coefficient] : terms) value += coefficient * bits[bit];
  return value;
}

void Qubo::add_product(double weight, const Affine& left, const Affine& right) {
  offset += weight * left.constant * right.constant;
  for (const auto& [b, y] : right.terms) linear[b] += weight * left.constant * y;
  for (const auto& [a, x] : left.terms) {
    linear[a] += weight * x * right.constant;
    for (const auto& [b, y] : right.terms)
      (a == b ? linear[a] : quadratic[std::minmax(a, b)]) += weight * x * y;
  }
}

double Qubo::at(const std::vector<std::uint8_t>& bits) const {
  double value = offset;
  for (std::size_t q = 0; q < linear.size(); ++q) value += linear[q] * bits[q];
  for (const auto& [pair, weight] : quadratic)
    value += weight * bits[pair.first] * bits[pair.second];
  return value;
}

Ising Qubo::ising() const {
  Ising model{offset};
  for (const double weight : linear) {
    model.offset += weight / 2;
    model.fields.push_back(-weight / 2);
  }
  for (const auto& [pair, weight] : quadratic) {
    if (weight == 0) continue;
    model.offset += weight / 4;
    model.fields[pair.first] -= weight / 4;
    model.fields[pair.second] -= weight / 4;
    model.couplings.push_back({pair.first, pair.second, weight / 4});
  }
  return model;
}

}  // namespace regrid
