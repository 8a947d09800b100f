"""Results. Each field of the command line's JSON is an attribute."""

from __future__ import annotations

import copy
import json
import os
from collections.abc import Callable, Iterator
from typing import Any

from regrid import _native
from regrid.errors import InputError, optional
from regrid.source import Path, Source

Record = dict[str, Any]


def _records(value: Any) -> Iterator[Record]:
    if isinstance(value, dict):
        yield value
    for item in (
        value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    ):
        if isinstance(item, dict | list):
            yield from _records(item)


def frame(records: list[Record]) -> Any:
    return optional("pandas", "frames").DataFrame(records)


class Document:
    def __init__(self, text: str, source: Source) -> None:
        self._data: Record = json.loads(text)
        for record in list(_records(self._data)) if source.branches else ():
            if "row" in record and "from" in record:
                record.update(source.branches[record["row"] - 1])
            elif "generator_row" in record or "row" in record:
                record.update(source.generators[(record.get("generator_row") or record["row"]) - 1])
        self.__dict__.update(self._data)

    def to_dict(self) -> Record:
        """As the command line's JSON; for a pandapower network, with its elements and indices."""
        return copy.deepcopy(self._data)


class Flow(Document):
    """The power flow of the intact grid."""

    converged: bool
    buses: list[Record]
    generators: list[Record]
    branches: list[Record]
    warnings: list[str]

    def to_frames(self) -> dict[str, Any]:
        """Data frames of the buses, the generators and the branches."""
        return {name: frame(self._data[name]) for name in ("buses", "generators", "branches")}


class Grouping(Document):
    """Coherent generator buses."""

    groups: list[list[int]]
    modes_hz: list[float]
    suggested_islands: int
    clarity: list[Record]
    freed_generators: list[int]
    estimated_machines: int
    warnings: list[str]

    def to_frames(self) -> dict[str, Any]:
        """A data frame of the generator buses, with their group and its clarity."""
        group = {bus: k + 1 for k, members in enumerate(self.groups) for bus in members}
        clarity = {entry["bus"]: entry["clarity"] for entry in self.clarity}
        return {
            "buses": frame(
                [
                    {"bus": bus, "group": group.get(bus), "clarity": clarity.get(bus)}
                    for bus in sorted({*group, *clarity})
                ]
            )
        }


class Plan(Document):
    """A plan with its assessment, or the reason why there is none. It draws itself
    in a notebook."""

    status: str
    passes: bool
    reason: str | None
    solver: str
    cut_mw: float | None
    objective_mw: float | None
    lower_bound_mw: float | None
    open_branches: list[Record]
    islands: list[Record]
    alternatives: list[Record]
    qaoa: Record | None
    groups: list[list[int]]
    estimated_machines: int
    warnings: list[str]
    seconds: dict[str, float]

    def __init__(self, result: _native.Result, source: Source) -> None:
        super().__init__(result.json(), source)
        self._result = result
        self._source = source
        for island in self.islands:
            own = source.own_buses(island["buses"])
            if voltages := (island["correction"] or {}).get("voltage_pu"):
                at = dict(zip(island["buses"], voltages, strict=True))
                island["correction"]["voltage_pu"] = [at[source.bus(bus)] for bus in own]
            island["buses"] = own

    def __repr__(self) -> str:
        return self._result.text()

    def _repr_svg_(self) -> str:
        return self.svg()

    def svg(self, coordinates: Path = "") -> str:
        """The picture of the islands. `coordinates` is a CSV of bus,x,y or bus,lon,lat."""
        return self._result.svg(os.fspath(coordinates), {} if coordinates else self._source.places)

    def to_frames(self) -> dict[str, Any]:
        """Data frames of the open branches, the islands, the buses and the actions."""
        islands, buses, actions = [], [], []
        for number, island in enumerate(self.islands, start=1):
            correction = island["correction"] or {}
            fields = island | correction
            islands.append(
                {"island": number}
                | {
                    key: value
                    for key, value in fields.items()
                    if not isinstance(value, dict | list)
                }
            )
            voltages = correction.get("voltage_pu") or [None] * len(island["buses"])
            buses += [
                {"bus": bus, "island": number, "voltage_pu": v}
                for bus, v in zip(island["buses"], voltages, strict=True)
            ]
            actions += [{"island": number} | action for action in correction.get("actions", [])]
        tables = {
            "open_branches": self.open_branches,
            "islands": islands,
            "buses": buses,
            "actions": actions,
        }
        return {name: frame(records) for name, records in tables.items()}

    def save(self, path: Path, coordinates: Path = "") -> None:
        """Writes the plan (.json), its action list (.csv), its report (.html) or
        its picture (.svg)."""
        places = {} if coordinates else self._source.places
        writers: dict[str, Callable[[], str]] = {
            ".json": lambda: json.dumps(self._data, indent=1),
            ".csv": self._result.csv,
            ".html": lambda: self._result.html(os.fspath(coordinates), places),
            ".svg": lambda: self.svg(coordinates),
        }
        suffix = os.path.splitext(path)[1].lower()
        if suffix not in writers:
            raise InputError(f"{path}: the name must end in one of {', '.join(writers)}")
        _native.write_file(
            os.fspath(path), writers[suffix](), [*self._result.inputs(), os.fspath(coordinates)]
        )

    def export_islands(self, folder: Path) -> list[str]:
        """Writes each corrected island as a MATPOWER case, and says which it could not."""
        return self._result.export_islands(os.fspath(folder))

    def apply(self, net: Any) -> None:
        """Opens the plan's branches in the pandapower network that it was made for."""
        if not self._source.branches:
            raise InputError("this plan was not made for a pandapower network")
        from regrid.networks import open_branches

        open_branches(net, self.open_branches)
