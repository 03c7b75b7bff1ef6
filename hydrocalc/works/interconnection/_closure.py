"""The water hammer of a long line whose profile is not known, when one of its valves shuts."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.formulas.hammer import closure_surge
from hydrocalc.formulas.valves import BUTTERFLY, BUTTERFLY_OPEN_K
from hydrocalc.network import Junction, Pipe, Valve
from hydrocalc.solvers.line_closure import shut_valve
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer


@dataclass(frozen=True, eq=False)
class Shutoff:
    """A steady line, and the valve that is about to shut from `opening`."""

    state: SteadyState
    valve: str
    opening: float

    @property
    def static_level(self) -> float:
        """That of the upstream reservoir [m]."""
        return self.state.head[next(iter(self.state.network.nodes))]

    def at_outlet(self, reach: str, name: str = "butterfly") -> "Shutoff":
        """The same line, shut instead by an open butterfly valve at the end of `reach`."""
        network = self.state.network
        outlet, bore = network.links[reach], float(self.state.links["diameter"][reach])
        valve = Valve(name, name, outlet.end, bore, BUTTERFLY_OPEN_K, curve=BUTTERFLY)
        with_valve = network.with_elements(Junction(name), replace(outlet, end=name), valve)
        return Shutoff(solve_steady(with_valve), name, 1)

    def packing_time(self, reach: str, wave_speed: float) -> float:
        """How long [s] the flow of `reach`, as it dwindles, takes to compress the line to the static level."""
        state = self.state
        volume = sum(
            link.length * link.area for link in state.network.links.values() if isinstance(link, Pipe)
        )
        fall = max(state.head.values()) - min(state.head.values())
        stored = volume * state.network.gravity * fall / wave_speed**2
        return 2 * stored / state.flow[reach]

    def simulate(self, time: float, duration: float, wave_speed: float) -> WaterHammer:
        """The valve shuts at a steady pace in `time` [s].

        With no elevations the column cannot part. That is not warned of for each run: the caller says it once.
        """
        with collected() as doubts:
            run = shut_valve(
                self.state, self.valve, time, duration, opening=self.opening, wave_speed=wave_speed
            )
        for doubt in doubts:
            if doubt.code != "water_hammer.elevation":
                doubt.raise_again()
        return run


@dataclass(frozen=True, eq=False)
class Closure:
    """The heads [m] along one reach. `surge` is over the static level; `formula` is Joukowsky's or Michaud's."""

    age: str
    closure_time: float
    flow: float
    highest: float
    lowest: float
    surge: float
    formula: float
    reach: str
    run: WaterHammer

    @property
    def envelope(self) -> pd.DataFrame:
        link = self.run.state.network.links[self.reach]
        return self.run.envelope([link.start, link.end])


def worst_closure(
    starts: Mapping[str, Shutoff], reach: str, time: float, duration: float, wave_speed: float
) -> Closure:
    """Of the ages of the pipes in `starts`, the one whose closure gives `reach` the highest head."""
    runs = {age: start.simulate(time, duration, wave_speed) for age, start in starts.items()}
    age = max(runs, key=lambda age: round(runs[age].pipes["highest"][reach], 3))
    run, state = runs[age], starts[age].state
    steady = state.links.loc[reach]
    highest, lowest = float(run.pipes["highest"][reach]), float(run.pipes["lowest"][reach])
    formula = float(closure_surge(steady["length"], wave_speed, steady["velocity"], time))
    surge = highest - starts[age].static_level
    return Closure(age, time, state.flow[reach], highest, lowest, surge, formula, reach, run)


@dataclass(frozen=True, eq=False)
class Stop:
    """A line shut from upstream. `heads` has, by age, the times and heads below the valve until air enters.

    `air_entry_time` [s] is None if none does, and 0 if the steady head is already too low; `flow` is then still
    arriving. `surge` [m] is the rise above the valve.
    """

    air_entry_time: float | None
    flow: float | None
    surge: float
    heads: dict[str, tuple[np.ndarray, np.ndarray]]
    runs: dict[str, WaterHammer]


def stop_from_upstream(
    starts: Mapping[str, Shutoff],
    node: str,
    elevation: float,
    reach: str,
    time: float,
    duration: float,
    wave_speed: float,
) -> Stop:
    """Air enters when the head at `node` falls to `elevation`. The flow is that of `reach`."""
    runs = {age: start.simulate(time, duration, wave_speed) for age, start in starts.items()}
    heads, flows = {}, {}
    for age, run in runs.items():
        is_below = run.head[node] < elevation
        end = is_below.argmax() if is_below.any() else is_below.size - 1
        heads[age] = run.time[: end + 1], run.head[node][: end + 1]
        if is_below.any():
            flows[float(run.time[end])] = float(run.flow[reach][end])
    first = min(flows, default=None)
    surge = max(runs[age].nodes["highest"][start.valve] - start.static_level for age, start in starts.items())
    return Stop(first, None if first is None else flows[first], float(surge), heads, runs)
