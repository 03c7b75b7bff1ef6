"""Our steady solver beside EPANET's, solve against solve, on real networks and on a grid."""

from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.bench_networks import NAMES, bare_project, shipped
from benchmarks.harness import Comparison, best_time
from hydrocalc.io.epanet import to_inp
from hydrocalc.io.epanet._instant import network_at
from hydrocalc.network import Junction, Network, Pipe, Reservoir
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.works.distribution import read_distribution, run_period

INIT_FLOWS, ACCURACY = 10, 1  # the toolkit's codes


def grid(side: int) -> Network:
    """Streets of mixed sizes with an offtake at every crossing, fed from two opposite corners."""
    rng = np.random.default_rng(0)
    crossings = list(product(range(side), repeat=2))
    nodes = [Junction(f"{i}-{j}", 0.0, demand=rng.uniform(0, 2e-4)) for i, j in crossings]
    ends = [(f"{i}-{j}", f"{i + 1}-{j}") for i, j in crossings if i + 1 < side]
    ends += [(f"{i}-{j}", f"{i}-{j + 1}") for i, j in crossings if j + 1 < side]
    pipes = [
        Pipe(f"P{index}", start, end, rng.uniform(50, 150), float(rng.choice([0.15, 0.2, 0.3])), 1e-4)
        for index, (start, end) in enumerate(ends)
    ]
    mains = [Pipe("MA", "A", nodes[0].name, 100, 0.6, 1e-4), Pipe("MB", "B", nodes[-1].name, 100, 0.6, 1e-4)]
    return Network([*nodes, Reservoir("A", 100), Reservoir("B", 98)], pipes + mains)


def at_time_zero(name: str) -> Network:
    start = run_period(read_distribution(shipped(name))).start
    return network_at(start.network, start.state, start.state.demand)


def solve_row(name: str, network: Network) -> Comparison:
    """The model is already in memory for both, and both start from no flows."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "network.inp")
        path.write_text(to_inp(network).text, encoding="utf-8")
        with bare_project(path) as call:
            call("setoption", ACCURACY, 1e-6)
            peer = best_time(lambda: (call("initH", INIT_FLOWS), call("runH")))
    ours = best_time(lambda: solve_steady(network))
    return Comparison(
        f"Steady solve of {name}, {len(network.links):,} links", ours, "EPANET's solve", peer, at_most=1
    )


def run() -> list[Comparison]:
    return [*(solve_row(name, at_time_zero(name)) for name in NAMES), solve_row("a square grid", grid(72))]
