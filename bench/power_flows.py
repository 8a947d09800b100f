"""The AC power flow from a flat start to 1e-8 p.u., beside pandapower and lightsim2grid.

usage: power_flows.py BENCH_FLOW

Each is the best of nine. Ours and lightsim2grid's include building and ordering the matrices.
"""

import subprocess
import sys
import timeit
import warnings

import numpy
import pandapower
import pandapower.networks
from lightsim2grid.network import init_from_pandapower


def compare(name: str) -> None:
    ours = float(subprocess.check_output([sys.argv[1], name]).split()[2])
    net = getattr(pandapower.networks, name)()
    model = init_from_pandapower(net)
    flat = numpy.ones(len(net.bus), dtype=complex)

    def lightsim() -> None:
        model.tell_solver_need_reset()
        assert len(model.ac_pf(flat.copy(), 30, 1e-8))

    times = {
        "pandapower": lambda: pandapower.runpp(
            net, init="flat", lightsim2grid=False, max_iteration=30
        ),
        "lightsim2grid": lightsim,
    }
    seconds = {peer: min(timeit.repeat(run, number=1, repeat=9)) for peer, run in times.items()}
    print(
        f"{name}: {1e3 * ours:.1f} ms;",
        "; ".join(
            f"{peer} {1e3 * s:.1f} ms, {s / ours:.2f} times ours" for peer, s in seconds.items()
        ),
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for case in ("case1354pegase", "case2869pegase", "case9241pegase"):
        compare(case)
