"""The same QAOA circuits on our simulators and on each peer that is installed, in one run.

usage: simulators.py BENCH_SIMULATOR [QUBITS...]

PEER_PYTHONS lists further interpreters, between colons, for peers whose pins clash. A peer is
stopped after PEER_SECONDS (300).

Four layers on a ring with chords (three couplings a qubit), 1,000 shots, two threads. Each time
runs from the built circuit to the samples; ours includes allocating and filling the cost diagonal.
"""

import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable, Iterator
from typing import Any

THREADS = 2
PEER_SECONDS = int(os.environ.get("PEER_SECONDS", "300"))
os.environ["OMP_NUM_THREADS"] = os.environ["QULACS_NUM_THREADS"] = str(THREADS)
Model = dict[str, Any]
Run = Callable[[], object]


def make_model(qubits: int) -> Model:
    draw = random.Random(qubits)
    order = draw.sample(range(qubits), qubits)
    pairs = [(q, (q + 1) % qubits) for q in range(qubits)] + list(
        zip(order[::2], order[1::2], strict=True)
    )
    return {
        "fields": [draw.uniform(-1, 1) for _ in range(qubits)],
        "couplings": [[a, b, draw.uniform(-1, 1)] for a, b in pairs],
        "gamma": [0.15, 0.45, 0.75, 1.05],
        "beta": [-0.6, -0.45, -0.25, -0.1],
        "shots": 1000,
        "bond": 16,
        "repeats": 5 if qubits <= 24 else 1,
    }


def gates(model: Model) -> Iterator[tuple[str, float, list[int]]]:
    """Rotations exp(-i angle P / 2), after a Hadamard on each qubit."""
    for gamma, beta in zip(model["gamma"], model["beta"], strict=True):
        yield from (("rz", 2 * gamma * field, [q]) for q, field in enumerate(model["fields"]))
        yield from (("rzz", 2 * gamma * strength, [a, b]) for a, b, strength in model["couplings"])
        yield from (("rx", 2 * beta, [q]) for q in range(len(model["fields"])))


def aer(model: Model, **options: Any) -> Run:
    import qiskit
    import qiskit_aer

    circuit = qiskit.QuantumCircuit(len(model["fields"]))
    circuit.h(circuit.qubits)
    for name, angle, qubits in gates(model):
        getattr(circuit, name)(angle, *qubits)
    circuit.measure_all()
    simulator = qiskit_aer.AerSimulator(
        max_parallel_threads=THREADS,
        **(options or {"method": "statevector", "precision": "single"}),
    )
    return lambda: simulator.run(circuit, shots=model["shots"]).result().get_counts()


def qsim(model: Model) -> Run:
    import math

    import cirq
    import qsimcirq

    line = cirq.LineQubit.range(len(model["fields"]))
    kinds = {
        "rz": cirq.rz,
        "rx": cirq.rx,
        "rzz": lambda angle: cirq.ZZPowGate(exponent=angle / math.pi),
    }
    steps = [kinds[name](angle)(*[line[q] for q in qubits]) for name, angle, qubits in gates(model)]
    circuit = cirq.Circuit(cirq.H.on_each(line), steps) + cirq.Circuit(cirq.measure(*line))
    simulator = qsimcirq.QSimSimulator(
        qsimcirq.QSimOptions(cpu_threads=THREADS, max_fused_gate_size=4)
    )
    return lambda: simulator.run(circuit, repetitions=model["shots"])


def qulacs(model: Model) -> Run:
    import qulacs

    count = len(model["fields"])
    circuit = qulacs.QuantumCircuit(count)
    for q in range(count):
        circuit.add_H_gate(q)
    for name, angle, qubits in gates(model):
        circuit.add_multi_Pauli_rotation_gate(
            qubits, [1 if name == "rx" else 3] * len(qubits), -angle
        )

    def run() -> object:
        state = qulacs.QuantumState(count)
        circuit.update_quantum_state(state)
        return state.sampling(model["shots"])

    return run


