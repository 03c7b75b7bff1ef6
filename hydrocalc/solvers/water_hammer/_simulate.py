"""One simulation: check the manoeuvres, choose the grid, run the kernel and gather the results."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.solvers.steady import SteadyState
from hydrocalc.solvers.water_hammer._devices import protection_use, pump_events
from hydrocalc.solvers.water_hammer._manoeuvres import Manoeuvres, Schedules
from hydrocalc.solvers.water_hammer._records import node_extremes, pipe_extremes
from hydrocalc.solvers.water_hammer._refinement import default_step, proven_step
from hydrocalc.solvers.water_hammer._result import WaterHammer
from hydrocalc.solvers.water_hammer._run import Run
from hydrocalc.solvers.water_hammer._system import System
from hydrocalc.solvers.water_hammer._validity import (
    refuse_dry_offtakes,
    unseen_cavities,
    warn_of_extended_curves,
    warn_of_parted_offtakes,
    warn_of_unseen_cavities,
)


def simulate_water_hammer(
    state: SteadyState,
    duration: float,
    *,
    openings: Schedules | None = None,
    flows: Schedules | None = None,
    demands: Schedules | None = None,
    speeds: Schedules | None = None,
    trips: Mapping[str, float] | None = None,
    wave_speed: float | None = None,
    time_step: float | None = None,
    unsteady_friction: bool = False,
    record: Collection[str] | None = None,
) -> WaterHammer:
    """Follow a network from its steady state for `duration` seconds.

    Parameters
    ----------
    openings : by valve, from 0 (shut) to 1 (fully open). The valve's `k` holds at the first value,
        or when fully open if it starts shut.
    flows, demands : imposed through a valve, or at a node [m³/s]; each starts at its steady value
    speeds : by pump, as a share of the speed of its curves: from 1, or from 0 if it is not open
    trips : by pump, the time [s] at which it loses power and runs down on its inertia
    wave_speed : [m/s], for the pipes that have none of their own
    time_step : [s]; by default the longest that resolves the manoeuvres and fits the pipes,
        shortened where a finer one finds other peaks
    unsteady_friction : add Brunone's term, which damps the later peaks
    record : the nodes and links whose histories are kept; by default all

    Examples
    --------
    >>> from hydrocalc.network import Junction, Network, Pipe, Reservoir, Schedule
    >>> from hydrocalc.solvers.steady import solve_steady
    >>> main = Pipe("main", "lake", "end", length=1000, diameter=0.5, roughness=1e-4, wave_speed=1000)
    >>> nodes = [Reservoir("lake", 100, elevation=0), Junction("end", 0, demand=0.1)]
    >>> state = solve_steady(Network(nodes, [main]))
    >>> run = simulate_water_hammer(state, 20, demands={"end": Schedule.ramp(0.1, 0, duration=5)})
    >>> print(f"{run.nodes.highest['end']:.1f}")
    120.5
    """
    require_positive(duration=duration, **({} if time_step is None else {"time_step": time_step}))
    system = System(state, wave_speed)
    manoeuvres = Manoeuvres(system, openings or {}, flows or {}, demands or {}, speeds or {}, trips or {})
    run_with = partial(Run, manoeuvres, duration, unsteady_friction=unsteady_friction, record=record)
    with collected() as doubts:
        run = run_with(time_step or default_step(manoeuvres, duration))
        result = _gather(system, run)
        if result.column_separates or unseen_cavities(result):
            refuse_dry_offtakes(manoeuvres, result)
        if time_step is None and (step := proven_step(manoeuvres, run)) < run.dt:
            result = _gather(system, run_with(step))
        warn_of_unseen_cavities(result)
        warn_of_extended_curves(result)
        warn_of_parted_offtakes(manoeuvres, result)
    for doubt in doubts:
        doubt.raise_again()
    return replace(result, doubts=tuple(doubts))


def _gather(system: System, run: Run) -> WaterHammer:
    extremes, inner = pipe_extremes(run.model, system.pipes)
    columns = {
        "length": system.length,
        "wave_speed": system.wave_speed,
        "adjusted_speed": system.wave_speed * (1 + run.fit.adjustment),
        **run.fit._asdict(),
        **extremes,
    }
    return WaterHammer(
        state=system.state,
        time_step=run.dt,
        time=run.time[:: run.recorder.stride],
        nodes=node_extremes(system.state, run.model),
        pipes=pd.DataFrame(columns, [pipe.name for pipe in system.pipes]),
        balance=run.balance,
        _inner=inner,
        pumps=pump_events(run.model),
        protections=protection_use(run.model),
        **run.recorder.histories(),
    )
