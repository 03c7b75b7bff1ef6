"""The default grid, and the proof that short pipes hide no peak from it.

A front only a few steps long makes a short pipe ring between the samples, or unseen if it is lumped.
How sharp a valve makes the front is known only from a run, so the step is chosen first and then tried.
"""

import numpy as np

from hydrocalc.doubts import warn
from hydrocalc.solvers.water_hammer import _grid
from hydrocalc.solvers.water_hammer._manoeuvres import Manoeuvres
from hydrocalc.solvers.water_hammer._run import Run

_RESOLVED = 20  # steps in a front, or reaches in a run of pipes
_FINER = 2
_AGREEMENT, _LOCAL_AGREEMENT = 0.01, 0.03  # of the largest surge: on the extremes of all, and at each node
_LEAST_SURGE = 1.0  # m


def default_step(manoeuvres: Manoeuvres, duration: float) -> float:
    system = manoeuvres.system
    struck = system.struck(manoeuvres.places) or [system.run_times]
    coarsest = _grid.coarsest_step(struck, min(manoeuvres.quickest_change, duration))
    return _grid.choose_time_step(system.run_times, struck, coarsest, duration, system.elements)


def proven_step(manoeuvres: Manoeuvres, run: Run) -> float:
    """The step of `run` if a finer one finds the same extremes, or else the first that passes that test.

    The trials are liquid, since the peaks after a cavity never settle, and end when the first wave is back.
    """
    system, duration = manoeuvres.system, float(run.time[-1])
    struck = [stretch for stretch in system.struck(manoeuvres.places) if stretch.size > 1]
    if not _may_hide_a_peak(run, struck):
        return run.dt
    window = min(duration, manoeuvres.end + 2.2 * max(stretch.sum() for stretch in struck))
    coarse = Run(manoeuvres, window, run.dt, liquid=True)
    while _may_hide_a_peak(coarse, struck):
        step = _grid.aligned_step(np.concatenate(struck), coarse.dt / _FINER, manoeuvres.end)
        if not _grid.is_affordable(system.run_times, step, window, system.elements):
            _warn_unresolved(coarse.dt, step)
            break
        fine = Run(manoeuvres, window, step, liquid=True)
        if _agree(coarse, fine):
            break
        if not _grid.is_affordable(system.run_times, step, duration, system.elements):
            _warn_unresolved(coarse.dt, step)
            break
        coarse = fine
    return coarse.dt


def _may_hide_a_peak(run: Run, struck: list[np.ndarray]) -> bool:
    short = any(stretch.min() < _RESOLVED * run.dt for stretch in struck)
    return short and run.model.nodes["steepest"].max() > _largest_surge(run) / _RESOLVED


def _agree(coarse: Run, fine: Run) -> bool:
    rough, close = _surges(coarse) / _largest_surge(fine), _surges(fine) / _largest_surge(fine)
    overall = np.abs(rough.max(axis=1) - close.max(axis=1)).max()
    return overall <= _AGREEMENT and np.abs(rough - close).max() <= _LOCAL_AGREEMENT


def _surges(run: Run) -> np.ndarray:
    """The rise and the fall at each node, in an order that does not depend on the grid."""
    nodes, rows = run.model.nodes, [row for _, row in sorted(run.model.node_at.items())]
    return np.array([nodes["highest"] - run.steady_head, run.steady_head - nodes["lowest"]])[:, rows]


def _largest_surge(run: Run) -> float:
    return max(_surges(run).max(), _LEAST_SURGE)


def _warn_unresolved(step: float, finer: float) -> None:
    warn(
        "water_hammer.grid",
        "water hammer: a step of {step:.2g} s is too long for this front in the shortest pipes, and the true "
        "peaks may be higher; check with time_step={finer:.2g} or less, over a shorter duration",
        "Il passo di calcolo del colpo d'ariete, {step:.2g} s, non risolve il fronte d'onda nelle tubazioni "
        "più corte: i picchi reali possono essere maggiori, e vanno controllati con un passo non superiore "
        "a {finer:.2g} s.",
        step=step,
        finer=finer,
    )
