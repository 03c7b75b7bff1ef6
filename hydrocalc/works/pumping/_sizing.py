"""The smallest air vessel that keeps the whole main within its limits, and its best throttle."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd

from hydrocalc.doubts import collected
from hydrocalc.formulas.pressure_classes import covered_service_pressure
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT
from hydrocalc.works.pressure_classes import pressure_classes
from hydrocalc.works.pumping._duty import Condition
from hydrocalc.works.pumping._protections import Vessel, orifice_resistance
from hydrocalc.works.pumping._station import Station
from hydrocalc.works.pumping._trip import trip_in
from hydrocalc.works.pumping._trips import require_trip, trip_pumps

_RUNGS = 80  # volumes tried in a decade: each is 3 % over the last
_SMALLEST, _LARGEST = 2e-4, 0.5  # of the water in the main
_THROTTLES = (0.125, 0.25, 0.5, 1, 2, 4, 8, 16)  # loss of the whole pumped flow, over the pumps' head
_HALF_STEP = 2**0.125  # between the bores of two of those
_CHART_FACTORS = (0.5, 0.7, 1, 1.6, 2.5)
_WATER_RESERVE = 0.2  # of a vessel, left when its air is largest


@dataclass(frozen=True, eq=False)
class VesselSizing:
    """`least` meets the limits at the station's values, and `adopted` at those of its variants too.

    If no vessel is enough, both are the largest tried and `is_found` is false. `throttles` has the least
    air_volume for each inflow_orifice, NaN where there is no throttle or no such volume.
    The search `is_relaxed` where steady flow already breaks a limit, which no vessel can mend.
    """

    least: Vessel
    adopted: Vessel
    is_found: bool
    is_smallest_tried: bool
    is_relaxed: bool
    throttles: pd.DataFrame


class _Limits:
    """The least pressure, the surge of the decree, and each reach's highest level by its class."""

    def __init__(self, station: Station, min_pressure: float) -> None:
        steady = float(station.least_pressure["pressure_head"])
        self._min_pressure = min_pressure if steady >= min_pressure else steady - 0.01
        main = station.main
        allowed = pressure_classes(pd.Series(0.0, main.pipes.index), **main.allowed_pressures).table
        pressure = np.minimum(
            allowed[["pfa", "pma"]].min(axis=1), covered_service_pressure(allowed["pea"].fillna(1e9))
        )
        inverts = main.route["invert"].to_numpy()
        ceiling = np.minimum(inverts[:-1], inverts[1:]) + pressure.fillna(np.inf).to_numpy() / SPECIFIC_WEIGHT
        is_weak = ceiling <= station.highest_levels
        self._ceiling = np.where(is_weak, np.inf, ceiling)
        self.is_relaxed = bool(is_weak.any() or steady < min_pressure)

    def first_broken(self, station: Station, vessel: Vessel, among: Iterable[Condition]) -> Condition | None:
        duties = {duty.condition: duty for duty in station.tripping}
        for condition in filter(duties.__contains__, among):
            trip = trip_in(station, duties[condition], vessel)
            is_high = (trip.surge > trip.allowed).any() or (trip.highest_levels > self._ceiling).any()
            if is_high or trip.pressure_head.min() < self._min_pressure:
                return condition
        return None


class _Search:
    """Volumes are the rungs of a ladder. Only the conditions that have broken a limit are tried at every rung."""

    def __init__(self, station: Station, min_pressure: float, outflow_orifice: float | None) -> None:
        water = float((np.pi / 4 * station.main.pipes["diameter"] ** 2 * station.main.pipes["length"]).sum())
        self.bottom, self.top = (round(_RUNGS * math.log10(share * water)) for share in (_SMALLEST, _LARGEST))
        self.limits, self._outflow_orifice = _Limits(station, min_pressure), outflow_orifice
        self._governing = [max(station.tripping, key=lambda duty: duty.flow).condition]

    def vessel(self, rung: int, orifice: float | None) -> Vessel:
        return Vessel(float(f"{10 ** (rung / _RUNGS):.3g}"), orifice, self._outflow_orifice)

    def least_rung(
        self, station: Station, orifice: float | None, start: int, bottom: int, stride: int = 1
    ) -> int | None:
        def is_enough(rung: int) -> bool:
            return self.limits.first_broken(station, self.vessel(rung, orifice), self._governing) is None

        while (rung := _least(is_enough, start, stride, bottom, self.top)) is not None:
            broken = self.limits.first_broken(station, self.vessel(rung, orifice), station.conditions)
            if broken is None:
                break
            self._governing.insert(0, broken)
            start, bottom, stride = rung, rung, 1
        return rung


