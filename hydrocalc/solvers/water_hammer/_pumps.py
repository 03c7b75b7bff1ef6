"""A pump's curves as the pieces that the kernel reads, at any flow and speed."""

import math
from functools import lru_cache

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.network import Pump
from hydrocalc.network._pump_curve import PumpCurve

_PIECES = 48  # of a curve that is given as a formula


@lru_cache(maxsize=64)  # a search trips the same pump again and again
def curve_pieces(pump: Pump, steady_flow: float) -> tuple[tuple[float, ...], ...]:
    """Rows of `CURVE_PIECE`: straight lines, as in the steady state, and then the extension.

    Past the last point the head follows the parabola through it and the shut-off head, so that a stopped
    rotor is a quadratic loss. The power keeps its last slope, or its last value if it was falling.
    """
    curve = PumpCurve(pump.curve)
    last = max(curve.flows[-1], steady_flow)
    knots = [0.0, last, *curve.flows, *(flow for flow, _ in pump.power or () if flow < last)]
    if curve.exponent is not None:
        knots += [steady_flow, *np.linspace(0, last, _PIECES)]
    flows = np.unique(np.round(knots, 12))
    heads = np.array([curve(flow)[0] for flow in flows])
    powers = _power(pump, flows)
    head_slopes, power_slopes = np.diff(heads) / np.diff(flows), np.diff(powers) / np.diff(flows)
    pieces = [
        (flow, head - head_slope * flow, head_slope, 0.0, power - power_slope * flow, power_slope)
        for flow, head, head_slope, power, power_slope in zip(
            flows, heads, head_slopes, powers, power_slopes, strict=False
        )
    ]
    rising = max(power_slopes[-1], 0.0)
    beyond = (last, heads[0], 0.0, (heads[0] - heads[-1]) / last**2, powers[-1] - rising * last, rising)
    return (*pieces, beyond)


def known_flows(pump: Pump) -> tuple[float, float]:
    """The least and the greatest flow [m³/s] that the maker's curves cover."""
    curves = [PumpCurve(pump.curve).flows, *([[flow for flow, _ in pump.power]] if pump.power else [])]
    return max(flows[0] for flows in curves), min(flows[-1] for flows in curves)


def rotor_energy(pump: Pump) -> float:
    """I ω² [J] at the speed of the curves: twice the kinetic energy."""
    if pump.inertia is None or pump.speed is None or pump.power is None:
        raise InputError(f"pump {pump.name!r}: expected its power, speed and inertia, to trip it")
    return pump.inertia * (pump.speed * math.pi / 30) ** 2


def run_down_time(pump: Pump, flow: float) -> float:
    """The time [s] in which the first torque would stop the rotor."""
    return rotor_energy(pump) / float(_power(pump, np.array([flow]))[0])


def _power(pump: Pump, flows: np.ndarray) -> np.ndarray:
    """Below its first point the power follows the first slope, down to a third of that point's at most."""
    if pump.power is None:
        return np.zeros(flows.size)
    known, powers = np.array(pump.power).T
    if known.size == 1:
        return np.full(flows.size, powers[0])
    slopes = np.diff(powers) / np.diff(known)
    before = np.maximum(slopes[0] * np.minimum(flows - known[0], 0), -2 / 3 * powers[0])
    beyond = max(slopes[-1], 0) * np.maximum(flows - known[-1], 0)
    return np.interp(flows, known, powers) + before + beyond
