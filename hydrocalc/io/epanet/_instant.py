"""An EPANET model at one instant, as a network for our own solver."""

from typing import Any

import numpy as np

from hydrocalc.io.epanet._layout import Layout
from hydrocalc.io.epanet._snapshot import STILL, Snapshot, Status
from hydrocalc.io.epanet._units import EPANET_GRAVITY
from hydrocalc.network import (
    FlowControlValve,
    Junction,
    Link,
    Network,
    Node,
    Pipe,
    PressureReducingValve,
    Pump,
    Reservoir,
    Valve,
)

_OTHER_VALVES = {
    "PSV": "pressure-sustaining valve",
    "PBV": "pressure-breaker valve",
    "GPV": "general-purpose valve",
    "PCV": "positional control valve",
}


def unmodelled(layout: Layout) -> dict[str, list[str]]:
    """The elements that our solver has no law for, by kind."""
    nodes, links = layout.nodes, layout.links
    found = {what: links.index[links.kind == kind] for kind, what in _OTHER_VALVES.items()}
    found["constant-power pump"] = links.index[(links.kind == "pump") & ~links.index.isin(layout.pump_curves)]
    found["leakage in pipe"] = links.index[links.leaks]
    found["emitter at"] = nodes.index[nodes.emitter]
    return {what: names.tolist() for what, names in found.items() if len(names)}


def network_at(layout: Layout, state: Snapshot, demand: np.ndarray) -> Network:
    """Tanks stand at their level, and links as the controls have set them.

    A link that we have no law for is given one through the point where EPANET has it working.
    """
    nodes: list[Node] = []
    for at, row in enumerate(layout.nodes.itertuples()):
        if row.kind == "junction":
            nodes.append(Junction(row.Index, row.elevation, demand=float(demand[at])))
        else:
            floor = row.elevation if row.kind == "tank" else None
            nodes.append(Reservoir(row.Index, float(state.head[at]), elevation=floor))
    links = [_link(layout, state, at, row) for at, row in enumerate(layout.links.itertuples())]
    return Network(nodes, links, viscosity=layout.viscosity, gravity=EPANET_GRAVITY)


def _link(layout: Layout, state: Snapshot, at: int, row: Any) -> Link:
    ends, status, setting = (row.Index, row.start, row.end), int(state.status[at]), float(state.setting[at])
    # Whether a check valve is shut, or a pump short of head, is for our own solver to find.
    is_open = status != Status.SHUT_BY_TANK and (status != Status.SHUT or row.check_valve)
    if row.kind == "pipe":
        options = {
            "friction": layout.friction,
            "k": row.k,
            "check_valve": row.check_valve,
            "is_open": is_open,
        }
        roughness = 0.0 if row.placeholder and layout.friction == "swamee_jain" else row.roughness
        return Pipe(*ends, row.length, row.diameter, roughness, **options)
    if row.Index in layout.pump_curves:
        speed = setting or 1.0
        curve = tuple((flow * speed, head * speed**2) for flow, head in layout.pump_curves[row.Index])
        return Pump(*ends, curve, is_open=is_open and setting > 0)
    start, end = layout.ends[:, at]
    if row.kind == "pump" or row.kind in _OTHER_VALVES:
        return _stand_in(row, float(state.flow[at]), float(state.head[start] - state.head[end]))
    if status == Status.OPEN and not setting:
        return Valve(*ends, row.diameter, row.k)
    if row.kind == "FCV":
        return FlowControlValve(*ends, row.diameter, setting, row.k, is_open=is_open)
    if row.kind == "TCV":
        return Valve(*ends, row.diameter, setting, is_open=is_open)
    head = float(layout.nodes.elevation.iloc[end]) + setting
    shut_by_head = status == Status.SHUT and setting != 0
    return PressureReducingValve(*ends, row.diameter, head, row.k, is_open=is_open or shut_by_head)


def _stand_in(row: Any, flow: float, drop: float) -> Link:
    if abs(flow) <= STILL:
        return Valve(row.Index, row.start, row.end, 1.0, is_open=False)
    upstream, downstream = (row.start, row.end) if flow > 0 else (row.end, row.start)
    loss = drop if flow > 0 else -drop
    if loss < 0:  # a pump, or a pressure-breaker valve that the water crosses backwards
        return Pump(row.Index, upstream, downstream, ((abs(flow), -loss),))
    return Valve(row.Index, upstream, downstream, 1.0, 2 * EPANET_GRAVITY * loss * (np.pi / 4 / flow) ** 2)
