"""Our flows and plans against pandapower and PYPOWER."""

import numpy as np
import pandapower as pp
import pandapower.networks
import pandapower.topology
import pytest
from matpowercaseframes import CaseFrames
from pypower.api import ppoption, runpf

import regrid

pytestmark = pytest.mark.filterwarnings("ignore")


def substation():
    """Odd indices, a coupler, open and closed switches, three windings and a static generator."""
    net = pp.create_empty_network()
    for index, kv in [
        (10, 110),
        (20, 110),
        (21, 110),
        (30, 110),
        (40, 20),
        (50, 10),
        (60, 20),
        (70, 110),
    ]:
        pp.create_bus(net, kv, index=index, name=f"B{index}")
    pp.create_ext_grid(net, 10, vm_pu=1.02)
    pp.create_gen(net, 40, 12, max_p_mw=40, index=7)
    pp.create_gen(net, 70, 10, max_p_mw=60, index=9)
    pp.create_sgen(net, 60, 1.5)
    for bus, mw in [(20, 15), (30, 12), (50, 4), (60, 6), (70, 5)]:
        pp.create_load(net, bus, mw, mw / 4, const_z_p_percent=30)
    for index, (a, b) in zip(
        [3, 5, 8, 9, 11], [(10, 20), (21, 30), (10, 30), (30, 70), (20, 70)], strict=True
    ):
        pp.create_line(net, a, b, 10 + index, "149-AL1/24-ST1A 110.0", index=index)
    pp.create_line(net, 40, 60, 3, "NA2XS2Y 1x240 RM/25 12/20 kV", index=12)
    pp.create_switch(net, 20, 21, "b")
    pp.create_switch(net, 70, 11, "l", closed=False)
    pp.create_transformer3w(net, 30, 40, 50, "63/25/38 MVA 110/20/10 kV", index=4, tap_pos=2)
    return net


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (substation, {"groups": [[10], [40], [70]], "min_buses": 1}),
        (substation, {"groups": [[10, 70], [40]], "pin": {21: 1}, "keep_closed": [("line", 12)]}),
        *[
            (getattr(pp.networks, name), {"islands": 3})
            for name in ("case39", "case118", "case300", "case1354pegase")
        ],
    ],
)
def test_pandapower_flows_and_plans(make, options):
    net = make()
    branches = regrid.flow(net).branches
    plan = regrid.solve(net, solver="exact", **options)
    pp.runpp(net, numba=False)
    ends = {
        "line": ("p_from_mw", "p_to_mw"),
        "trafo": ("p_hv_mw", "p_lv_mw"),
        "impedance": ("p_from_mw", "p_to_mw"),
    }
    for branch in branches:
        theirs = net["res_" + branch["element"]].loc[branch["index"]]
        if side := branch.get("side"):
            assert branch["from_mw" if side == "hv" else "to_mw"] == pytest.approx(
                theirs[f"p_{side}_mw"], abs=0.01
            )
        else:
            assert [branch["from_mw"], branch["to_mw"]] == pytest.approx(
                [theirs[end] for end in ends[branch["element"]]], abs=0.01
            )
    assert len(branches) == len(net.line) + len(net.trafo) + len(net.impedance) + 3 * len(
        net.trafo3w
    )

    plan.apply(net)
    parts = pp.topology.connected_components(pp.topology.create_nxgraph(net))
    assert sorted(map(sorted, parts)) == sorted(island["buses"] for island in plan.islands)


@pytest.mark.parametrize(
    "name", ["case9", "case14", "case24", "case30", "case39", "case57", "case118", "case300"]
)
def test_exported_islands_solve_in_pypower(name, tmp_path):
    plan = regrid.solve(name, solver="exact", islands=3 if name in ("case118", "case300") else None)
    assert plan.export_islands(tmp_path) == []
    for island, path in zip(plan.islands, sorted(tmp_path.iterdir()), strict=True):
        frames = CaseFrames(str(path))
        case = {"version": "2", "baseMVA": frames.baseMVA} | {
            key: np.array(getattr(frames, key), dtype=float) for key in ("bus", "gen", "branch")
        }
        case["bus"][:, 7] = 1  # So that it does not start from our answer.
        solved, converged = runpf(case, ppoption(VERBOSE=0, OUT_ALL=0))
        ours = island["correction"]
        assert converged
        assert solved["bus"][:, 7] == pytest.approx(ours["voltage_pu"], abs=1e-6)
        assert abs(solved["branch"][:, [13, 15]]).mean(axis=1) == pytest.approx(
            ours["flow_mw"], abs=1e-3
        )
        assert island["load_mw"] - solved["bus"][:, 2].sum() == pytest.approx(
            ours["shed_mw"], abs=1e-6
        )
