"""The network of a steady state, restated in the elements that SWMM integrates well.

A link with no inertia between two full nodes makes the engine chatter, so valves are taken out.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas import friction
from hydrocalc.network import Junction, Link, Network, Node, Pipe, Reservoir, Tank, Valve, Weir
from hydrocalc.solvers._losses import PipeLosses
from hydrocalc.solvers.steady import SteadyState

_LOWEST_VELOCITY = 0.5  # m/s: a pipe at rest has no λ, and one nearly so has a laminar λ


@dataclass(frozen=True)
class Restated:
    """`network` has only Strickler pipes and weirs; `joined` maps each node in service to its own."""

    network: Network
    heads: dict[str, float]
    joined: dict[str, str]


def restate(state: SteadyState, opened: Collection[str]) -> Restated:
    """Join the ends of the open valves and of those in `opened`, and match friction to the state's."""
    network = state.network
    links = [
        link
        for name, link in network.links.items()
        if (link.is_open or name in opened) and name not in state.out_of_service
    ]
    for link in links:
        if not isinstance(link, Pipe | Valve | Weir) or getattr(link, "check_valve", False):
            raise InputError(f"link {link.name!r}: draining takes no pumps, check valves or control valves")
    joined = _join(state, [link for link in links if isinstance(link, Valve)])
    groups = defaultdict(list)
    for name, kept in joined.items():
        groups[kept].append(network.nodes[name])
    merged = [_merge(network.nodes[kept], members, state.head) for kept, members in groups.items()]
    conveying: list[Link] = [*_strickler_pipes(state, links), *(x for x in links if isinstance(x, Weir))]
    kept_links = [
        replace(link, start=joined[link.start], end=joined[link.end], is_open=True)
        for link in conveying
        if isinstance(link, Pipe) or joined[link.start] != joined[link.end]
    ]
    ends = {end for link in kept_links for end in (link.start, link.end)}
    nodes = [node for node, _ in merged if node.name in ends or not isinstance(node, Reservoir)]
    restated = Network(nodes, kept_links, viscosity=network.viscosity, gravity=network.gravity)
    return Restated(restated, {node.name: head for node, head in merged}, joined)


def _join(state: SteadyState, valves: list[Valve]) -> dict[str, str]:
    """Each group of nodes takes the name of its reservoir, else of a tank, else of the last one."""
    rank = {Junction: 0, Tank: 1, Reservoir: 2}
    joined = {name: name for name in state.head}
    for valve in valves:
        ends = joined[valve.start], joined[valve.end]
        lost, kept = sorted(ends, key=lambda name: rank[type(state.network.nodes[name])])
        if lost != kept and isinstance(state.network.nodes[lost], Reservoir):
            raise InputError(f"valve {valve.name!r}: expected a pipe between two reservoirs")
        joined = {name: kept if group == lost else group for name, group in joined.items()}
    return joined


def _merge(kept: Node, members: list[Node], heads: Mapping[str, float]) -> tuple[Node, float]:
    """One node for a group, at its lowest invert, and its head: joined tanks level out."""
    inverts = [node.elevation for node in members if node.elevation is not None]
    kept = replace(kept, elevation=min(inverts, default=None))
    if isinstance(kept, Reservoir):
        return kept, kept.level
    kept = replace(kept, demand=sum(node.demand for node in members if not isinstance(node, Reservoir)))
    if isinstance(kept, Junction):
        return kept, heads[kept.name]
    tanks = [node for node in members if isinstance(node, Tank)]
    levels = sorted({level for tank in tanks for level, _ in tank.areas})
    kept = replace(
        kept,
        areas=tuple((level, sum(_area(tank, level) for tank in tanks)) for level in levels),
        overflow=min((tank.overflow for tank in tanks if tank.overflow is not None), default=None),
        throttle=next((tank.throttle for tank in tanks if tank.throttle), None),
    )
    surfaces = [_area(tank, max(heads[tank.name], tank.floor)) for tank in tanks]
    return kept, float(np.average([heads[tank.name] for tank in tanks], weights=surfaces))


def _area(tank: Tank, level: float) -> float:
    return next((area for start, area in reversed(tank.areas) if start <= level), 0.0)


def _strickler_pipes(state: SteadyState, links: list[Link]) -> list[Pipe]:
    """Pipes that lose the same head at the steady flow, with that of any valve at their own end."""
    network = state.network
    pipes = [link for link in links if isinstance(link, Pipe)]
    losses = PipeLosses(pipes, network.viscosity, network.gravity)
    flows = np.maximum(np.abs([state.flow[pipe.name] for pipe in pipes]), _LOWEST_VELOCITY * losses.area)
    unit_ks = friction.strickler(losses.diameter, 1.0, gravity=network.gravity)
    touching = defaultdict(list)
    for link in links:
        touching[link.start].append(link)
        touching[link.end].append(link)

    def with_valves(pipe: Pipe) -> float:
        return pipe.total_k + sum(
            valve.k * (pipe.diameter / valve.diameter) ** 4
            for end in (pipe.start, pipe.end)
            for valve in touching[end]
            if isinstance(valve, Valve) and end == _pipe_side(valve, network, touching)
        )

    return [
        replace(pipe, friction="strickler", roughness=float(ks), k=with_valves(pipe), fittings=())
        for pipe, ks in zip(pipes, np.sqrt(unit_ks / losses.friction_factor(flows)), strict=True)
    ]


def _pipe_side(valve: Valve, network: Network, touching: Mapping[str, list[Link]]) -> str | None:
    """The junction at which the valve meets a single other link, whose flow it therefore carries."""
    ends = (valve.start, valve.end)
    return next((x for x in ends if isinstance(network.nodes[x], Junction) and len(touching[x]) == 2), None)
