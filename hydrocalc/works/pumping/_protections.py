"""The protections of a rising main as a designer specifies them, and usual first choices for them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.network import AirValve, AirVessel, OneWayTank, ReliefValve
from hydrocalc.solvers.alignment import vertices
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT
from hydrocalc.works.pumping._station import Station

_DISCHARGE_COEFFICIENT = 0.6  # of a throttle's orifice
_OVERPRESSURE = 0.1  # of a relief valve's setting, at which it passes its rated flow
_OVER_WORKING = 1.1  # a relief valve's usual setting, over the highest working pressure
_TANK_HEIGHT = 5.0  # m over the crown
_AIR_VALVE_SHARE = 0.25  # of the pipe's bore


def orifice_resistance(diameter: float | None) -> float:
    return 1 / (2 * GRAVITY * (_DISCHARGE_COEFFICIENT * math.pi * diameter**2 / 4) ** 2) if diameter else 0.0


@dataclass(frozen=True)
class Vessel:
    """An air vessel at the pumps, with `air_volume` [m³] while they run, and orifices [m] or None each way."""

    air_volume: float
    inflow_orifice: float | None = None
    outflow_orifice: float | None = None


@dataclass(frozen=True)
class Relief:
    """A relief valve at the pumps, which opens at `pressure` [Pa] and passes `flow` at 10 % more."""

    pressure: float
    flow: float


@dataclass(frozen=True)
class FeedTank:
    """A one-way tank at a node, whose `level` stays put."""

    node: str
    level: float


@dataclass(frozen=True)
class AirValves:
    """Air valves with an `orifice` [m] that lets air both in and out."""

    nodes: tuple[str, ...]
    orifice: float


Protection = Vessel | Relief | FeedTank | AirValves


def junction_fields(station: Station, protection: Protection | None) -> dict[str, dict[str, Any]]:
    """By node, what a `Junction` takes to have this protection."""
    at_pumps = station.main.names[0]
    match protection:
        case Vessel(air_volume, inflow_orifice, outflow_orifice):
            vessel = AirVessel(
                air_volume,
                station.polytropic_exponent,
                inflow_resistance=orifice_resistance(inflow_orifice),
                outflow_resistance=orifice_resistance(outflow_orifice),
            )
            return {at_pumps: {"air_vessel": vessel}}
        case Relief(pressure, flow):
            head = pressure / SPECIFIC_WEIGHT
            setting = station.main.route["invert"].iloc[0] + head
            return {at_pumps: {"relief_valve": ReliefValve(setting, flow / math.sqrt(_OVERPRESSURE * head))}}
        case FeedTank(node, level):
            return {node: {"one_way_tank": OneWayTank(level)}}
        case AirValves(nodes, orifice):
            return {node: {"air_valve": AirValve(orifice)} for node in nodes}
    return {}


def relief(station: Station, pressure: float | None = None, flow: float | None = None) -> Relief:
    """By default set 10 % over the highest working pressure, for the greatest pumped flow."""
    first = station.pressures.iloc[0]
    working = float(first["highest"] - first["invert"]) * SPECIFIC_WEIGHT
    if pressure is not None and pressure <= working:
        raise InputError(
            f"parameter relief_pressure_bar: expected more than the working {working / 1e5:.2f} bar, got {pressure / 1e5:g}"
        )
    usual = max(math.ceil(_OVER_WORKING * working / 1e4), 1) * 1e4
    return Relief(pressure or usual, flow or round(max(duty.flow for duty in station.duties), 4))


def feed_tank(station: Station, nodes: Sequence[str] = (), level: float | None = None) -> FeedTank:
    """By default at the most exposed node, 5 m over the pipe or as high as it can be and not drain at rest."""
    if len(nodes) > 1:
        raise InputError(
            f"parameter protection_nodes: expected one node for a one-way tank, got {len(nodes)}"
        )
    (node,) = _checked(station, nodes) or [_most_exposed(station)]
    row = station.pressures.set_index("name").loc[node]
    crown, lowest = float(row["crown"]), float(row["lowest"])
    if lowest <= crown:
        raise InputError(
            f"parameter protection_nodes: expected a node that stays under pressure, and {node!r} does not"
        )
    if level is None:
        level = round(min(crown + _TANK_HEIGHT, (crown + lowest) / 2), 2)
    if not crown <= level <= lowest:
        raise InputError(
            f"parameter tank_level_m: expected from the crown at {node!r}, {crown:.2f}, to the lowest head there, "
            f"{lowest:.2f}, got {level:g}"
        )
    return FeedTank(node, level)


def air_valves(station: Station, nodes: Sequence[str] = (), orifice: float | None = None) -> AirValves:
    """By default at the summits and at the most exposed node, with a quarter of the pipe's bore."""
    turns = vertices(station.main.outline.route)
    usual = {*turns["name"][turns["device"] == "air_valve"], _most_exposed(station)}
    chosen = _checked(station, nodes) or [name for name in station.main.names if name in usual]
    return AirValves(
        tuple(chosen), orifice or round(_AIR_VALVE_SHARE * station.main.pipes["diameter"].max(), 3)
    )


def _checked(station: Station, nodes: Sequence[str]) -> list[str]:
    names = [station.main.reaches.node_name(node) for node in nodes]
    for node in names:
        if node not in station.main.names[:-1]:
            raise unknown_name(
                "node before the outlet", node, station.main.names[:-1], "parameter protection_nodes"
            )
    return names


def _most_exposed(station: Station) -> str:
    """The node under pressure that stands highest over a straight line between the two levels."""
    route = station.pressures
    chord = np.interp(
        route["chainage"], route["chainage"].iloc[[0, -1]], [station.suction.lowest, station.delivery.lowest]
    )
    height = (route["crown"] - chord).where(route["pressure_head"] > 0, -np.inf)
    return str(route["name"][height[:-1].idxmax()])
