"""A case in any of the forms that the package takes."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from regrid import _native
from regrid.errors import InputError

Path: TypeAlias = str | os.PathLike[str]
Case: TypeAlias = Path | Mapping[str, Any]
"""A file, a built-in name, a MATPOWER-style dict, or a pandapower network."""

Element: TypeAlias = tuple[str, int]


@dataclass
class Source:
    """Either a path or tables, with what maps a pandapower network to them."""

    path: str = ""
    name: str = "case"
    tables: dict[str, list[list[float]]] = field(default_factory=dict)
    bus_names: list[str] = field(default_factory=list)
    frequency_hz: float = 0
    added_buses: list[int] = field(default_factory=list)
    fused_into: dict[int, int] = field(default_factory=dict)
    branches: list[dict[str, Any]] = field(default_factory=list)
    generators: list[dict[str, Any]] = field(default_factory=list)
    places: dict[int, tuple[float, float]] = field(default_factory=dict)

    def grid(self) -> _native.Grid | None:
        if self.path:
            return None
        return _native.Grid(
            self.name, self.tables, self.bus_names, self.added_buses, self.frequency_hz
        )

    def bus(self, number: int) -> int:
        return self.fused_into.get(number, number)

    def own_buses(self, numbers: list[int]) -> list[int]:
        """With the buses that were fused into these, and without those that were added."""
        if not self.branches:
            return numbers
        held = set(numbers).difference(self.added_buses)
        return sorted(held.union(bus for bus, into in self.fused_into.items() if into in held))

    def rows(self, element: Element) -> list[int]:
        found = [
            row + 1
            for row, known in enumerate(self.branches)
            if (known["element"], known["index"]) == element
        ]
        if not found:
            raise InputError(f"{self.name} has no {element[0]} {element[1]} that joins two buses")
        return found


def as_source(case: Case) -> Source:
    if isinstance(case, str | os.PathLike):
        return Source(path=os.fspath(case))
    if not isinstance(case, Mapping):
        raise InputError(
            f"a case is a path, a built-in name, a dict or a pandapower network, not "
            f"{type(case).__name__}"
        )
    if "ext_grid" in case:
        from regrid.networks import from_pandapower

        return from_pandapower(case)
    source = Source(bus_names=[str(name) for name in case.get("bus_name", [])])
    for key in ("baseMVA", "bus", "gen", "branch", "dcline"):
        try:
            if key in case:
                source.tables[key] = [
                    [float(cell) for cell in row]
                    for row in ([[case[key]]] if key == "baseMVA" else case[key])
                ]
        except (TypeError, ValueError) as error:
            raise InputError(f"case: {key} is not a table of numbers: {error}") from error
    return source
