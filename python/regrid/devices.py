"""The backends aer:NAME and ibm:NAME."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

from regrid import _native, noise
from regrid.circuits import Answer, as_device
from regrid.errors import DeviceError, InputError, optional
from regrid.job_records import JobRecords
from regrid.runtime import RuntimeSampler


def _simulated(name: str, which: str, dry_run: bool) -> RuntimeSampler:
    fake = None
    if which != "ideal":
        kind = getattr(optional("qiskit_ibm_runtime.fake_provider", "qiskit"), which, None)
        if kind is None or not hasattr(kind, "backend_name"):
            raise InputError(
                f"{name} is not known; give aer:ideal, or a fake device such as aer:FakeMarrakesh"
            )
        fake = kind()
    target = fake or optional("qiskit_aer", "qiskit").AerSimulator(method="matrix_product_state")
    simulator = functools.lru_cache(8)(functools.partial(noise.simulator, name, fake))
    return RuntimeSampler(name, target, simulator=simulator, dry_run=dry_run)


def sampler(
    name: str, *, yes: bool = False, dry_run: bool = False, jobs: str = "", service: Any = None
) -> RuntimeSampler:
    """The sampler that `backend=name` uses. By default the service is that of
    Qiskit's saved account."""
    kind, _, which = name.partition(":")
    runtime = optional("qiskit_ibm_runtime", "qiskit")
    if kind == "aer":
        return _simulated(name, which, dry_run)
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
