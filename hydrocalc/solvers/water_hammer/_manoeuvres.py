"""What is done to the system during a run."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.valves import capacity
from hydrocalc.network import Reservoir, Schedule
from hydrocalc.solvers.water_hammer._arrays import Series, new_series
from hydrocalc.solvers.water_hammer._model import Model
from hydrocalc.solvers.water_hammer._pumps import rotor_energy, run_down_time
from hydrocalc.solvers.water_hammer._system import System
from hydrocalc.solvers.water_hammer._valves import curve_of, steady_capacity, steady_k

Schedules = Mapping[str, Schedule]
_FIRST_FALL = 0.1  # of a run-down: a protection can cut the front short there, and its echo is a narrow peak


@dataclass(frozen=True)
class Manoeuvres:
    system: System
    openings: Schedules
    flows: Schedules
    demands: Schedules
    speeds: Schedules
    trips: Mapping[str, float]

    def __post_init__(self) -> None:
        state, valves = self.system.state, self.system.valves
        nodes = [state.network.nodes[name] for name in state.head]
        offtakes = {node.name: node.demand for node in nodes if not isinstance(node, Reservoir)}
        self._check_pumps()
        for name in (*self.openings, *self.flows):
            if name not in valves:
                raise unknown_name("valve in service", name, valves)
            if name in self.openings and name in self.flows:
                raise InputError(f"valve {name!r}: expected either an opening or a flow, not both")
        for name in self.demands.keys() - offtakes.keys():
            raise unknown_name("junction or tank in service", name, offtakes)
        for kind, schedules, steady in (("flow", self.flows, state.flow), ("demand", self.demands, offtakes)):
            for name, schedule in schedules.items():
                if not math.isclose(schedule(0), steady[name], rel_tol=1e-6, abs_tol=1e-9):
                    raise InputError(
                        f"{kind} of {name!r}: expected to start at the steady {steady[name]:g} m³/s"
                    )

    def _check_pumps(self) -> None:
        pumps = self.system.pumps
        for name in (*self.speeds, *self.trips):
            if name not in pumps:
                raise unknown_name("pump in service", name, pumps)
        for name, speed in self.speeds.items():
            if min(speed.values) < 0 or speed(0) != pumps[name].is_open:
                start = "1, as it runs" if pumps[name].is_open else "0, as it stands"
                raise InputError(f"speed of {name!r}: expected values from 0 up that start at {start}")
        for name, time in self.trips.items():
            if not 0 <= time < math.inf:
                raise InputError(f"trip of {name!r}: expected a time from 0 up, got {time!r}")
            if not pumps[name].is_open and name not in self.speeds:
                raise InputError(f"trip of {name!r}: expected a pump that runs")

    @property
    def schedules(self) -> list[Schedule]:
        return [*self.openings.values(), *self.flows.values(), *self.demands.values(), *self.speeds.values()]

    @property
    def places(self) -> list[str]:
        """The nodes from which the waves start."""
        moved = (*self.openings, *self.flows, *self.speeds, *self.trips)
        links = [self.system.state.network.links[name] for name in moved]
        return [*(end for link in links for end in (link.start, link.end)), *self.demands]

    @property
    def quickest_change(self) -> float:
        """The shortest time [s] in which a schedule or a tripped rotor would cross its range, at its steepest."""
        moving = [schedule for schedule in self.schedules if np.ptp(schedule.values)]
        times = [
            np.ptp(each.values) / np.abs(np.diff(each.values) / np.diff(each.times)).max() for each in moving
        ]
        for name in self.trips:
            times.append(_FIRST_FALL * run_down_time(self.system.pumps[name], self.system.state.flow[name]))
        return min(times, default=math.inf)

    @property
    def end(self) -> float:
        return max([0.0, *(schedule.times[-1] for schedule in self.schedules), *self.trips.values()])

    def capacity(self, name: str, time: np.ndarray | float) -> np.ndarray:
        """Of a valve in `openings`, over its capacity in the steady state."""
        valve, opening = self.system.valves[name], self.openings[name]
        initial = steady_capacity(valve, steady_k(self.system.state, valve), opening)
        relative = capacity(curve_of(valve), opening(time)) / initial
        return np.where(relative < 1e-9, 0, relative)  # shut, but for rounding

    def speed(self, name: str) -> Schedule:
        """Of a pump, for as long as it has power."""
        return self.speeds.get(name) or Schedule((0.0,), (float(self.system.pumps[name].is_open),))

    def apply(self, model: Model, time: np.ndarray) -> tuple[Series, ...]:
        """Mark the model's links that are driven, and return what drives them at each step."""
        capacities = {model.link_at[name, ""]: self.capacity(name, time) for name in self.openings}
        imposed = {model.link_at[name, ""]: flow(time) for name, flow in self.flows.items()}
        model.links["imposed"][list(imposed)], model.links["one_way"][list(imposed)] = True, False
        offtakes = {model.node_at[name, ""]: demand(time) for name, demand in self.demands.items()}
        speeds = {row: self.speed(name)(time) for name, row in model.pump_at.items()}
        for name, trip in self.trips.items():
            pump = model.links[model.pump_at[name]]
            pump["trips_at"], pump["rotor_energy"] = trip, rotor_energy(self.system.pumps[name])
        return tuple(new_series(columns, time.size) for columns in (capacities, imposed, offtakes, speeds))
