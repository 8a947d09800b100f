#include "regrid/grid/topology.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "regrid/support/disjoint_sets.h"
#include "regrid/support/error.h"

namespace regrid {

std::vector<int> connected_parts(const Grid& grid) {
  const int count = static_cast<int>(grid.buses.size());
  DisjointSets sets(count);
  for (const Branch& branch : grid.branches) {
    if (grid.is_live(branch)) sets.join(branch.from, branch.to);
  }
  std::vector<int> part(count, -1);
  for (int bus = 0, parts = 0; bus < count; ++bus) {
    if (!grid.buses[bus].in_service()) continue;
    if (part[sets.find(bus)] < 0) part[sets.find(bus)] = parts++;
    part[bus] = part[sets.find(bus)];
  }
  return part;
}

std::vector<bool> generator_buses(const Grid& grid) {
  std::vector<bool> generates(grid.buses.size());
  for (const Generator& generator : grid.generators) {
    if (grid.is_live(generator)) generates[generator.bus] = true;
  }
  return generates;
}

std::string branch_name(const Grid& grid, int branch) {
  const Branch& named = grid.branches[branch];
  return fmt::format("{}-{}{}{}", grid.buses[named.from].id, grid.buses[named.to].id,
                     named.circuit.empty() ? "" : ":", named.circuit);
}

std::vector<int> find_branches(const Grid& grid, const std::vector<std::string>& names) {
  std::vector<int> found;
  if (names.empty()) return found;
  const int count = static_cast<int>(grid.branches.size());
  std::map<std::pair<BusId, BusId>, std::vector<int>> between;
  for (int i = 0; i < count; ++i) {
    between[std::minmax(grid.buses[grid.branches[i].from].id, grid.buses[grid.branches[i].to].id)]
        .push_back(i);
  }
  for (const std::string& name : names) {
    const char* end = name.data() + name.size();
    BusId from = -1;
    BusId to = -1;
    const char* at = std::from_chars(name.data(), end, from).ptr;
    if (at == end && from >= 0) {
      if (from < 1 || from > count) {
        throw InputError(fmt::format("there is no branch row {}; the grid has {}", from, count));
      }
      found.push_back(static_cast<int>(from) - 1);
      continue;
    }
    if (*at == '-') at = std::from_chars(at + 1, end, to).ptr;
    if (from < 0 || to < 0 || (at != end && *at != ':')) {
      throw InputError(fmt::format(
          "\"{}\" does not name a branch; write FROM-TO, FROM-TO:CIRCUIT or a row", name));
    }
    const std::size_t before = found.size();
    int nth = 0;  // Where the file has no circuit ids, parallel branches count from 1.
    for (const int i : between[std::minmax(from, to)]) {
      const std::string& circuit = grid.branches[i].circuit;
      ++nth;
      if (at == end ||
          std::string(at + 1, end) == (circuit.empty() ? std::to_string(nth) : circuit))
        found.push_back(i);
    }
    if (found.size() == before) throw InputError("the grid has no branch " + name);
  }
  return found;
}

}  // namespace regrid
