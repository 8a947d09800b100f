#pragma once

#include <string>

#include "regrid/support/error.h"

namespace regrid::testing {

/// The message of the error that `work` throws, or "nothing thrown".
template <typename Expected = InputError, typename Work>
std::string error_of(const Work& work) {
  try {
    work();
  } catch (const Expected& error) {
    return error.what();
  }
  return "nothing thrown";
}

}  // namespace regrid::testing
