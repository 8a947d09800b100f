#include "regrid/coherency/modes.h"

#include <Spectra/GenEigsSolver.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "regrid/grid/topology.h"
#include "regrid/powerflow/admittance.h"
#include "regrid/powerflow/sparse_lu.h"
#include "regrid/support/error.h"

namespace regrid {
namespace {

/// In (rad/s)^2. It makes the stiffness invertible in spite of the zero mode.
constexpr double kModeShift = 0.5;

/// d -> (stiffness + shift M)^-1 M d, whose largest eigenvalues are the slowest modes. Arnoldi's
/// method needs room for its basis, so a small system is padded with coordinates far faster than
/// any mode.
class InverseSwing {
 public:
  using Scalar = double;

  InverseSwing(const Grid& grid, const PowerFlow& flow, const std::vector<Machine>& machines,
               double frequency_hz, int least_rows)
      : rows_(std::max<int>(least_rows, machines.size())) {
    const Admittance network(grid);
    const std::vector<int> part = connected_parts(grid);
    std::vector<int> order = fill_reducing_order(network.start, network.row);
    std::erase_if(order, [&](int bus) {
      return part[bus] != part[grid.generators[machines[0].generator].bus];
    });
    std::vector<int> row_of(grid.buses.size());
    std::vector<Complex> voltage(grid.buses.size());
    size_ = static_cast<int>(machines.size());
    for (const int bus : order) {
      row_of[bus] = std::exchange(size_, size_ + 2);
      voltage[bus] = std::polar(flow.voltage_pu[bus], flow.angle_deg[bus] * kRadiansPerDegree);
    }
    // Whatever current the machines give and the network does not take is the load's.
    std::vector<Complex> shunt(grid.buses.size());
    for (const int j : order) {
      for (int e = network.start[j]; e < network.start[j + 1]; ++e) {
        shunt[network.row[e]] -= network.value[e] * voltage[j] / voltage[network.row[e]];
      }
    }
    SparseMatrix matrix;
    std::vector<std::vector<std::pair<int, Complex>>> drives(grid.buses.size());
    for (const Machine& machine : machines) {
      const int g = machine.generator;
      const int bus = grid.generators[g].bus;
      const double x = machine.transient_x * grid.base_mva / machine.base_mva;
      const Complex current = std::conj(Complex(flow.generator_mw[g], flow.generator_mvar[g]) /
                                        grid.base_mva / voltage[bus]);
      const Complex drive = voltage[bus] / x + Complex(0, 1) * current;  // E / x.
      shunt[bus] += current / voltage[bus] - Complex(0, 1 / x);
      drives[bus].emplace_back(matrix.size(), drive);
      inertia_.push_back(machine.inertia_s * machine.base_mva / grid.base_mva /
                         (std::numbers::pi * frequency_hz));
      matrix.add(matrix.size(),
                 (drive * std::conj(voltage[bus])).real() + kModeShift * inertia_.back());
      matrix.add(row_of[bus], -drive.imag());
      matrix.add(row_of[bus] + 1, -drive.real());
      matrix.end_column();
    }
    // A bus's imaginary equation comes first, which puts its large susceptance on the diagonal.
    for (const int j : order) {
      for (const Complex unit : {Complex(1, 0), Complex(0, 1)}) {
        for (const auto& [machine, drive] : drives[j])
          matrix.add(machine, (drive * std::conj(unit)).imag());
        for (int e = network.start[j]; e < network.start[j + 1]; ++e) {
          const Complex entry = (network.value[e] + (network.row[e] == j ? shunt[j] : 0.0)) * unit;
          matrix.add(row_of[network.row[e]], entry.imag());
          matrix.add(row_of[network.row[e]] + 1, entry.real());
        }
        matrix.end_column();
      }
    }
    if (!factors_.factor(matrix))
      throw FlowError("the machine model is singular at this operating point");
  }

  Eigen::Index rows() const { return rows_; }
  Eigen::Index cols() const { return rows(); }
  void perform_op(const double* in, double* out) const {
    std::vector<double> side(size_);
    for (std::size_t i = 0; i < inertia_.size(); ++i) side[i] = inertia_[i] * in[i];
    factors_.solve(side);
    std::copy_n(side.begin(), inertia_.size(), out);
    for (int i = static_cast<int>(inertia_.size()); i < rows_; ++i) out[i] = 1e-9 * i * in[i];
  }

 private:
  int rows_;
  std::vector<double> inertia_;
  int size_ = 0;
  mutable SparseLu factors_;
};

}  // namespace

std::vector<Mode> slowest_modes(const Grid& grid, const PowerFlow& flow,
                                const std::vector<Machine>& machines, double frequency_hz,
                                int count) {
  const int basis = 3 * count + 20;
  InverseSwing swing(grid, flow, machines, frequency_hz, basis);
  Spectra::GenEigsSolver<InverseSwing> solver(swing, count, basis);
  solver.init();
  if (solver.compute(Spectra::SortRule::LargestMagn, 500, 1e-8) < count)
    throw FlowError("the slow modes did not converge");
  const Eigen::VectorXcd values = solver.eigenvalues();
  const Eigen::MatrixXcd vectors = solver.eigenvectors();
  std::vector<Mode> modes;
  for (Eigen::Index i = 0; i < values.size(); ++i) {
    const double square = (1.0 / values[i]).real() - kModeShift;
    Mode& mode = modes.emplace_back(Mode{std::sqrt(std::abs(square)) / (2 * std::numbers::pi)});
    // Losses can pair two modes; their real and imaginary parts then span the same motion.
    for (const Complex entry : vectors.col(i)) mode.shape.push_back(entry.real() + entry.imag());
  }
  std::ranges::stable_sort(modes, {}, &Mode::hz);

  return modes;
}

}  // namespace regrid
