#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <limits>
#include <string>

namespace regrid {

/// Seconds on a clock that never goes back; only differences mean anything.
inline double clock_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// How long work reports progress and learns that it should return what it has so far.
/// Both callbacks may be called from any thread.
struct Control {
  std::function<void(const std::string&)> progress;           ///< Receives one line of status.
  std::function<bool()> interrupted;                          ///< Polled often; keep it cheap.
  double deadline = std::numeric_limits<double>::infinity();  ///< On clock_seconds().

  double seconds_left() const { return deadline - clock_seconds(); }
  bool should_stop() const { return (interrupted && interrupted()) || seconds_left() <= 0; }
  void report(const std::string& status) const {
    if (progress) progress(status);
  }

  /// A copy that also stops `seconds` from now.
  Control limited_to(double seconds) const {
    return {progress, interrupted, std::min(deadline, clock_seconds() + seconds)};
  }
  /// A copy that reports nothing, for inner work.
  Control quiet() const { return {nullptr, interrupted, deadline}; }
};

}  // namespace regrid
