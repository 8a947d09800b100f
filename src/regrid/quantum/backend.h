// Who samples a circuit: one of our simulators, random bits, or a device outside the library.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "regrid/quantum/sampler.h"

namespace regrid {

struct Job {
  Circuit circuit;
  Angles angles;
  std::int64_t shots = 0;
  std::uint64_t seed = 0;
};

/// Runs a batch of jobs, and returns the samples of each.
using Device = std::function<std::vector<Samples>(const std::vector<Job>&)>;

struct BackendOptions {
  /// statevector, mps, random, aer:NAME or ibm:NAME. Empty: the state vector where it fits, else
  /// mps.
  std::string name;
  int bond_dimension = 8;
  Device device;           ///< If set, it samples, and `name` is only what reports call it.
  bool confirmed = false;  ///< Spend hardware time without asking.
  bool dry_run = false;    ///< Show what hardware would be sent, and stop.
  std::string job_folder;  ///< Where hardware jobs are recorded.
};

/// Lets a front end supply the aer: and ibm: devices.
void set_device_provider(std::function<Device(const BackendOptions&)> provider);

/// Throws InputError for a name that is not known, or whose provider is not installed.
BackendOptions connect(BackendOptions options);

/// The simulator that the options choose for this circuit; for a device, the one that trains for
/// it.
std::string simulator_name(const Circuit& circuit, const BackendOptions& options);
std::unique_ptr<Sampler> make_simulator(const Circuit& circuit, const BackendOptions& options);

/// On the device as one batch, with its answers checked; or on simulators, in parallel.
std::vector<Samples> run_jobs(const std::vector<Job>& jobs, const BackendOptions& options);

}  // namespace regrid
