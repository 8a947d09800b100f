"""Many scenarios of one grid."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable
from typing import Any, Unpack

from regrid import _native
from regrid.circuits import as_device
from regrid.cluster import run_remotely
from regrid.errors import InputError
from regrid.options import Branch, Options, branch_names, words
from regrid.results import Document, Record, frame
from regrid.source import Case, Path, Source, as_source


class SweepResult(Document):
    """A row for each scenario, and their summary."""

    scenarios: list[Record]
    summary: Record

    def __init__(self, outputs: dict[str, str], source: Source, inputs: list[str]) -> None:
        super().__init__(outputs["json"], source)
        self._outputs = outputs
        self._inputs = inputs
        for row in self.scenarios if source.branches else ():
            row["open_branches"] = [source.branches[number - 1] for number in row["open_rows"]]

    def __repr__(self) -> str:
        return self._outputs["text"]

    def to_frames(self) -> dict[str, Any]:
        """Data frames of the scenarios, and of how often each branch opens."""
        return {"scenarios": frame(self.scenarios), "branches": frame(self.summary["branches"])}

    def save(self, path: Path) -> None:
        """Writes the rows (.csv), everything (.json) or the report (.html)."""
        kind = os.path.splitext(path)[1].lower()[1:]
        if kind not in ("csv", "json", "html"):
            raise InputError(f"{path}: the name must end in .csv, .json or .html")
        _native.write_file(os.fspath(path), self._outputs[kind], self._inputs)


def sweep(
    case: Case,
    *,
    outages: Path | Iterable[Branch | list[Branch]] = "",
    load_levels: Iterable[float] = (),
    profiles: Path = "",
    store: Path = "",
    client: Any = None,
    **options: Unpack[Options],
) -> SweepResult:
    """Plans for each outage at each load level.

    `outages` is "n-1", a file, or a list in which an inner list fails together. With a `store`,
    rows are kept as they finish and a stopped sweep resumes. With a Dask `client`, its workers
    compute the rows; otherwise this machine's threads do.
    """
    source = as_source(case)
    if not isinstance(outages, str | os.PathLike):
        outages = ",".join(
            "+".join(branch_names(item if isinstance(item, list) else [item], source)) or "none"
            for item in outages
        )
    own = {
        "--outages": outages,
        "--load-levels": ",".join(map(str, load_levels)),
        "--profiles": profiles,
        "--store": store,
    }
    given = words(source, options) + [(name, os.fspath(word)) for name, word in own.items() if word]
    device = as_device(options.get("backend"))
    if device and client:
        raise InputError("a Python sampler stays in this process, so it cannot go with a client")
    job = _native.Sweep(given, source.grid(), device)
    runner = functools.partial(run_remotely, client=client, source=source) if client else None
    return SweepResult(job.run(runner), source, [*job.inputs(), os.fspath(store)])
