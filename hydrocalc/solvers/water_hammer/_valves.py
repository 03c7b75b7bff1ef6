"""What a valve loses when it is fully open, from how it stands in the steady state."""

import math

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.valves import LINEAR, capacity, opening_for
from hydrocalc.network import FlowControlValve, Network, Schedule, Valve
from hydrocalc.solvers.steady import SteadyState


def as_throttle(
    state: SteadyState, name: str, curve: tuple[tuple[float, float], ...], open_k: float
) -> tuple[Network, float]:
    """The network with this valve on `curve`, and the opening at which it loses what it does now.

    `open_k` is the valve's loss coefficient when fully open; one that loses less than that stands
    fully open. Start the valve's schedule from the opening returned.
    """
    links = state.network.links
    valves = {key: link for key, link in links.items() if isinstance(link, Valve | FlowControlValve)}
    if name not in valves:
        raise unknown_name("valve", name, valves)
    if not open_k > 0:
        raise InputError(f"open_k: expected a positive number, got {open_k:g}")
    old, k = valves[name], steady_k(state, valves[name])
    one_way = isinstance(old, Valve) and old.check_valve
    new = Valve(
        name, old.start, old.end, old.diameter, k, is_open=old.is_open, check_valve=one_way, curve=curve
    )
    opening = float(opening_for(curve, math.sqrt(open_k / max(k, open_k))))
    return state.network.with_elements(new), opening if old.is_open else 0.0


def steady_k(state: SteadyState, valve: Valve | FlowControlValve) -> float:
    """The loss coefficient as the valve stands. A flow-control valve is too slow to follow a wave."""
    if isinstance(valve, Valve) or not valve.is_open:
        return valve.k
    if not (flow := state.flow[valve.name]):
        raise InputError(f"flow-control valve {valve.name!r}: expected a flow, or the valve shut")
    drop = state.head[valve.start] - state.head[valve.end]
    return abs(drop) * 2 * state.network.gravity * (math.pi * valve.diameter**2 / 4 / flow) ** 2


def curve_of(valve: Valve | FlowControlValve) -> tuple[tuple[float, float], ...]:
    return (valve.curve if isinstance(valve, Valve) else None) or LINEAR


def steady_capacity(valve: Valve | FlowControlValve, k: float, opening: Schedule) -> float:
    """The relative capacity at which the valve has the loss `k`: where it starts, or 1 if it starts shut."""
    if not (min(opening.values) >= 0 and max(opening.values) <= 1):
        raise InputError(f"opening of {valve.name!r}: expected values from 0 (shut) to 1 (fully open)")
    if k <= 0:
        raise InputError(f"valve {valve.name!r}: expected a loss coefficient k above zero, to be manoeuvred")
    initial = float(capacity(curve_of(valve), opening(0)))
    if (initial > 0) != valve.is_open:
        expected = "above 0, as it is open" if valve.is_open else "at 0, as it is shut"
        raise InputError(f"opening of {valve.name!r}: expected to start {expected} in the steady state")
    return initial or 1.0
