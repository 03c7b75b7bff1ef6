"""Saint-Venant beside SWMM at equal accuracy, on a gate manoeuvre followed by pressurisation.

Each solver gets its fastest setting whose levels stay within a given rms error of its own run on a
fine grid, so that neither is judged by the other; those two runs agree within 3 mm.
SWMM's time includes reading its model and its results, but not writing the model;
ours includes building the network and the steady start.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import product

import pandas as pd

from benchmarks.harness import Comparison, best_time
from hydrocalc.verification.saint_venant import own_levels, rms, swmm_levels, swmm_model

TIME_STEPS = (4, 10, 15, 20, 30, 60)  # s
CELL_LENGTHS = (50, 100, 200, 400)  # m
SWMM_TOLERANCES = (1e-5, 1e-7)  # m


def _trials(runs: Iterable[Callable[[], pd.DataFrame]], converged: pd.DataFrame) -> list[tuple[float, float]]:
    """The error [m] and the time [s] of each run."""
    return [(rms(action(), converged), best_time(action, repeat=3)) for action in runs]


def run() -> list[Comparison]:
    grids = list(product(CELL_LENGTHS, TIME_STEPS))
    runs = [partial(own_levels, cell_diameters=dx / 2, time_step=dt) for dx, dt in grids]
    ours = _trials(runs, own_levels(cell_diameters=2.5, time_step=0.25))
    models = [
        swmm_model(conduit_length=dx, time_step=dt, tolerance=tolerance)
        for (dx, dt), tolerance in product(grids, SWMM_TOLERANCES)
    ]
    finest = swmm_levels(swmm_model(conduit_length=25, time_step=2))
    peer = _trials([partial(swmm_levels, model) for model in models], finest)
    comparisons = []
    for target in (0.005, 0.010):
        mine, theirs = (min(time for error, time in trials if error <= target) for trials in (ours, peer))
        name = f"Saint-Venant, 90 min on 2.2 km, within {1000 * target:.0f} mm"
        comparisons.append(Comparison(name, mine, "SWMM", theirs, at_most=1 / 3))
    return comparisons
