"""pandapower networks, through the bus-branch model that pandapower itself solves."""

from __future__ import annotations

import contextlib
import copy
import json
import math
from typing import Any

import numpy as np
import pandapower
from pandapower.pypower import idx_brch as br
from pandapower.pypower import idx_bus as bu
from pandapower.pypower import idx_gen as ge

from regrid.errors import InputError
from regrid.source import Source

_UNMODELLED = ("tcsc", "svc", "ssc", "vsc")
_SIDES = ("hv", "mv", "lv")


def _cell(table: Any, index: int, column: str, absent: float) -> float:
    value = table.at[index, column] if column in table else None
    return absent if value is None or math.isnan(value) else float(value)


def _rating(net: Any, element: str, index: int, side: str) -> float:
    table = net[element]
    if element == "line":
        mva = (
            math.sqrt(3)
            * net.bus.vn_kv.at[table.from_bus.at[index]]
            * _cell(table, index, "max_i_ka", 0)
        )
    else:
        mva = _cell(
            table, index, {"trafo": "sn_mva", "trafo3w": f"sn_{side}_mva"}.get(element, ""), 0
        )
    share = _cell(table, index, "max_loading_percent", 100) / 100
    return float(mva * share * _cell(table, index, "df", 1) * _cell(table, index, "parallel", 1))


def _add_buses(net: Any, source: Source) -> list[int]:
    """Returns the number of each bus of the model."""
    model = net._ppc["bus"].real
    numbers = [-1] * len(model)
    for index in sorted(map(int, net.bus.index), key=lambda i: (not net.bus.in_service.at[i], i)):
        position = net._pd2ppc_lookups["bus"][index]
        if numbers[position] < 0:
            numbers[position] = index
        elif net.bus.in_service.at[index]:
            source.fused_into[index] = numbers[position]
    table = source.tables["bus"] = model[:, :13].tolist()
    for position, row in enumerate(table):
        number = numbers[position]
        name = net.bus.name.at[number] if number >= 0 else None
        source.bus_names.append(name if isinstance(name, str) else "")
        if number < 0:
            number = numbers[position] = int(net.bus.index.max()) + 1 + len(source.added_buses)
            source.added_buses.append(number)
            row[bu.VMIN], row[bu.VMAX] = 0, math.inf
        else:
            row[bu.VMIN], row[bu.VMAX] = (
                _cell(net.bus, number, "min_vm_pu", 0.9),
                _cell(net.bus, number, "max_vm_pu", 1.1),
            )
        row[bu.BUS_I] = number
        if not math.isfinite(row[bu.VM] + row[bu.VA]):
            row[bu.VM], row[bu.VA] = 1, 0
    loads = model[:, [bu.PD, bu.QD, bu.PD, bu.QD]]
    source.tables["zip"] = (loads * model[:, [bu.CID_P, bu.CID_Q, bu.CZD_P, bu.CZD_Q]]).tolist()
    return numbers


def _add_branches(net: Any, source: Source, numbers: list[int]) -> None:
    model = net._ppc["branch"].real
    if model[:, [br.BR_R_ASYM, br.BR_X_ASYM]].any():
        raise InputError(f"{source.name}: an impedance that differs by direction is not modelled")
    table = source.tables["branch"] = model[:, :13].tolist()
    source.branches = [{} for _ in table]
    for element, (first, last) in net._pd2ppc_lookups["branch"].items():
        indices = net[element].index
        if element == "switch":
            indices = indices[net._impedance_bb_switches]
        for offset in range(last - first):
            index, side = int(indices[offset % len(indices)]), _SIDES[offset // len(indices)]
            source.branches[first + offset] = {"element": element, "index": index} | (
                {"side": side} if element == "trafo3w" else {}
            )
            table[first + offset][br.RATE_A] = _rating(net, element, index, side)
    for row in table:
        row[br.F_BUS], row[br.T_BUS] = numbers[int(row[br.F_BUS])], numbers[int(row[br.T_BUS])]
    # The conductance at each end, and what the susceptance at the second differs by.
    ratio = np.where(model[:, br.TAP] == 0, 1, model[:, br.TAP])
    transformer = [known["element"].startswith("trafo") for known in source.branches]
    ends = [
        model[:, br.BR_G] / 2 / ratio**2,
        0 * ratio,
        (model[:, br.BR_G] + model[:, br.BR_G_ASYM]) / 2,
        model[:, br.BR_B_ASYM] / 2,
        transformer,
    ]
    source.tables["ends"] = np.column_stack(ends).tolist()


def _add_generators(net: Any, source: Source, numbers: list[int]) -> None:
    """What pandapower adds to stand for DC lines and extended wards becomes fixed power."""
    buses, table = source.tables["bus"], source.tables.setdefault("gen", [])
    for element, (first, last) in net._gen_order.items():
        running = [
            int(index)
            for index, live in zip(net[element].index, net._is_elements[element], strict=False)
            if live
        ]
        for offset, row in enumerate(net._ppc["gen"].real[first:last, :10].tolist()):
            position = int(row[ge.GEN_BUS])
            if element == "xward" or offset >= len(running):
                buses[position][bu.PD] -= row[ge.PG]
                buses[position][bu.QD] -= row[ge.QG]
                continue
            units, index = net[element], running[offset]
            row[ge.GEN_BUS], row[ge.MBASE] = numbers[position], _cell(units, index, "sn_mva", 0)
            row[ge.PMIN] = _cell(units, index, "min_p_mw", 0 if element == "gen" else -math.inf)
            row[ge.PMAX] = _cell(units, index, "max_p_mw", row[ge.MBASE] or math.inf)
            row[ge.QMIN], row[ge.QMAX] = (
                _cell(units, index, "min_q_mvar", -math.inf),
                _cell(units, index, "max_q_mvar", math.inf),
            )
            table.append(row)
            source.generators.append({"element": element, "index": index})


def from_pandapower(given: Any) -> Source:
    net = copy.deepcopy(given)
    source = Source(name=str(net.name or "network"), frequency_hz=float(net.f_hz))
    for element in _UNMODELLED:
        if element in net and len(net[element]) and net[element].in_service.any():
            raise InputError(
                f"{source.name}: {element} elements are not modelled; take them out of service"
            )
    try:
        with contextlib.suppress(pandapower.LoadflowNotConverged):  # Our own flow says more.
            pandapower.runpp(net, numba=False, calculate_voltage_angles=True)
    except (UserWarning, ValueError, KeyError, IndexError) as error:
        raise InputError(f"{source.name}: pandapower cannot build its model: {error}") from error
    source.tables["baseMVA"] = [[float(net._ppc["baseMVA"])]]
    numbers = _add_buses(net, source)
    _add_branches(net, source, numbers)
    _add_generators(net, source, numbers)
    for index, place in net.bus.geo.dropna().items() if "geo" in net.bus else ():
        x, y = (json.loads(place) if isinstance(place, str) else place)["coordinates"][:2]
        source.places[source.bus(int(index))] = (float(x), float(y))
    return source


def open_branches(net: Any, branches: list[dict[str, Any]]) -> None:
    for branch in branches:
        element, index = branch["element"], branch["index"]
        if element == "trafo3w":
            pandapower.create_switch(
                net, net.trafo3w.at[index, branch["side"] + "_bus"], index, et="t3", closed=False
            )
        else:
            net[element].at[index, "closed" if element == "switch" else "in_service"] = False
