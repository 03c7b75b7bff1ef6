"""Simulated closures of the valve at the end of a stretch, and the quickest one that the pipes can bear."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.network import Junction, Network, Node, Pipe, Reservoir, Schedule
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer
from hydrocalc.works.aqueduct._stretch import VALVE, Stretch


@dataclass(frozen=True, eq=False)
class Closure:
    """A manoeuvre and its run, in which the tank stays at the stretch's running level."""

    stretch: Stretch
    schedule: Schedule
    run: WaterHammer

    @cached_property
    def envelope(self) -> pd.DataFrame:
        return self.run.envelope(self.stretch.names)

    @property
    def time(self) -> float:
        """When the valve is shut [s]."""
        return self.schedule.times[-1]

    @property
    def last_speed(self) -> float:
        """The share of its stroke that the valve covers in a second, as it shuts."""
        return self.schedule.values[-2] / (self.schedule.times[-1] - self.schedule.times[-2])

    @property
    def surge(self) -> float:
        """The highest head over the tank's level [m]."""
        return float(self.envelope["highest"].max() - self.stretch.running_level)

    @property
    def least(self) -> float:
        """The lowest head over the crown [m]."""
        return float((self.envelope["lowest"] - self.envelope["crown"]).min())

    @property
    def pressure(self) -> float:
        """The highest pressure [Pa], with each point's surge laid on the static level if that is higher."""
        rise = max(self.stretch.static_level - self.stretch.running_level, 0)
        return self.stretch.pressure_of((self.envelope["highest"] - self.envelope["invert"]).max() + rise)

    @property
    def is_admissible(self) -> bool:
        """Whether the surge is within the decree's limit, and no point falls below the atmosphere."""
        return self.surge <= self.stretch.allowed and self.least >= 0


def close_valve(
    stretch: Stretch, opening: Schedule, *, unsteady_friction: bool = False, phases: float = 4
) -> Closure:
    """Move the valve by `opening`, and follow the stretch for some `phases` more."""
    duration = opening.times[-1] + phases * stretch.phase_time
    run = simulate_water_hammer(
        stretch.state, duration, openings={VALVE: opening}, unsteady_friction=unsteady_friction
    )
    return Closure(stretch, opening, run)


def stop_flow(
    stretch: Stretch, time: float, *, unsteady_friction: bool = False, phases: float = 4
) -> Closure:
    """Make the flow at the valve fall linearly to zero in `time` [s], as Michaud's formula supposes."""
    flow = Schedule.ramp(stretch.state.flow[VALVE], 0, time)
    run = simulate_water_hammer(
        stretch.state,
        time + phases * stretch.phase_time,
        flows={VALVE: flow},
        unsteady_friction=unsteady_friction,
    )
    return Closure(stretch, flow, run)


def frictionless_surge(stretch: Stretch, time: float) -> float:
    """The simulated rise [m] at the valve under all of Michaud's hypotheses: no loss, and a linear fall."""
    tank, *inner, end = stretch.names
    links = [
        replace(link, k=0.0, roughness=0.0, friction="fixed")
        if isinstance(link, Pipe)
        else replace(link, k=0.0)
        for link in stretch.links
    ]
    nodes: list[Node] = [Reservoir(tank, 0.0), *map(Junction, inner), Junction(end, demand=stretch.flow)]
    stop = {end: Schedule.ramp(stretch.flow, 0, time)}
    with collected():  # the ideal pipe has no elevations, and so no cavitation
        run = simulate_water_hammer(
            solve_steady(Network(nodes, links)), time + stretch.phase_time, demands=stop
        )
    return float(run.nodes["highest"][end])


def two_speeds(stroke_time: float, slow_opening: float, slow_time: float) -> Schedule:
    """Close at the speed of a whole stroke in `stroke_time` down to `slow_opening`, then in `slow_time` [s].

    >>> two_speeds(240, 0.25, 100).times
    (0.0, 180.0, 280.0)
    """
    switch = stroke_time * (1 - slow_opening)
    return Schedule((0.0, switch, switch + slow_time), (1.0, slow_opening, 0.0))


def quickest_closure(
    close: Callable[[float], Closure], *, shortest: float, longest: float, step: float
) -> Closure | None:
    """The admissible `close(time)` with the least time, a multiple of `step` [s]; None if none is admissible.

    The search is a bisection: it takes every slower closure to be admissible too.
    """
    times = step * np.arange(np.ceil(shortest / step), longest // step + 1)
    with collected():
        first = bisect_left(times, True, key=lambda time: close(float(time)).is_admissible)
    return close(float(times[first])) if first < len(times) else None