def size_vessel(
    station: Station,
    min_pressure: float = 0.0,
    *,
    inflow_orifice: float | None = None,
    outflow_orifice: float | None = None,
    variants: Sequence[Station] = (),
) -> VesselSizing:
    """Try throttles on the inflow, unless one is given. Of those that need the least air, the best has the least surge.

    `min_pressure` [m] is the least head over the crown. `variants` are the station at other plausible values.
    """
    require_trip(station)
    search = _Search(station, min_pressure, outflow_orifice)
    rungs = _rung_by_orifice(
        search, station, [inflow_orifice] if inflow_orifice else [None, *_orifices(station)]
    )
    found = {orifice: rung for orifice, rung in rungs.items() if rung is not None}
    least = min(found.values(), default=search.top)
    tied = [orifice for orifice, rung in found.items() if rung == least] or [inflow_orifice]
    with collected():
        best = min(
            tied, key=lambda orifice: round(trip_pumps(station, search.vessel(least, orifice)).max_surge)
        )

    adopted = least
    for variant in variants if found else ():
        needed = None if variant.obstacle else search.least_rung(variant, best, adopted, adopted)
        adopted = adopted if needed is None else needed
    volumes = [np.nan if rung is None else search.vessel(rung, None).air_volume for rung in rungs.values()]
    throttles = pd.DataFrame({"inflow_orifice": list(rungs), "air_volume": volumes}, dtype=float)
    return VesselSizing(
        least=search.vessel(least, best),
        adopted=search.vessel(adopted, best),
        is_found=bool(found),
        is_relaxed=search.limits.is_relaxed,
        is_smallest_tried=least == search.bottom,
        throttles=throttles.sort_values(
            "inflow_orifice", ascending=False, na_position="first", ignore_index=True
        ),
    )


def _rung_by_orifice(
    search: _Search, station: Station, orifices: list[float | None]
) -> dict[float | None, int | None]:
    """Each search starts where the last ended. A lone best orifice is then tried a little wider and narrower."""
    rungs: dict[float | None, int | None] = {}
    start, stride = (search.bottom + search.top) // 2, _RUNGS // 4
    for orifice in orifices:
        rungs[orifice] = rung = search.least_rung(station, orifice, start, search.bottom, stride)
        start = search.top if rung is None else rung
        stride = 1
    least = min((rung for rung in rungs.values() if rung is not None), default=None)
    best, *tied = (orifice for orifice, rung in rungs.items() if rung == least)
    if best and least is not None and not tied and len(orifices) > 1:
        for orifice in (round(best * _HALF_STEP, 3), round(best / _HALF_STEP, 3)):
            rungs[orifice] = search.least_rung(station, orifice, least, search.bottom)
    return rungs


def trade_off(station: Station, sizing: VesselSizing) -> pd.DataFrame:
    """Around the least vessel, by air_volume and is_throttled: min_pressure, and the surge_margin under its limit."""
    least, rows = sizing.least, []
    volumes = sorted({sizing.adopted.air_volume, *(factor * least.air_volume for factor in _CHART_FACTORS)})
    for orifice, volume in product(dict.fromkeys([None, least.inflow_orifice]), volumes):
        tried = replace(least, air_volume=volume, inflow_orifice=orifice)
        with collected():
            trips = trip_pumps(station, tried)
        rows.append(
            (tried.air_volume, orifice is not None, trips.min_pressure, trips.allowed_surge - trips.surge)
        )
    return pd.DataFrame(rows, columns=["air_volume", "is_throttled", "min_pressure", "surge_margin"])


def vessel_volume(max_air_volume: float) -> float:
    """A whole vessel [m³] that keeps a fifth for water when the air is largest, rounded up to two figures."""
    needed = max_air_volume / (1 - _WATER_RESERVE)
    step = 10.0 ** (math.floor(math.log10(needed)) - 1)
    return round(math.ceil(needed / step) * step, 9)


def _orifices(station: Station) -> list[float]:
    """From the widest, to the millimetre."""
    design, unit = station.design, orifice_resistance(1.0)
    bores = [(unit * design.flow**2 / (share * max(design.head, 1.0))) ** 0.25 for share in _THROTTLES]
    return list(dict.fromkeys(max(round(bore, 3), 0.001) for bore in bores))


def _least(is_enough: Callable[[int], bool], start: int, stride: int, bottom: int, top: int) -> int | None:
    """The least rung that is enough: in doubling strides from `start`, and then by halves."""
    failing, passing = bottom - 1, top + 1
    rung = start
    while passing - failing > 1:
        if is_enough(rung):
            passing, rung = rung, rung - stride
        else:
            failing, rung = rung, rung + stride
        is_bracketed = bottom <= failing and passing <= top
        rung = (failing + passing) // 2 if is_bracketed else min(max(rung, bottom), top)
        stride *= 2
    return passing if passing <= top else None
