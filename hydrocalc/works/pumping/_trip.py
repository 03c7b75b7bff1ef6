"""The power fails in one condition: the simulation, and the extreme heads along the main."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.formulas.hammer import allowed_surge
from hydrocalc.network import Junction, Pump, Reservoir
from hydrocalc.solvers._vessels import ATMOSPHERE
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer
from hydrocalc.solvers.water_hammer._arrays import VAPOUR
from hydrocalc.works.main import Main
from hydrocalc.works.main._envelope import envelope_columns, highest_by_reach
from hydrocalc.works.pumping._curve import PumpCurves
from hydrocalc.works.pumping._duty import Condition, Duty
from hydrocalc.works.pumping._protections import Protection, Vessel, junction_fields
from hydrocalc.works.pumping._station import Station

_PHASES = 6  # followed after the column has stopped
_PERIODS = 1.5  # of a vessel's swing, that are followed too
_MOST_RUNS = 4  # each twice as long as the last
_LEAST_LIFT = 2.0  # m, for the time that the column takes to stop


class Trip:
    """The arrays run along the main, over its nodes and the points of the grid.

    `surge` is the rise over the higher of the steady head and the delivery level, and `allowed` its limit.
    `highest_levels` is by reach.
    """

    def __init__(self, station: Station, duty: Duty, protection: Protection | None) -> None:
        self.condition, self.flow, self._station = duty.condition, duty.flow, station
        fields = junction_fields(station, protection)
        outline = _outline(station.main, tuple(fields))
        state = _pumping(outline, station.pump, station.pumps, duty.condition)
        (pumps,) = (link for link in state.network.links.values() if isinstance(link, Pump))
        rotors = replace(pumps, speed=station.speed, inertia=station.pumps * station.inertia)
        guarded = (replace(state.network.nodes[name], **changes) for name, changes in fields.items())
        state = replace(state, network=state.network.with_elements(rotors, *guarded))
        self.run = _simulate(station, state, duty, protection)

        heads, delivery = (
            envelope_columns(station.main, self.run, outline.names),
            duty.condition.delivery_level,
        )
        self.chainage, self.crown, self.steady = heads["chainage"], heads["crown"], heads["steady"]
        self.highest, self.lowest = heads["highest"], heads["lowest"]
        self.highest_levels = highest_by_reach(heads)
        self.pressure_head = np.maximum(self.lowest - self.crown, VAPOUR)  # a skipped node would boil too
        self.surge = np.maximum(self.highest - np.maximum(self.steady, delivery), 0)
        self.allowed = np.asarray(allowed_surge(np.maximum(delivery - heads["invert"], 0)))

    @property
    def history(self) -> pd.DataFrame:
        """At the pumps: time, head, the pumps' flow and speed [rpm], and any air_volume; the flow at the outlet."""
        run, first = self.run, self._station.main.names[0]
        *_, outlet, pumps = run.state.network.links
        columns = {
            "time": run.time,
            "head": run.head[first],
            "pump_flow": run.flow[pumps],
            "speed": self._station.speed * run.speed[pumps],
            "delivered": run.flow[outlet],
            "air_volume": run.air_volume.get(first, np.nan),
        }
        return pd.DataFrame(columns)


@lru_cache(maxsize=64)
def trip_in(station: Station, duty: Duty, protection: Protection | None) -> Trip:
    return Trip(station, duty, protection)


@lru_cache(maxsize=16)
def _outline(main: Main, protected: tuple[str, ...]) -> Main:
    """The main as it is simulated, which keeps the nodes that have a protection."""
    kept = {*main.outline.names, *protected}
    if len(kept) == len(main.outline.names):
        return main.outline
    return main.joined(row for row, name in enumerate(main.names) if name in kept)


@lru_cache(maxsize=64)
def _pumping(main: Main, pump: PumpCurves, count: int, condition: Condition) -> SteadyState:
    """All the pumps at work. They are the network's last link, and the outlet's pipe is the one before."""
    network, first = (
        main.network(condition.suction_level, condition.delivery_level, condition.age),
        main.names[0],
    )
    elevation = network.nodes[first].elevation
    sump = Reservoir(f"{first} (sump)", condition.suction_level, elevation=elevation)
    pumps = pump.in_parallel(count, sump.name, first)
    return solve_steady(network.with_elements(Junction(first, elevation), sump, pumps))


def _simulate(station: Station, state: SteadyState, duty: Duty, protection: Protection | None) -> WaterHammer:
    """For as long as the column takes to stop, come back and swing once more. With no lift it never stops."""
    first, inertia = station.main.names[0], station.system.inertia
    *_, outlet, pumps = state.network.links
    run_down = station.inertia * (station.speed * math.pi / 30) ** 2 / station.pump.best_power
    stopping = inertia * duty.flow / max(duty.head, _LEAST_LIFT)
    duration, step = 2 * stopping + run_down + 2 * _PHASES * station.travel_time, None
    if isinstance(protection, Vessel):
        pressure = state.head[first] - (state.network.nodes[first].elevation or 0.0) + ATMOSPHERE
        storage = protection.air_volume / (station.polytropic_exponent * pressure)
        duration += _PERIODS * 2 * math.pi * math.sqrt(inertia * storage)
        front = storage * inertia / station.travel_time  # the time in which the vessel's head would fall
        reaches = min(max(round(50 * station.travel_time / front), 100), 300)  # 50 steps in that time
        step = station.travel_time / reaches
    with collected():
        for _ in range(_MOST_RUNS):
            run = simulate_water_hammer(
                state, duration, trips={pumps: 0}, time_step=step, record=[first, outlet, pumps]
            )
            if duty.condition.static_lift <= 0 or (run.flow[outlet][: len(run.time) // 2] <= 0).any():
                break
            duration *= 2
    return run
