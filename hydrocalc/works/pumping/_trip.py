"""The power fails: the extreme heads along the main, in every condition."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.errors import InputError
from hydrocalc.formulas.hammer import allowed_surge
from hydrocalc.solvers._vessels import ATMOSPHERE
from hydrocalc.solvers.steady import SteadyState
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer
from hydrocalc.solvers.water_hammer._arrays import VAPOUR
from hydrocalc.works.main import Main, classes_along
from hydrocalc.works.pressure_classes import PressureClasses
from hydrocalc.works.pumping._protections import Protection, Vessel
from hydrocalc.works.pumping._station import Condition, Duty, Station

_PHASES = 6  # followed after the column has stopped
_LONGER_RUNS = 3
_LEAST_LIFT = 2.0  # m, for the time that the column takes to stop
_OBSTACLES = {"no_flow": "pumps that deliver", "column_broken": "a main that runs full"}


@dataclass(frozen=True, eq=False)
class Line:
    """The main as it is simulated, `outline`, and the arrays by which its results are read on the whole one."""

    outline: Main
    distance: np.ndarray  # of each node of the whole main from the pumps
    invert: np.ndarray
    crown: np.ndarray
    bore: np.ndarray  # by reach
    states: dict[Condition, SteadyState]


@lru_cache(maxsize=32)
def _line(station: Station, nodes: tuple[str, ...]) -> Line:
    main = outline = station.main
    if main.is_long:
        kept = {*main.outline.names, *nodes}
        outline = main.joined(row for row, name in enumerate(main.names) if name in kept)
    invert, crown = main.route[["invert", "crown"]].to_numpy().T
    states = {duty.condition: station.state(duty.condition, outline) for duty in station.tripping}
    return Line(
        outline,
        np.cumsum([0.0, *main.pipes["length"]]),
        invert,
        crown,
        main.pipes["diameter"].to_numpy(),
        states,
    )


class Trip:
    """One condition. The arrays run along the main, over its nodes and the points of the grid.

    `surge` is the rise over the higher of the steady head and the delivery level, and `allowed` its limit.
    """

    def __init__(self, station: Station, duty: Duty, protection: Protection | None) -> None:
        fields = protection.fields(station) if protection else {}
        line, condition = _line(station, tuple(fields)), duty.condition
        self.condition, self.flow, self._node = condition, duty.flow, station.main.names[0]
        self.run = _simulate(station, line, duty, protection, fields)

        grid, highest, lowest = self.run.extremes_along(line.outline.names)
        self.distance = np.union1d(grid.round(6), line.distance.round(6))
        self.highest, self.lowest = (np.interp(self.distance, grid, heads) for heads in (highest, lowest))
        self.steady = np.interp(self.distance, line.distance, station.heads(duty.flow, condition))
        self.at_nodes = np.searchsorted(self.distance, line.distance.round(6))
        self.invert = np.interp(self.distance, line.distance, line.invert)
        self.crown = self.invert + np.append(np.repeat(line.bore, np.diff(self.at_nodes)), 0.0)
        self.crown[self.at_nodes] = line.crown
        self.pressure_head = np.maximum(self.lowest - self.crown, VAPOUR)  # a skipped node would boil too
        self.surge = np.maximum(self.highest - np.maximum(self.steady, condition.delivery_level), 0)
        self.allowed = np.asarray(allowed_surge(np.maximum(condition.delivery_level - self.invert, 0)))

    @property
    def highest_levels(self) -> np.ndarray:
        """By reach."""
        return np.maximum(
            np.maximum.reduceat(self.highest, self.at_nodes[:-1]), self.highest[self.at_nodes[1:]]
        )

    @property
    def history(self) -> pd.DataFrame:
        """At the pumps: time, head, the pumps' flow and speed [rpm], and any air_volume; the flow at the outlet."""
        run, ((name, speed),) = self.run, self.run.speed.items()
        pumps: Any = run.state.network.links[name]
        columns = {"head": run.head[self._node], "pump_flow": run.flow[name], "speed": pumps.speed * speed}
        air = run.air_volume.get(self._node, np.nan)
        return pd.DataFrame(
            {"time": run.time, **columns, "delivered": run.flow[run.pipes.index[-1]], "air_volume": air}
        )


