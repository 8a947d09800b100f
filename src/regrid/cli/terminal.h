#pragma once

#include <csignal>
#include <mutex>
#include <string>

#include "regrid/support/control.h"

namespace regrid::cli {

/// While it lives, a first Ctrl-C asks the work to return what it has, and a second ends the
/// program. Progress is one line on standard error, if that is a terminal and the work is slow.
class Terminal {
 public:
  Terminal();
  ~Terminal();
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  Control control();

 private:
  /// An empty status clears the line.
  void show(const std::string& status);

  struct sigaction previous_ {};
  std::mutex mutex_;
  double next_update_;
  bool line_shown_ = false;
};

}  // namespace regrid::cli
