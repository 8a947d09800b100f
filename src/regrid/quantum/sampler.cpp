#include "regrid/quantum/sampler.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "regrid/support/error.h"

namespace regrid {

Samples Samples::from(const std::map<Bits, std::int64_t>& tally) {
  Samples samples;
  for (const auto& [bits, count] : tally) {
    samples.outcomes.push_back(bits);
    samples.counts.push_back(count);
  }
  return samples;
}

Samples Samples::from(const std::map<std::string, std::int64_t>& counts,
                      const std::string& source) {
  std::map<Bits, std::int64_t> tally;
  for (const auto& [text, count] : counts) {
    if (text.find_first_not_of("01 ") != std::string::npos || count < 0 ||
        count > 1'000'000'000'000) {
      throw InputError(
          source, 0,
          fmt::format("\"{:.40}\": {} is not a string of 0 and 1 with its count", text, count));
    }
    Bits bits;
    for (auto c = text.rbegin(); c != text.rend(); ++c) {
      if (*c != ' ') bits.push_back(*c == '1' ? 1 : 0);
    }
    if (count > 0) tally[bits] += count;
  }
  return from(tally);
}

std::int64_t Samples::shots() const {
  return std::accumulate(counts.begin(), counts.end(), std::int64_t{0});
}

void Samples::check(int qubits, const std::string& source) const {
  if (outcomes.size() != counts.size() || shots() <= 0)
    throw InputError(source, 0, "it gave no samples");
  for (const Bits& bits : outcomes) {
    if (static_cast<int>(bits.size()) == qubits) continue;
    throw InputError(
        source, 0,
        fmt::format("a sample has {} bits, and the circuit has {} qubits", bits.size(), qubits));
  }
}

}  // namespace regrid
