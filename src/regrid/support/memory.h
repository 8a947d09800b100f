#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace regrid {

/// What this process can still take, by the system's and its container's account.
double available_bytes();

using FloatArray = std::unique_ptr<float[], decltype(&std::free)>;

/// Uninitialised, aligned for any vector, and on huge pages where it is large.
FloatArray allocate_floats(std::size_t count);

}  // namespace regrid
