"""Water hammer, with its envelopes, beside rthym-moc on the same main, grid and manoeuvre."""

from itertools import pairwise

import rthym_moc

from benchmarks.harness import Comparison, best_time
from hydrocalc.network import Junction, Network, Node, Pipe, Reservoir, Schedule
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer

_NAMES = ["tank", "a", "b", "c", "valve"]
_SPEED = 4720 * 0.3048  # rthym-moc's wave speed in a rigid pipe
_DIAMETER, _FLOW, _HAZEN_WILLIAMS = 1.0, 0.8, 130.0
_STEP, _CLOSURE, _DURATION = 0.005, 30.0, 100.0


def _steady(reaches: int) -> SteadyState:
    length = reaches * _SPEED * _STEP
    inner = [Junction(name, 0.0) for name in _NAMES[1:-1]]
    nodes: list[Node] = [
        Reservoir("tank", 200.0, elevation=0.0),
        *inner,
        Junction("valve", 0.0, demand=_FLOW),
    ]
    pipes = [
        Pipe(f"to {end}", start, end, length, _DIAMETER, _HAZEN_WILLIAMS, friction="hazen_williams")
        for start, end in pairwise(_NAMES)
    ]
    return solve_steady(Network(nodes, pipes))


def _ours(state: SteadyState) -> WaterHammer:
    closure = {"valve": Schedule.ramp(_FLOW, 0, _CLOSURE)}
    return simulate_water_hammer(state, _DURATION, demands=closure, wave_speed=_SPEED, time_step=_STEP)


def _peer(state: SteadyState) -> float:
    """The highest head at the valve [m]."""
    solver = rthym_moc.MOCSolver()
    kinds = {"tank": "PressureBoundary", "valve": "OutflowNode"}
    for name in _NAMES:
        demand = _FLOW if name == "valve" else 0.0
        kind = kinds.get(name, "Junction")
        solver.add_node(
            rthym_moc.node_si(name, kind, elevation_m=0, head_m=state.head[name], demand_m3s=demand)
        )
    length = next(link.length for link in state.network.links.values() if isinstance(link, Pipe))
    size = {"length_m": length, "diameter_mm": 1000 * _DIAMETER, "roughness": _HAZEN_WILLIAMS}
    for start, end in pairwise(_NAMES):
        solver.add_pipe(rthym_moc.pipe_si(f"to {end}", start, end, flow_m3s=_FLOW, **size))
    solver.set_demand_schedule("valve", [(0.0, rthym_moc.flow_m3s_to_gpm(_FLOW)), (_CLOSURE, 0.0)])
    # With usf_tau = dt and k_bru = 0 its friction is steady, like ours.
    heads = solver.run(_DURATION, _STEP, usf_tau=_STEP, k_bru=0.0)["node_head"]["valve"]
    return float(heads.max()) * 0.3048


def _compare(reaches: int) -> Comparison:
    state, points = _steady(reaches), (len(_NAMES) - 1) * (reaches + 1)
    surge, peer_surge = _ours(state).nodes.highest["valve"] - 200, _peer(state) - 200
    if abs(surge / peer_surge - 1) > 0.02:
        raise RuntimeError(f"not the same case: surges of {surge:.2f} and {peer_surge:.2f} m")
    node_steps = points * _DURATION / _STEP
    ours, peer = (
        1e9 * best_time(action) / node_steps for action in (lambda: _ours(state), lambda: _peer(state))
    )
    name = f"Water hammer with envelopes on {points:,} points, one node-step"
    return Comparison(name, ours, "rthym-moc", peer, 1 / 3, "ns")


def run() -> list[Comparison]:
    return [_compare(500), _compare(50)]
