// The only use of threads in Regrid. Calls nest, and exceptions reach the caller.
#pragma once

#include <cstdint>
#include <functional>

namespace regrid {

/// Calls `body(i)` for each i in [0, count), in any order. Make an item worth a microsecond or
/// more.
void parallel_for(std::int64_t count, const std::function<void(std::int64_t)>& body);

/// Runs `work` with at most `threads` threads for all that it starts; 0 keeps the current limit.
void with_threads(int threads, const std::function<void()>& work);

/// How many threads parallel_for may use here.
int thread_count();

}  // namespace regrid
