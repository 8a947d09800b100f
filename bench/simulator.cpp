// One QAOA circuit on our simulators; simulators.py runs this beside the peers.
// usage: bench_simulator MODEL.json statevector|mps THREADS [INSTRUCTION_SET]
//        bench_simulator bandwidth THREADS
#include <fmt/core.h>

#include "instances.h"
#include "regrid/quantum/mps.h"
#include "regrid/quantum/state_vector.h"
#include "regrid/support/parallel.h"

namespace {

using namespace regrid;
using bench::least_seconds;

/// Bytes a second, read and written back in place, as each pass over a state is.
double bandwidth() {
  constexpr std::size_t kCount = std::size_t{1} << 28U;
  constexpr std::size_t kPiece = 1U << 16U;
  const FloatArray array = allocate_floats(kCount);
  std::fill_n(array.get(), kCount, 1.0F);
  const std::vector<float> zeros(kPiece);
  return 8.0 * kCount / least_seconds(5, [&] {
           parallel_for(kCount / kPiece, [&](std::size_t i) {
             kernels::best().add(&array[i * kPiece], &array[i * kPiece], zeros.data(), 1, kPiece);
           });
         });
}

void time_circuit(const Json& model, const std::string& backend) {
  Circuit circuit{{0, model["fields"].get<std::vector<double>>()}};
  for (const Json& coupling : model["couplings"])
    circuit.cost.couplings.push_back({coupling[0], coupling[1], coupling[2]});
  const Angles angles{model["gamma"].get<std::vector<double>>(),
                      model["beta"].get<std::vector<double>>()};
  const auto shots = model["shots"].get<int>();
  const auto repeats = model["repeats"].get<int>();
  if (backend == "mps") {
    fmt::print("{}\n", least_seconds(repeats, [&] {
                 make_mps_sampler(circuit, model["bond"])->sample(angles, shots, 1);
               }));
    return;
  }
  const double whole =
      least_seconds(repeats, [&] { StateVector(circuit).sample(angles, shots, 1); });
  StateVector state(circuit);
  state.evolve({});
  fmt::print("{} {} {}\n", whole,
             least_seconds(repeats, [&] { state.evolve(angles); }) / angles.layers(),
             state.passes());
}

}  // namespace

int main(int count, char** words) {
  return bench::run(
      count >= 3, "bench_simulator MODEL.json statevector|mps THREADS [INSTRUCTION_SET]", [&] {
        if (count > 4)
          kernels::use_instruction_set(
              words[4] == std::string("portable") ? kernels::instruction_sets().back() : words[4]);
        with_threads(std::stoi(words[count == 3 ? 2 : 3]), [&] {
          count == 3 ? fmt::print("{}\n", bandwidth())
                     : time_circuit(parse_json(read_text(words[1]), words[1]), words[2]);
        });
      });
}
