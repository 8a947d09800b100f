"""The backends aer:NAME and ibm:NAME."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from regrid import _native
from regrid.circuits import Answer, as_device
from regrid.errors import DeviceError, InputError, optional
from regrid.job_records import JobRecords
from regrid.runtime import RuntimeSampler, say

_MOST_DENSE_QUBITS = 24
_BOND_DIMENSION = 8


def _simulator(name: str) -> tuple[Any, Any]:
    """What to transpile for, and what to run on."""
    aer = optional("qiskit_aer", "qiskit")
    if name == "ideal":
        return aer.AerSimulator(method="matrix_product_state"), aer.AerSimulator()
    fake = getattr(optional("qiskit_ibm_runtime.fake_provider", "qiskit"), name, None)
    if fake is None or not hasattr(fake, "backend_name"):
        raise InputError(
            f"aer:{name} is not known; give aer:ideal, or a fake device such as aer:FakeMarrakesh"
        )
    device = fake()
    simulator = aer.AerSimulator.from_backend(device)
    if simulator.options.noise_model is None or simulator.options.noise_model.is_ideal():
        raise DeviceError(f"aer:{name} came without a noise model, and will not run without one")
    return device, simulator


def sampler(
    name: str, *, yes: bool = False, dry_run: bool = False, jobs: str = "", service: Any = None
) -> RuntimeSampler:
    """The sampler that `backend=name` uses. By default the service is that of
    Qiskit's saved account."""
    kind, _, which = name.partition(":")
    runtime = optional("qiskit_ibm_runtime", "qiskit")
    if kind == "aer":
        device, simulator = _simulator(which)

        def fitted(width: int) -> Any:
            if width > _MOST_DENSE_QUBITS:
                say(
                    f"{name}: {width} qubits run as a matrix-product state of bond "
                    f"dimension {_BOND_DIMENSION}; the samples are approximate"
                )
            method = "matrix_product_state" if width > _MOST_DENSE_QUBITS else "automatic"
            simulator.set_options(
                method=method,
                precision="double" if width > _MOST_DENSE_QUBITS else "single",
                matrix_product_state_max_bond_dimension=_BOND_DIMENSION,
            )
            return simulator

        return RuntimeSampler(name, device, simulator=fitted, dry_run=dry_run)
    try:
        service = service or runtime.QiskitRuntimeService()
        device = service.backend(which)
    except Exception as error:
        # Only the kind of error is shown: its text may quote the account.
        raise DeviceError(
            f"cannot open {name} ({type(error).__name__}). Save an account with "
            "QiskitRuntimeService.save_account, and check that it has this device"
        ) from None
    return RuntimeSampler(
        name, device, service=service, records=JobRecords(jobs), confirmed=yes, dry_run=dry_run
    )


def connect(
    name: str, yes: bool, dry_run: bool, jobs: str
) -> Callable[[list[_native.Job]], list[Answer]] | None:
    return as_device(sampler(name, yes=yes, dry_run=dry_run, jobs=jobs))
