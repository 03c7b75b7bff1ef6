"""Pumps: the head at any flow and speed by the affinity laws, and the run-down of a tripped rotor."""

import math
from typing import Any

from hydrocalc.solvers.water_hammer._kernel._compiler import compiled


@compiled
def _piece(pump: Any, curves: Any, flow: float, speed: float) -> Any:
    row = pump.curve_first
    while row + 1 < pump.curve_stop and flow >= curves[row + 1].flow * speed:
        row += 1
    return curves[row]


@compiled
def shutoff_head(link: Any, curves: Any) -> float:
    """What a link adds at no flow: nothing, unless it is a pump."""
    return curves[link.curve_first].head * link.speed**2 if link.curve_stop else 0.0


@compiled
def linearise_pump(pump: Any, curves: Any, lift: float) -> None:
    """The curve is mirrored into reverse flow, which only tells the check valve to shut."""
    flow, speed, shutoff = abs(pump.flow), pump.speed, shutoff_head(pump, curves)
    piece = _piece(pump, curves, flow, speed)
    head = (piece.head * speed + piece.head_slope * flow) * speed - piece.resistance * flow**2
    if pump.flow < 0:
        head = 2 * shutoff - head
    slope = max(2 * piece.resistance * flow - piece.head_slope * speed, pump.least_slope)
    if abs(pump.flow - pump.tried_flow) > 1e-9:  # the chord stops Newton from circling round a bend
        slope = max(slope, (pump.tried_head - head) / (pump.flow - pump.tried_flow))
    pump.tried_flow, pump.tried_head = pump.flow, head
    pump.error, pump.conductance = head - lift, 1 / slope


@compiled
def _braking(pump: Any, curves: Any, flow: float, speed: float) -> float:
    """The share of its speed that the rotor loses in a second."""
    piece = _piece(pump, curves, flow, speed)
    return (piece.power * speed + piece.power_slope * flow) / pump.rotor_energy


@compiled
def run_down(pump: Any, curves: Any, dt: float) -> None:
    """The midpoint rule, in a form that no step can take below zero speed."""
    speed = pump.speed / (1 + dt / 2 * _braking(pump, curves, pump.flow, pump.speed))
    flow = max(1.5 * pump.flow_last - 0.5 * pump.flow_before, 0.0)
    pump.speed *= math.exp(-dt * _braking(pump, curves, flow, speed))
    if pump.speed < 1e-9:  # spares the processor denormal numbers
        pump.speed = 0.0


@compiled
def note_events(pump: Any, time: float) -> None:
    """The first time that the check valve shuts, and that the pump works off the maker's curves."""
    if pump.flow <= 0 < pump.flow_before:
        pump.closes_at = min(pump.closes_at, time)
    if pump.flow > pump.most_flow * pump.speed + 1e-9:
        pump.beyond_at = min(pump.beyond_at, time)
    elif pump.flow < pump.least_flow * pump.speed - 1e-9:
        pump.below_at = min(pump.below_at, time)
