"""The entry points for one grid. Long calls release the GIL and obey Ctrl-C."""

from __future__ import annotations

import os
from typing import Unpack

from regrid import _native
from regrid.circuits import as_device
from regrid.errors import InputError
from regrid.options import Branches, Options, branch_names, words
from regrid.results import Flow, Grouping, Plan
from regrid.source import Case, Path, as_source


def built_in_cases() -> list[str]:
    """The names of the cases that ship with Regrid."""
    return _native.built_in_cases()


def solve(case: Case, **options: Unpack[Options]) -> Plan:
    """Finds a plan and assesses it. That none exists is a result, with a status and a reason."""
    source = as_source(case)
    return Plan(
        _native.solve(words(source, options), source.grid(), as_device(options.get("backend"))),
        source,
    )


def check(
    case: Case, *, open: Branches = (), plan: Path | Plan = "", **options: Unpack[Options]
) -> Plan:
    """Assesses a plan made elsewhere: the branches to `open`, or a `plan` or its file."""
    source = as_source(case)
    names = branch_names(open, source)
    if bool(names) == bool(plan):
        raise InputError("give either open or plan")
    if isinstance(plan, Plan):
        names, plan = [str(branch["row"]) for branch in plan.open_branches], ""
    return Plan(
        _native.check(words(source, options), source.grid(), names, os.fspath(plan)), source
    )


def flow(case: Case, **options: Unpack[Options]) -> Flow:
    """The power flow of the intact grid. Raises FlowError if it diverges."""
    source = as_source(case)
    return Flow(_native.flow(words(source, options), source.grid()).flow_json(), source)


def groups(case: Case, **options: Unpack[Options]) -> Grouping:
    """Coherent generator groups, by slow coherency or from recordings."""
    source = as_source(case)
    return Grouping(_native.groups(words(source, options), source.grid()).groups_json(), source)
