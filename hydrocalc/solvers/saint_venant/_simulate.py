"""A Saint-Venant run: its arguments, its steady start and its refusals."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.network import Network, Schedule
from hydrocalc.solvers._conduit import Conduit, read_conduit
from hydrocalc.solvers._standard_step import trace_profile
from hydrocalc.solvers.saint_venant._grid import build_grid, count_cells
from hydrocalc.solvers.saint_venant._result import ChannelTransient, OutOfRangeError

MAX_POINTS = 10_000
MAX_STEPS = 1_000_000
MAX_POINT_STEPS = 100_000_000  # about a minute
MAX_KEPT_VALUES = 5_000_000  # past this, only every n-th step is kept
# The steady profile is only the guess for the scheme's own steady state, so it is traced coarsely.
_GUESS_SPACING = 200.0  # m
_GUESS_FRICTION_CHANGE = 0.3


def simulate_channel(
    network: Network,
    duration: float,
    *,
    demands: Mapping[str, Schedule] | None = None,
    outlet_level: Schedule | None = None,
    time_step: float = 1.0,
    cell_diameters: float = 20.0,
    theta: float = 0.65,
) -> ChannelTransient:
    """Follow a chain of Strickler pipes that ends in a reservoir, from its steady state.

    Raises `OutOfRangeError`, a `SolverError`, if the invert dries or the flow turns supercritical.

    Parameters
    ----------
    network : as for `water_profile.network_profile`; a pipe's `wave_speed` sets the width of its slot
    duration : [s]
    demands : schedules [m³/s] by junction name, negative for an inflow; each starts from the steady value
    outlet_level : schedule [m] for the reservoir, which starts from its steady level
    time_step : [s], shortened to fit the duration a whole number of times
    cell_diameters : the longest cell, in diameters; steep pipes get shorter ones
    theta : weight of the new time level, from 0.5 to 1
    """
    require_positive(duration=duration, time_step=time_step, cell_diameters=cell_diameters, theta=theta)
    if not 0.5 <= theta <= 1:
        raise InputError(f"theta: expected 0.5 to 1, where the scheme is stable, got {theta:g}")
    conduit = read_conduit(network)
    cells, steps = count_cells(conduit, cell_diameters), math.ceil(duration / time_step)
    _refuse_oversize(sum(cells) + len(cells), steps)
    times = np.linspace(0, duration, steps + 1)
    inflows = _inflows(conduit, demands or {}, times)
    outlet = _history(outlet_level, conduit.outlet.level, times, "outlet_level")
    grid = build_grid(conduit, cells, network.gravity)

    stride = math.ceil(len(times) * len(grid.invert) / MAX_KEPT_VALUES)
    kept = np.append(times[:-1:stride], duration)
    levels, flows = np.empty((2, len(kept), len(grid.invert)))
    levels[0], flows[0] = _steady_start(conduit, cells, network.gravity)
    volumes = np.empty((len(times), 2))

    from hydrocalc.solvers.saint_venant._kernel import STATUSES, run

    settings = duration / steps, float(theta), float(network.gravity), stride
    status, step, point = run(tuple(grid), inflows, outlet, *settings, levels, flows, volumes)
    chainage = np.append(0.0, np.cumsum(grid.length[:-1]))
    if status:
        pipe = conduit.pipes[np.count_nonzero(grid.source[:point])]
        raise OutOfRangeError(STATUSES[status], pipe.name, chainage[point], times[step])

    names = [*(junction.name for junction in conduit.junctions), conduit.outlet.name]
    at_nodes = [0, *(np.flatnonzero(grid.source) + 1), -1]
    index, columns = pd.Index(kept, name="time"), pd.Index(names)
    return ChannelTransient(
        times=kept,
        chainage=chainage,
        invert=grid.invert,
        crown=grid.invert + grid.diameter,
        levels=levels,
        flows=flows,
        node_levels=pd.DataFrame(levels[:, at_nodes], index, columns),
        node_flows=pd.DataFrame(flows[:, at_nodes], index, columns),
        initial_volume=float(volumes[0, 0]),
        final_volume=float(volumes[-1, 0]),
        inflow_volume=float(np.trapezoid(inflows.sum(axis=1), times)),
        outflow_volume=float(np.trapezoid(volumes[:, 1], times)),
    )


def _refuse_oversize(points: int, steps: int) -> None:
    for what, size, limit in [
        ("points", points, MAX_POINTS),
        ("time steps", steps, MAX_STEPS),
        ("points times steps", points * steps, MAX_POINT_STEPS),
    ]:
        if size > limit:
            raise InputError(
                f"the run needs {size:,} {what} and the limit is {limit:,}: "
                "use a shorter duration, a longer time_step or a larger cell_diameters"
            )


def _history(schedule: Schedule | None, steady: float, times: np.ndarray, name: str) -> np.ndarray:
    if schedule is None:
        return np.full(len(times), float(steady))
    if not math.isclose(schedule(0), steady, abs_tol=1e-9):
        raise InputError(f"{name}: expected it to start from the steady {steady:g}, got {schedule(0):g}")
    return schedule(times)


def _inflows(conduit: Conduit, demands: Mapping[str, Schedule], times: np.ndarray) -> np.ndarray:
    """A row for each time and a column for each junction."""
    steady = {junction.name: junction.demand for junction in conduit.junctions}
    for name in demands:
        if name not in steady:
            raise unknown_name("junction", name, steady, "demands")
    histories = [_history(demands.get(name), steady[name], times, f"demand at {name!r}") for name in steady]
    return -np.column_stack(histories)


def _steady_start(conduit: Conduit, cells: list[int], gravity: float) -> tuple[np.ndarray, np.ndarray]:
    """Levels and flows of the gradually varied profile at the points of the grid."""
    traces = trace_profile(
        conduit.reaches(), conduit.outlet.level, _GUESS_SPACING, gravity, _GUESS_FRICTION_CHANGE
    )
    levels, flows, start = [], [], 0.0
    for trace, count in zip(traces, cells, strict=True):
        reach, stations = trace.reach, trace.step * np.arange(len(trace.depths))
        if (fast := stations[trace.depths <= trace.critical]).size:
            raise OutOfRangeError("supercritical", reach.name, start + fast[0], 0)
        points = reach.length / count * np.arange(count + 1)
        levels.append(
            reach.upstream_invert - reach.slope * points + np.interp(points, stations, trace.depths)
        )
        flows.append(np.full(count + 1, reach.flow))
        start += reach.length
    return np.concatenate(levels), np.concatenate(flows)
