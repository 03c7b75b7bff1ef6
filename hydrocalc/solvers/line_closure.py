"""Water hammer in a single main when the valve at its downstream end shuts."""

from typing import Any, Literal, get_args

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.friction import mean_velocity
from hydrocalc.network import Junction, Reservoir, Schedule, Valve
from hydrocalc.solvers.line import LineSolution
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer

__all__ = ["simulate_closure"]

Law = Literal["flow", "area"]


def shut_valve(
    state: SteadyState,
    valve: str,
    closure_time: float,
    duration: float,
    *,
    law: Law = "area",
    opening: float = 1.0,
    **options: Any,
) -> WaterHammer:
    """A valve's flow, or its stroke from `opening`, falls linearly to zero. `options` are the simulation's."""
    start, manoeuvre = (state.flow[valve], "flows") if law == "flow" else (opening, "openings")
    options[manoeuvre] = {valve: Schedule.ramp(start, 0, closure_time)}
    return simulate_water_hammer(state, duration, **options)


def simulate_closure(
    line: LineSolution, closure_time: float, duration: float, *, law: Law = "flow"
) -> WaterHammer:
    """Shut the valve at the last node in `closure_time` [s], and follow the main for `duration` [s].

    The `law` is a linear fall of the delivered flow, or of the valve's area from where it stands. The valve
    starts by burning the line's spare head, and at least the velocity head, as an open end does. Offtakes
    keep their flow. In the result the last node, whose history is kept, is just upstream of the valve.
    """
    if law not in get_args(Law):
        raise unknown_name("closure law", law, get_args(Law))
    network, end, last = line.state.network, line.names[-1], line.reaches.iloc[-1]
    if line.valve_at != end or line.valve_head < 0 or last["flow"] <= 0:
        raise InputError(f"closure at {end!r}: expected the valve there, a flow towards it and enough head")
    kinetic = mean_velocity(last["flow"], last["diameter"]) ** 2 / (2 * network.gravity)
    burnt = max(line.valve_head, kinetic)
    valve = f"{end} (valve)"
    while valve in network.nodes or valve in network.links:
        valve += "'"
    state = solve_steady(
        network.with_elements(
            Junction(end, network.nodes[end].elevation),
            Reservoir(valve, last["head_from_upstream"] - burnt),
            Valve(valve, end, valve, last["diameter"], burnt / kinetic),
        )
    )
    return shut_valve(state, valve, closure_time, duration, law=law, record=[end])
