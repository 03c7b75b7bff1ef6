"""The power fails: the worst heads, pressures and volumes of all the conditions."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.solvers.water_hammer._arrays import VAPOUR
from hydrocalc.works.main import classes_along
from hydrocalc.works.pressure_classes import PressureClasses
from hydrocalc.works.pumping._protections import Protection
from hydrocalc.works.pumping._station import Station
from hydrocalc.works.pumping._trip import Trip, trip_in

_OBSTACLES = {"no_flow": "pumps that deliver", "column_broken": "a main that runs full"}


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
        return float(trip.chainage[trip.pressure_head.round(6).argmin()])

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
        return float(trip.chainage[point])

    @cached_property
    def classes(self) -> PressureClasses:
        """The highest pressure is that of the trip, or of the pumps against a shut valve."""
        station, highest = self.station, np.max([trip.highest_levels for trip in self.each], axis=0)
        return classes_along(station.main, station.highest_levels, np.maximum(highest, station.shutoff_level))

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
        chainage, steady = self.each[0].chainage, self.each[0].steady
        lowest = [np.interp(chainage, trip.chainage, trip.crown + trip.pressure_head) for trip in self.each]
        highest = [np.interp(chainage, trip.chainage, trip.highest) for trip in self.each]
        extremes = {"lowest": np.min(lowest, axis=0), "highest": np.max(highest, axis=0)}
        return pd.DataFrame({"chainage": chainage, "steady": steady, **extremes})

    @cached_property
    def _tightest(self) -> tuple[Trip, int]:
        trip = max(self.each, key=lambda trip: (trip.surge - trip.allowed).max())
        return trip, int((trip.surge - trip.allowed).round(6).argmax())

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