def lightning(model: Model) -> Run:
    import numpy
    import pennylane

    count = len(model["fields"])
    kinds = {"rz": pennylane.RZ, "rx": pennylane.RX, "rzz": pennylane.IsingZZ}
    steps = [pennylane.Hadamard(q) for q in range(count)] + [
        kinds[name](angle, qubits) for name, angle, qubits in gates(model)
    ]
    tape = pennylane.tape.QuantumScript(steps, [pennylane.sample()], shots=model["shots"])
    return lambda: pennylane.device(
        "lightning.qubit", wires=count, c_dtype=numpy.complex64
    ).execute(tape)


def ours(model: Model, *words: str) -> list[float]:
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(model, file)
        file.flush()
        return [
            float(word)
            for word in subprocess.check_output([sys.argv[1], file.name, *words]).split()
        ]


PEERS: dict[str, Callable[[Model], Run]] = {
    "qsim, single": qsim,
    "Aer, single": aer,
    "Lightning, single": lightning,
    "Qulacs, double": qulacs,
    "Aer MPS, double": lambda model: aer(
        model, method="matrix_product_state", matrix_product_state_max_bond_dimension=model["bond"]
    ),
}


def time_peer(name: str, model: Model) -> None:
    run = PEERS[name](model)
    PEERS[name](make_model(6))()  # Leaves first-call compilation out.
    signal.alarm(PEER_SECONDS)
    print(min(timeit.repeat(run, number=1, repeat=model["repeats"])))


def compare(name: str, model: Model, our_seconds: float) -> None:
    for python in [sys.executable, *filter(None, os.environ.get("PEER_PYTHONS", "").split(":"))]:
        done = subprocess.run(
            [python, __file__, "--peer", name, json.dumps(model)], capture_output=True, text=True
        )
        if "ModuleNotFoundError" not in done.stderr:
            break
    if done.returncode == -signal.SIGALRM:
        print(f"  {name:20} stopped, over {PEER_SECONDS / our_seconds:.0f} times ours", flush=True)
        return
    if done.returncode:
        print(f"  {name:20} did not run: {done.stderr.splitlines()[-1:]}", flush=True)
        return
    seconds = float(done.stdout.split()[-1])
    print(f"  {name:20} {seconds:8.3f} s, {seconds / our_seconds:6.1f} times ours", flush=True)


def main() -> None:
    bandwidth = float(subprocess.check_output([sys.argv[1], "bandwidth", str(THREADS)]))
    print(f"memory bandwidth {bandwidth / 1e9:.1f} GB/s")
    for qubits in map(int, sys.argv[2:] or ["20", "24", "28"]):
        model = make_model(qubits)
        whole, layer, passes = ours(model, "statevector", str(THREADS))
        floor = 2**qubits * (16 * passes + 4) / bandwidth
        print(
            f"{qubits} qubits: {whole:.4f} s; a layer {layer:.4f} s, "
            f"{layer / floor:.2f} times what its {passes:.0f} passes need"
        )
        for name in list(PEERS)[:-1]:
            compare(name, model, whole)
    layers = {
        name: ours(make_model(20), "statevector", "1", name)[1]
        for name in ("portable", "AVX2", "best")
    }
    print(
        "20 qubits, one thread:",
        ", ".join(
            f"{name} {layers['portable'] / seconds:.1f}x" for name, seconds in layers.items()
        ),
    )
    for bond in (8, 16):
        model = make_model(60) | {"bond": bond, "repeats": 5}
        (whole,) = ours(model, "mps", str(THREADS))
        print(f"MPS, 60 qubits, bond dimension {bond}: {whole:.3f} s")
        compare("Aer MPS, double", model, whole)


if __name__ == "__main__":
    time_peer(sys.argv[2], json.loads(sys.argv[3])) if sys.argv[1] == "--peer" else main()
