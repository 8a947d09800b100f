#pragma once

#include <stdexcept>
#include <string>

namespace regrid {

/// The base of every error that Regrid throws on purpose. Its message is written for the user.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file, option or argument that cannot be used as given.
class InputError : public Error {
 public:
  using Error::Error;

  /// Reads "FILE, line N: CAUSE". A `line` of 0 means the file as a whole.
  InputError(const std::string& file, long line, const std::string& cause)
      : Error(file + (line > 0 ? ", line " + std::to_string(line) : "") + ": " + cause) {}
};

/// The power flow of the intact grid has no solution that Newton's method could find.
class FlowError : public Error {
 public:
  using Error::Error;
};

/// The work does not fit in memory or on the device.
class ResourceError : public Error {
 public:
  using Error::Error;
};

/// A dry run has shown what a device would be sent, and ends here.
class DryRun : public Error {
 public:
  DryRun() : Error("dry run: nothing was sent") {}
};

/// A result could not be stored. Whatever the path held before is intact.
class OutputError : public Error {
 public:
  using Error::Error;
};

}  // namespace regrid
