"""The pieces of the QAOA pipeline, one at a time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Unpack

from regrid import _native
from regrid.circuits import Circuit
from regrid.options import Options, words
from regrid.results import Document
from regrid.source import Case, Source, as_source


@dataclass(frozen=True)
class Repaired:
    """What repair made of some counts."""

    plans: list[tuple[float, list[list[int]]]]
    """The cut in MW and the buses of each island, for each distinct plan, cheapest first."""
    raw_feasible: float
    """The share of the shots that were plans as measured."""
    feasible: float
    """The share that were plans after repair."""


class Model(Document):
    """A grid's problem, its QUBO, its circuit and its repair."""

    qubits: int
    qubits_by_kind: dict[str, int]
    qubit_map: list[dict[str, Any]]
    qubo: dict[str, Any]
    ising: dict[str, Any]

    def __init__(self, model: _native.Model, source: Source) -> None:
        super().__init__(model.json(), source)
        self._model = model
        self._source = source
        nodes, self.edges = model.problem()
        self.nodes = [
            {"buses": source.own_buses(buses), "islands": islands} for buses, islands in nodes
        ]
        """The reduced graph: each node's buses, and the islands open to it. `edges`
        holds (a, b, MW)."""
        self.circuit = Circuit(model.job())

    def lp(self) -> str:
        """The QUBO as an LP file."""
        return self._model.lp()

    def repair(self, counts: Mapping[str, int]) -> Repaired:
        """Repairs counts, with the repair options that the model was given."""
        plans, raw_feasible, feasible = self._model.repair(dict(counts))
        return Repaired(
            [
                (mw, [sorted(self._source.own_buses(buses)) for buses in islands])
                for mw, islands in plans
            ],
            raw_feasible,
            feasible,
        )


def encode(case: Case, **options: Unpack[Options]) -> Model:
    """Its circuit has the starting angles, or trained ones if `iterations` is given."""
    source = as_source(case)
    return Model(_native.Model(words(source, options), source.grid()), source)
