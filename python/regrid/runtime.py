"""Circuits through qiskit-ibm-runtime's Sampler, on a device or in its local mode.

Each submission is a plain job, with no session, and a batch of circuits is one job.
"""

from __future__ import annotations

import hashlib
import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from regrid.circuits import Answer, Circuit
from regrid.errors import DeviceError, DryRun, Error, ResourceError, optional
from regrid.job_records import JobRecords

POLL_SECONDS = 5.0
_JOB_OVERHEAD_SECONDS = 2.0
_REPETITION_DELAY_SECONDS = 250e-6


def say(message: str) -> None:
    print(f"regrid: {message}", file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Transpiled:
    """A circuit in a device's own gates, with its angles still open."""

    circuit: Any
    used: frozenset[int]  # The device's qubits, routing included.
    two_qubit_gates: int
    depth: int
    seconds_a_shot: float


class RuntimeSampler:
    """With `records` it is paid hardware. With `simulator`, which takes the qubits that a circuit
    uses, it is local."""

    def __init__(
        self,
        name: str,
        device: Any,
        *,
        simulator: Callable[[frozenset[int]], Any] | None = None,
        service: Any = None,
        records: JobRecords | None = None,
        confirmed: bool = False,
        dry_run: bool = False,
    ) -> None:
        self.name = name
        self._device = device
        self._simulator = simulator
        self._service = service
        self._records = records
        self._confirmed = confirmed
        self._dry_run = dry_run
        self._transpiled: dict[str, Transpiled] = {}

    def __call__(self, circuit: Circuit, shots: int) -> dict[str, int]:
        return self.run_batch([circuit], shots)[0][0]

    def transpile(self, circuit: Circuit) -> Transpiled:
        """Once for a circuit, whatever its angles."""
        if circuit.qubits > self._device.num_qubits:
            raise ResourceError(
                f"the circuit needs {circuit.qubits} qubits, and {self.name} has "
                f"{self._device.num_qubits}; "
                "use the compact encoding, or --max-qubits"
            )
        key = repr(circuit.gates())
        if key not in self._transpiled:
            native = optional("qiskit", "qiskit").transpile(
                circuit.to_qiskit(bound=False),
                self._device,
                optimization_level=2,
                seed_transpiler=1,
            )
            gates = [step for step in native.data if step.name != "barrier"]
            timed = self._device.target.dt is not None
            if len(self._transpiled) > 64:
                self._transpiled.clear()
            self._transpiled[key] = Transpiled(
                native,
                frozenset(native.find_bit(qubit).index for step in gates for qubit in step.qubits),
                sum(len(step.qubits) == 2 for step in gates),
                native.depth(),
                _REPETITION_DELAY_SECONDS
                + (native.estimate_duration(self._device.target) if timed else 0),
            )
        return self._transpiled[key]

    def run_batch(self, circuits: list[Circuit], shots: int) -> list[Answer]:
        try:
            if self._dry_run:
                say(self._estimate(circuits, shots))
                raise DryRun("dry run: nothing was sent")
            if self._records is None:
                return [(self._simulate(circuit, shots), 0.0) for circuit in circuits]
            record = self._run_paid(circuits, shots, self._records)
            return [
                (counts, (record["quantum_seconds"] or 0.0) / len(circuits))
                for counts in record["counts"]
            ]
        except Error:
            raise
        except Exception as error:
            kept = (
                "; any job that was sent is recorded, and the same command takes it up"
                if self._records
                else ""
            )
            raise DeviceError(f"{self.name}: {type(error).__name__}: {error}{kept}") from error

    def _estimate(self, circuits: list[Circuit], shots: int) -> str:
        natives = [self.transpile(circuit) for circuit in circuits]
        seconds = _JOB_OVERHEAD_SECONDS + shots * sum(native.seconds_a_shot for native in natives)
        return (
            f"{self.name}: {len(circuits)} circuit(s) of {shots} shots; the largest has "
            f"{max(c.qubits for c in circuits)} qubits, "
            f"{max(n.two_qubit_gates for n in natives)} two-qubit gates and depth "
            f"{max(n.depth for n in natives)}; "
            f"about {seconds:.1f} s of quantum time"
        )

    def _confirm(self) -> None:
        if self._confirmed:
            return
        if not sys.stdin or not (sys.stdin.isatty() or "ipykernel" in sys.modules):
            raise DeviceError(
                "hardware time costs money, and there is no terminal to ask on; add "
                "--yes to spend it"
            )
        print(
            "Submit? y: this job, a: all jobs of this run, n: none ",
            end="",
            file=sys.stderr,
            flush=True,
        )
        answer = input().strip().lower()
        self._confirmed = answer in ("a", "all")
        if not self._confirmed and answer not in ("y", "yes"):
            raise DeviceError("the job was not sent")

    def _with_angles(self, circuit: Circuit) -> tuple[Any, list[float]]:
        native = self.transpile(circuit).circuit
        angles = circuit.parameters()
        return native, [angles[parameter.index] for parameter in native.parameters]

    def _simulate(self, circuit: Circuit, shots: int) -> dict[str, int]:
        assert self._simulator
        mode = self._simulator(self.transpile(circuit).used)
        sampler = optional("qiskit_ibm_runtime", "qiskit").Sampler(mode=mode)
        sampler.options.simulator.seed_simulator = circuit.seed % 2**31
        native, angles = self._with_angles(circuit)
        # Aer's own binding overflows on some angle expressions, so it gets a bound circuit.
        return self._counts(sampler.run([(native.assign_parameters(angles),)], shots=shots))[0]

    def _submit(self, circuits: list[Circuit], shots: int, tags: list[str]) -> Any:
        sampler = optional("qiskit_ibm_runtime", "qiskit").Sampler(mode=self._device)
        sampler.options.environment.job_tags = tags
        return sampler.run([self._with_angles(circuit) for circuit in circuits], shots=shots)

    @staticmethod
    def _counts(job: Any) -> list[dict[str, int]]:
        return [
            {bits: int(count) for bits, count in result.data.meas.get_counts().items()}
            for result in job.result()
        ]

    def _run_paid(self, circuits: list[Circuit], shots: int, records: JobRecords) -> dict[str, Any]:
        content = [self.name, shots, [[c.gates(), c.parameters(), c.seed] for c in circuits]]
        key = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:24]
        record = records.read(key)
        job = None
        if record.get("state") == "sending":  # Cut off between the request and its answer.
            job = next(iter(self._service.jobs(job_tags=[record["tag"]])), None)
        elif record.get("state") in ("sent", "done"):
            say(
                f"job {record['job_id']} was sent before, and is not sent again (see "
                f"{records.path(key)})"
            )
            if record.get("quantum_seconds"):
                return record
            job = self._service.job(record["job_id"])
        if job is None:
            say(self._estimate(circuits, shots))
            self._confirm()
            earlier = [
                *record.get("earlier_jobs", []),
                *([record["job_id"]] if "job_id" in record else []),
            ]
            record = {
                "backend": self.name,
                "shots": shots,
                "state": "sending",
                "tag": f"regrid-{key}-{len(earlier)}",
                "earlier_jobs": earlier,
            }
            records.write(key, record)
            job = self._submit(circuits, shots, [record["tag"]])
        if record["state"] == "sending":
            say(f"sent as job {job.job_id()}")
            record |= {"state": "sent", "job_id": job.job_id()}
            records.write(key, record)

        status = self._wait(job)
        if status != "DONE":
            records.write(key, record | {"state": status.lower()})
            cause = "was cancelled" if status == "CANCELLED" else f"failed: {job.error_message()}"
            raise DeviceError(f"job {job.job_id()} {cause}. The same command sends a new one")
        record |= {"state": "done", "counts": self._counts(job)}
        records.write(key, record)
        record["quantum_seconds"] = job.usage() or None  # It reads 0 until the accounting is done.
        records.write(key, record)
        if record["quantum_seconds"] is None:
            say(
                "its quantum time is not yet accounted, and is left out; the same "
                "command fetches it at no cost"
            )
        return record

    @staticmethod
    def _wait(job: Any) -> str:
        shown = ""
        while (status := str(job.status()).rpartition(".")[2]) not in (
            "DONE",
            "ERROR",
            "CANCELLED",
        ):
            if status != shown:
                say(
                    f"job {job.job_id()} is {status.lower()}; it is safe to stop, and "
                    f"to run the same command later"
                )
            shown = status
            time.sleep(POLL_SECONDS)
        return status
