#include "regrid/quantum/closed_form.h"

#include <cmath>
#include <complex>

namespace regrid {

OneLayerEnergy::OneLayerEnergy(const Ising& cost, double gamma) : offset(cost.offset) {
  // turn[i][k] is exp(2 i gamma J_ik), with the field on the diagonal.
  const int n = cost.qubits();
  std::vector<std::vector<std::complex<double>>> turn(n, std::vector<std::complex<double>>(n, 1));
  for (int i = 0; i < n; ++i) turn[i][i] = std::polar(1.0, 2 * gamma * cost.fields[i]);
  for (const auto& [i, j, strength] : cost.couplings)
    turn[j][i] = turn[i][j] *= std::polar(1.0, 2 * gamma * strength);
  for (int i = 0; i < n; ++i) {
    double product = turn[i][i].imag();
    for (int k = 0; k < n; ++k) product *= k == i ? 1 : turn[i][k].real();
    a += cost.fields[i] * product;
  }
  for (const auto& [i, j, strength] : cost.couplings) {
    double from_i = 1;
    double from_j = 1;
    double together = 1;
    double opposed = 1;
    for (int k = 0; k < n; ++k) {
      if (k == j) continue;
      const std::complex<double> x = turn[i][k];
      const std::complex<double> y = turn[j][k == i ? j : k];
      from_i *= x.real();
      from_j *= y.real();
      together *= x.real() * y.real() - x.imag() * y.imag();
      opposed *= x.real() * y.real() + x.imag() * y.imag();
    }
    b += strength * turn[i][j].imag() * (from_i + from_j) / 2;
    c += strength * (opposed - together) / 2;
  }
}

double OneLayerEnergy::at(double beta) const {
  return offset + a * std::sin(2 * beta) + b * std::sin(4 * beta) +
         c * std::pow(std::sin(2 * beta), 2);
}

Angles best_one_layer_angles(const Ising& cost) {
  Angles best{{0}, {0}};
  double least = HUGE_VAL;
  for (int step = 0; step < 24; ++step) {
    const double gamma = 0.01 * std::pow(1.25, step);
    const OneLayerEnergy energy(cost, gamma);
    for (int i = -39; i < 40; ++i) {
      if (energy.at(0.04 * i) >= least) continue;
      least = energy.at(0.04 * i);
      best = {{gamma}, {0.04 * i}};
    }
  }
  return best;
}

}  // namespace regrid
