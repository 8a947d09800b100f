"""Keywords, which mirror the command line's options: min_buses=3 is --min-buses 3."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict

from regrid.circuits import Sampler
from regrid.errors import InputError
from regrid.source import Element, Path, Source

Branch: TypeAlias = str | int | tuple[int, int] | Element
"""As "1-39", a row, two buses, or a pandapower element such as ("line", 4)."""

Branches: TypeAlias = str | Iterable[Branch]


class Options(TypedDict, total=False):
    """`regrid solve --help` explains each. Islands count from 1, as they do there."""

    flow: Literal["ac", "dc"]
    distributed_slack: bool
    reactive_limits: bool
    out: Branches
    code_page: str

    groups: Path | Iterable[Iterable[int]]
    islands: int
    machines: Path
    recordings: Path
    frequency: float

    min_buses: int
    min_generators: int
    min_loads: int
    require: Literal["capacity", "flow", "limits"]
    keep_closed: Branches
    keep_transformers_closed: bool
    must_open: Branches
    pin: Mapping[int, int]
    black_start: Iterable[int]

    solver: Literal["auto", "qaoa", "exact"]
    objective: Literal["cut", "imbalance", "mix"]
    imbalance_weight: float
    alternatives: int
    time_limit: float
    threads: int

    encoding: Literal["compact", "paper"]
    no_merge: bool
    domain_wall: bool
    layers: int
    shots: int
    iterations: int
    seed: int
    optimizer: Literal["cobyla", "gradient"]
    start: Literal["ramp", "closed-form"]
    cvar: float
    warm_start: Literal["none", "distance", "shots"]
    backend: str | Sampler
    bond_dimension: int
    penalty_one_hot: float
    penalty_size: float
    penalty_generators: float
    penalty_loads: float
    penalty_coherency: float
    penalty_surrogate: float
    penalty_connectivity: float

    repair: Literal["none", "m1", "m2", "m3", "m4", "m5"]
    as_printed: bool
    moves: Literal["flips", "reassign", "both"]
    stage_two_flips: bool
    no_polish: bool
    repair_rounds: int
    relaxation: float
    samples: Path
    max_qubits: int

    train_on_device: bool
    yes: bool
    dry_run: bool
    jobs: Path

    rocof_limit: float
    priorities: Path
    no_correct: bool


def branch_names(branches: Branches, source: Source) -> list[str]:
    if isinstance(branches, str):
        return [name.strip() for name in branches.split(",")]
    names = []
    for branch in branches:
        if not isinstance(branch, tuple | list):
            names.append(str(branch))
        elif isinstance(branch[0], str):
            names += map(str, source.rows((branch[0], branch[1])))
        else:
            names.append(f"{source.bus(branch[0])}-{source.bus(branch[1])}")
    return names


def _word(name: str, value: Any, source: Source) -> str:
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if name == "backend":
        return str(getattr(value, "name", "a Python sampler"))
    if name == "groups":
        return json.dumps([[source.bus(int(bus)) for bus in group] for group in value])
    if name == "pin":
        return ",".join(f"{source.bus(bus)}:{island}" for bus, island in value.items())
    if name == "black_start":
        return ",".join(str(source.bus(bus)) for bus in value)
    if name in ("out", "keep_closed", "must_open"):
        return ",".join(branch_names(value, source))
    return str(value)


def words(source: Source, options: Mapping[str, Any]) -> list[tuple[str, str]]:
    result = [("CASE", source.path)] if source.path else []
    for name, value in options.items():
        if name not in Options.__annotations__:
            raise InputError(f"there is no option {name}")
        if value is None or (_is_flag(name) and not value):
            continue
        try:
            result.append(
                (
                    "--" + name.replace("_", "-"),
                    "" if _is_flag(name) else _word(name, value, source),
                )
            )
        except (TypeError, AttributeError, IndexError) as error:
            raise InputError(f"{name} cannot be {value!r}") from error
    return result


def _is_flag(name: str) -> bool:
    return "'bool'" in repr(Options.__annotations__[name])
