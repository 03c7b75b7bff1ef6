"""The time step, and how each pipe is cut into reaches."""

import math
from typing import NamedTuple

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import Quantity

_LARGEST_ADJUSTMENT = 0.1  # a run of pipes whose wave speed would have to change by more is lumped
_MOST_POINTS = 1_000_000
_MOST_STEPS = 2_000_000
_MOST_WORK = 10_000_000_000  # points × steps

_GOOD_ADJUSTMENT = 0.02
_GOOD_MISFIT = 0.01  # share of the travel time in pipes that are lumped or adjusted by more
_AFFORDABLE_WORK = 1e9
_POINTS_PER_ELEMENT = 15  # what a node or a link costs, in grid points


class Fit(NamedTuple):
    """By pipe: its reaches, the relative change of its wave speed, and whether it is a rigid column."""

    reaches: np.ndarray
    adjustment: np.ndarray
    lumped: np.ndarray


def fit_pipes(travel_time: np.ndarray, runs: list[list[int]], dt: float) -> Fit:
    """Fit each run of like pipes as a whole, and move its joints to the nearest grid points.

    Fitting them one by one would give each its own impedance, and false reflections that add up.
    """
    fit = Fit(*(np.zeros(travel_time.size, kind) for kind in (int, float, bool)))
    for run in runs:
        arrival = np.cumsum([0.0, *travel_time[run]])
        if reaches := _count_reaches(arrival[-1], dt):
            fit.reaches[run] = np.diff(np.rint(arrival / arrival[-1] * reaches))
            fit.adjustment[run] = arrival[-1] / (reaches * dt) - 1
        else:
            fit.lumped[run] = True
    return fit


def _count_reaches(travel_time: np.ndarray, dt: Quantity) -> np.ndarray:
    """The whole reaches in each run, or 0 for one that is too short to fit the step."""
    reaches = np.maximum(np.rint(travel_time / dt), 1)
    return np.where(np.abs(travel_time / (reaches * dt) - 1) <= _LARGEST_ADJUSTMENT, reaches, 0)


def coarsest_step(stretches: list[np.ndarray], quickest_change: float) -> float:
    """The longest step that resolves the manoeuvre.

    `stretches` holds the runs' travel times in each stretch between free surfaces in which something moves.
    """
    crossing = min(stretch.sum() for stretch in stretches)
    return min(max(crossing / 100, quickest_change / 2000), max(quickest_change / 10, crossing / 1000))


def choose_time_step(
    travel_time: np.ndarray, stretches: list[np.ndarray], coarsest: float, duration: float, elements: int
) -> float:
    """The longest step, up to `coarsest`, that fits nearly all the pipes that the manoeuvre strikes."""
    longest = max(stretch.max() for stretch in stretches)
    candidates = np.geomspace(coarsest, coarsest / 20, 150)
    candidates = np.where(candidates < longest, longest / np.ceil(longest / candidates), candidates)
    affordable = _work(travel_time, candidates, duration, elements) <= _AFFORDABLE_WORK
    candidates = candidates[: max(affordable.sum(), 1)]
    badly_fitted, mean_adjustment = np.max([_misfit(stretch, candidates) for stretch in stretches], axis=0)
    good = badly_fitted <= max(_GOOD_MISFIT, badly_fitted.min())
    if badly_fitted.min() <= _GOOD_MISFIT:  # a little more work often buys an exact fit
        good &= candidates >= candidates[good][0] / 1.5
        return float(candidates[good][mean_adjustment[good].round(9).argmin()])
    return float(candidates[good][-1])


def aligned_step(travel_time: np.ndarray, coarsest: float, corner: float) -> float:
    """A step, from a third of `coarsest` up, that divides the time of a manoeuvre's `corner` and fits the runs.

    Short runs count as much as long ones: their peaks are cusps, which fall on such a grid.
    """
    span = corner if corner > coarsest / 3 else max(travel_time.min(), coarsest)
    candidates = span / np.ceil(span / np.geomspace(coarsest, coarsest / 3, 30))
    reaches = travel_time / candidates[:, None]
    misfit = np.abs(reaches - np.maximum(np.rint(reaches), 1)) / np.maximum(reaches, 1)
    return float(candidates[misfit.sum(axis=1).round(2).argmin()])


def is_affordable(travel_time: np.ndarray, dt: float, duration: float, elements: int) -> bool:
    """Whether a run that nobody asked for may be made on this grid: about a second, even with cavities."""
    small = travel_time.sum() / dt <= _MOST_POINTS and duration / dt <= _MOST_STEPS
    return bool(small and _work(travel_time, dt, duration, 10 * elements) <= _AFFORDABLE_WORK)


def refuse_large_grid(travel_time: np.ndarray, dt: float, duration: float, elements: int) -> None:
    """Raise before anything is allocated. `elements` counts the nodes and links."""
    sizes = {
        "grid points": (travel_time.sum() / dt, _MOST_POINTS),
        "time steps": (duration / dt, _MOST_STEPS),
        "point-steps": (_work(travel_time, dt, duration, elements), _MOST_WORK),
    }
    for what, (size, limit) in sizes.items():
        if size > limit:
            raise InputError(
                f"water hammer: {duration:g} s in steps of {dt:.3g} s needs {size:.3g} {what}, "
                f"and the limit is {limit:.3g}: expected a longer time_step or a shorter duration"
            )


def count_steps(duration: float, dt: float) -> int:
    return max(math.ceil(duration / dt - 1e-9), 1)


def _misfit(travel_time: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """For each step, two shares of the travel time: that in badly fitted pipes, and that adjusted."""
    fitted = _count_reaches(travel_time, steps[:, None]) * steps[:, None]
    change = np.abs(travel_time - fitted)
    return (
        np.array([(change > _GOOD_ADJUSTMENT * fitted) @ travel_time, change.sum(axis=1)]) / travel_time.sum()
    )


def _work(travel_time: np.ndarray, dt: Quantity, duration: float, elements: int) -> Quantity:
    return (travel_time.sum() / dt + _POINTS_PER_ELEMENT * elements) * duration / dt