def _simulate(
    station: Station, line: Line, duty: Duty, protection: Protection | None, fields: dict
) -> WaterHammer:
    """For as long as the column takes to stop, come back and swing once more. With no lift it never stops."""
    state, first = line.states[duty.condition], station.main.names[0]
    guarded = (replace(state.network.nodes[name], **changes) for name, changes in fields.items())
    state = replace(state, network=state.network.with_elements(*guarded))
    *_, outlet, pumps = state.network.links
    inertia = station.column_inertia
    run_down = station.inertia * (station.speed * math.pi / 30) ** 2 / station.pump.best_power
    stopping = inertia * duty.flow / max(duty.head, _LEAST_LIFT)
    duration, step = 2 * stopping + run_down + 2 * _PHASES * station.travel_time, None
    if isinstance(protection, Vessel):
        pressure = state.head[first] - line.invert[0] + ATMOSPHERE
        storage = protection.air_volume / (station.polytropic_exponent * pressure)
        duration += 1.5 * 2 * math.pi * math.sqrt(inertia * storage)
        front = storage * inertia / station.travel_time  # the time in which the vessel's head would fall
        step = station.travel_time / round(np.clip(50 * station.travel_time / front, 100, 300))
    with collected():
        for _ in range(_LONGER_RUNS + 1):
            run = simulate_water_hammer(
                state, duration, trips={pumps: 0}, time_step=step, record=[first, outlet, pumps]
            )
            if duty.condition.static_lift <= 0 or (run.flow[outlet][: len(run.time) // 2] <= 0).any():
                break
            duration *= 2
    return run


@lru_cache(maxsize=64)
def trip_in(station: Station, duty: Duty, protection: Protection | None) -> Trip:
    return Trip(station, duty, protection)


@dataclass(frozen=True, eq=False, repr=False)
class Trips:
    """The trip of all the pumps in each condition, the design's first. A single figure is the worst of them.

    `min_head` and `max_head` are just past the check valves. `min_pressure` is a head over the crown.
    """

    station: Station
    protection: Protection | None
    each: list[Trip]

    @property
    def min_head(self) -> float:
        return float(min(trip.lowest[0] for trip in self.each))

    @property
    def max_head(self) -> float:
        return float(max(trip.highest[0] for trip in self.each))

    @property
    def min_pressure(self) -> float:
        return float(min(trip.pressure_head.min() for trip in self.each))

    @property
    def min_pressure_chainage(self) -> float:
        """The first place at which the pressure is least."""
        trip = min(self.each, key=lambda trip: trip.pressure_head.min().round(6))
        return self._chainage(trip.distance[trip.pressure_head.round(6).argmin()])

    @property
    def surge(self) -> float:
        """Where its margin is least."""
        trip, point = self._tightest
        return float(trip.surge[point])

    @property
    def max_surge(self) -> float:
        """Anywhere."""
        return float(max(trip.surge.max() for trip in self.each))

    @property
    def allowed_surge(self) -> float:
        trip, point = self._tightest
        return float(trip.allowed[point])

    @property
    def surge_chainage(self) -> float:
        trip, point = self._tightest
        return self._chainage(trip.distance[point])

    @property
    def highest_levels(self) -> np.ndarray:
        """By reach."""
        return np.max([trip.highest_levels for trip in self.each], axis=0)

    @cached_property
    def classes(self) -> PressureClasses:
        """The highest pressure is that of the trip, or of the pumps against a shut valve."""
        station = self.station
        return classes_along(
            station.main, station.highest_levels, np.maximum(self.highest_levels, station.shutoff_level)
        )

    def is_within(self, min_pressure: float) -> bool:
        """Whether the pressure head stays over this one, and the surge within the decree's limit."""
        return self.min_pressure >= min_pressure and self.surge <= self.allowed_surge

    @property
    def boils(self) -> bool:
        return self.min_pressure <= VAPOUR + 1e-6

    @property
    def column_separates(self) -> bool:
        """By vapour, or by the air of a valve."""
        return self.boils or any(trip.run.column_separates for trip in self.each)

    @property
    def leaves_curve(self) -> bool:
        events = [each for trip in self.each for each in trip.run.pumps.values()]
        return any(each.beyond_curve_at is not None or each.below_curve_at is not None for each in events)

    @property
    def closing_time(self) -> float | None:
        """When the check valves first shut in the design's condition, if they do."""
        return next(iter(self.each[0].run.pumps.values())).closes_at

    @property
    def max_air_volume(self) -> float | None:
        """In the vessel."""
        return max(self._volumes("most_air"), default=None)

    @property
    def min_air_volume(self) -> float | None:
        return min(self._volumes("least_air"), default=None)

    @property
    def exchanged_volume(self) -> float | None:
        """Released by the relief valve, or supplied by the one-way tank."""
        return max(self._volumes("released") + self._volumes("supplied"), default=None)

    @property
    def by_condition(self) -> list["Trips"]:
        return [replace(self, each=[trip]) for trip in self.each]

    @cached_property
    def envelope(self) -> pd.DataFrame:
        """Along the main: chainage, the design's steady head, and the lowest and highest of all conditions."""
        design, route = self.each[0], self.station.main.route
        lowest = [
            np.interp(design.distance, trip.distance, trip.crown + trip.pressure_head) for trip in self.each
        ]
        highest = [np.interp(design.distance, trip.distance, trip.highest) for trip in self.each]
        chainage = np.interp(design.distance, design.distance[design.at_nodes], route["chainage"])
        extremes = {"lowest": np.min(lowest, axis=0), "highest": np.max(highest, axis=0)}
        return pd.DataFrame({"chainage": chainage, "steady": design.steady, **extremes})

    @cached_property
    def _tightest(self) -> tuple[Trip, int]:
        trip = max(self.each, key=lambda trip: (trip.surge - trip.allowed).max())
        return trip, int((trip.surge - trip.allowed).round(6).argmax())

    def _chainage(self, distance: float) -> float:
        design = self.each[0]
        return float(
            np.interp(distance, design.distance[design.at_nodes], self.station.main.route["chainage"])
        )

    def _volumes(self, name: str) -> list[float]:
        volumes = [getattr(use, name) for trip in self.each for use in trip.run.protections.values()]
        return [volume for volume in volumes if volume is not None]


def require_trip(station: Station) -> None:
    if station.obstacle:
        raise InputError(f"pump trip: expected {_OBSTACLES[station.obstacle]}")


def trip_pumps(station: Station, protection: Protection | None = None) -> Trips:
    """Follow a power failure with all the pumps at work. A run already made is not made again."""
    require_trip(station)
    trips = _trips(station, protection)
    for doubt in (doubt for trip in trips.each for doubt in trip.run.doubts):
        doubt.raise_again()
    return trips


@lru_cache(maxsize=24)
def _trips(station: Station, protection: Protection | None) -> Trips:
    return Trips(station, protection, [trip_in(station, duty, protection) for duty in station.tripping])
