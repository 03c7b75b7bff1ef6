"""Saint-Venant beside SWMM at equal accuracy, on a gate manoeuvre followed by pressurisation.

Each solver gets its fastest setting whose levels stay within a given rms error of a converged run.
That run is ours, on a very fine grid; SWMM's own finest setting comes within 3 mm of it.
SWMM's time leaves out the writing of its model, while ours includes the steady start.
"""

from collections.abc import Callable
from functools import partial
from itertools import product

import pandas as pd

from benchmarks.harness import Comparison, best_time
from hydrocalc.verification.saint_venant import own_levels, rms, swmm_levels, swmm_model

TIME_STEPS = (4, 10, 20, 30, 60)  # s
CELL_LENGTHS = (50, 100, 200, 400)  # m
SWMM_TOLERANCES = (1e-5, 1e-7)  # m


def _trials(runs: list[Callable[[], pd.DataFrame]], converged: pd.DataFrame) -> list[tuple[float, float]]:
    """The error [m] and the time [s] of each run."""
    return [(rms(action(), converged), best_time(action, repeat=3)) for action in runs]


def run() -> list[Comparison]:
    converged = own_levels(cell_diameters=2.5, time_step=0.25)
    grids = list(product(CELL_LENGTHS, TIME_STEPS))
    ours = _trials([partial(own_levels, cell_diameters=dx / 2, time_step=dt) for dx, dt in grids], converged)
    models = [
        swmm_model(conduit_length=dx, time_step=dt, tolerance=tolerance)
        for (dx, dt), tolerance in product(grids, SWMM_TOLERANCES)
    ]
    peer = _trials([partial(swmm_levels, model) for model in models], converged)
    comparisons = []
    for target in (0.005, 0.010):
        mine, theirs = (min(time for error, time in trials if error <= target) for trials in (ours, peer))
        name = f"Saint-Venant, 90 min on 2.2 km, within {1000 * target:.0f} mm"
        comparisons.append(Comparison(name, mine, "SWMM", theirs, at_most=1 / 3))
    return comparisons
