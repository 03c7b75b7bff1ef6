"""A square grid of 10,000 pipes, beside the time that EPANET takes to open and solve it."""

from contextlib import chdir
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import Comparison, best_time
from hydrocalc.io.epanet import to_inp
from hydrocalc.network import Junction, Network, Pipe, Reservoir
from hydrocalc.solvers.steady import solve_steady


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


def open_and_solve() -> None:
    """One hydraulic step at EPANET's default accuracy, with no results saved or read."""
    import epanet

    _, project = epanet.EN_createproject()
    steps = [
        epanet.EN_open(project, "grid.inp", "grid.rpt", ""),
        epanet.EN_setoption(project, 1, 1e-3),
        epanet.EN_openH(project),
        epanet.EN_initH(project, 0),
        epanet.EN_runH(project),
        epanet.EN_closeH(project),
        epanet.EN_close(project),
    ]
    epanet.EN_deleteproject(project)
    if any(code for code, *_ in steps):
        raise RuntimeError(f"EPANET did not solve the grid: {steps}")


def run() -> list[Comparison]:
    network = grid(72)
    with TemporaryDirectory() as folder, chdir(folder):
        Path("grid.inp").write_text(to_inp(network).text, encoding="utf-8")
        peer = best_time(open_and_solve)
    ours = best_time(lambda: solve_steady(network))
    name = f"Steady grid of {len(network.links):,} pipes"
    return [Comparison(name, ours, "EPANET, open and solve", peer, at_most=0.5)]
