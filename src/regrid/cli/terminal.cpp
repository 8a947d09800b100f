#include "regrid/cli/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <iostream>

namespace regrid::cli {
namespace {

constexpr double kQuietSeconds = 0.5;
constexpr double kRefreshSeconds = 0.1;

std::atomic<bool> interrupt_received = false;

void note_interrupt(int /*signal*/) { interrupt_received = true; }

}  // namespace

Terminal::Terminal() : next_update_(clock_seconds() + kQuietSeconds) {
  interrupt_received = false;
  struct sigaction action {};
  action.sa_handler = note_interrupt;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  ::sigaction(SIGINT, &action, &previous_);
}

Terminal::~Terminal() {
  show("");
  ::sigaction(SIGINT, &previous_, nullptr);
}

Control Terminal::control() {
  Control control{.interrupted = [] { return interrupt_received.load(); }};
  if (::isatty(STDERR_FILENO) != 0) {
    control.progress = [this](const std::string& status) { show(status); };
  }
  return control;
}

void Terminal::show(const std::string& status) {
  const std::scoped_lock lock(mutex_);
  if (status.empty() ? !line_shown_ : clock_seconds() < next_update_) return;
  winsize window{};
  const bool sized = ::ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  std::cerr << "\r\x1b[K" + status.substr(0, sized ? window.ws_col - 1 : 79) << std::flush;
  line_shown_ = !status.empty();
  next_update_ = clock_seconds() + kRefreshSeconds;
}

}  // namespace regrid::cli
