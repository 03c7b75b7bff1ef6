"""The network of a steady state, restated in the elements that SWMM integrates well.

A link with no inertia between two full nodes makes the engine chatter, so valves are taken out. One in line
with a pipe hands it its loss, one that loses next to nothing joins its ends, and any other becomes a short pipe.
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
_FULL_BORE_K = 2.0  # a bypass that loses no more velocity heads of the pipes beside it joins its ends
_VALVE_LENGTH = 10  # diameters
_VALVE_KS = 1000.0  # so smooth that a valve's pipe has the local loss alone


@dataclass(frozen=True)
class InLine:
    """A valve that meets nothing but `pipe` at the junction `node`, and so carries that pipe's flow."""

    valve: Valve
    pipe: Pipe
    node: str

    @property
    def k(self) -> float:
        """The valve's loss, in velocity heads of the pipe."""
        return self.valve.k * (self.pipe.diameter / self.valve.diameter) ** 4


@dataclass(frozen=True)
class Restated:
    """`network` has only Strickler pipes and weirs; `joined` maps each node in service to its own.

    `lossless` names the valves whose loss is left out.
    """

    network: Network
    heads: dict[str, float]
    joined: dict[str, str]
    in_line: list[InLine]
    lossless: list[str]


def restate(state: SteadyState, opened: Collection[str], drained: Collection[str]) -> Restated:
    """Take out the valves, with those in `opened` open, and match friction to the state's."""
    network = state.network
    links = [
        link
        for name, link in network.links.items()
        if (link.is_open or name in opened) and state._serves(link)
    ]
    touching: dict[str, list[Link]] = defaultdict(list)
    for link in links:
        if not isinstance(link, Pipe | Valve | Weir) or getattr(link, "check_valve", False):
            raise InputError(f"link {link.name!r}: draining takes no pumps, check valves or control valves")
        touching[link.start].append(link)
        touching[link.end].append(link)

    in_line, lossless, short_pipes = [], [], []
    for valve in (link for link in links if isinstance(link, Valve)):
        if _loses_nothing(valve, touching):
            lossless.append(valve)
        elif found := _in_line(valve, network, touching, drained):
            in_line.append(found)
        else:
            short_pipes.append(_as_pipe(valve))
    joined = _join(state, lossless)
    for found in in_line:
        beyond = joined[found.valve.start if found.node == found.valve.end else found.valve.end]
        joined = {name: beyond if kept == found.node else kept for name, kept in joined.items()}

    groups = defaultdict(list)
    for name, kept in joined.items():
        groups[kept].append(network.nodes[name])
    merged = [_merge(network.nodes[kept], members, state.head) for kept, members in groups.items()]
    weirs = [link for link in links if isinstance(link, Weir)]
    conveying: list[Link] = [*_strickler_pipes(state, links, in_line), *short_pipes, *weirs]
    kept_links = [
        replace(link, start=joined[link.start], end=joined[link.end], is_open=True)
        for link in conveying
        if joined[link.start] != joined[link.end]
    ]
    ends = {end for link in kept_links for end in (link.start, link.end)}
    nodes = [node for node, _ in merged if node.name in ends or not isinstance(node, Reservoir)]
    restated = Network(nodes, kept_links, viscosity=network.viscosity, gravity=network.gravity)
    heads = {node.name: head for node, head in merged}
    return Restated(restated, heads, joined, in_line, [valve.name for valve in lossless])


def _loses_nothing(valve: Valve, touching: Mapping[str, list[Link]]) -> bool:
    """Whether it has no loss, or is a full-bore bypass that is opened for the manoeuvre."""
    beside = [link for end in (valve.start, valve.end) for link in touching[end] if isinstance(link, Pipe)]
    if any({pipe.start, pipe.end} == {valve.start, valve.end} for pipe in beside):
        return False  # joining its ends would take that pipe, and its water, away
    widest = max((pipe.diameter for pipe in beside), default=np.inf)
    return valve.k == 0 or (not valve.is_open and valve.k * (widest / valve.diameter) ** 4 <= _FULL_BORE_K)


def _in_line(
    valve: Valve, network: Network, touching: Mapping[str, list[Link]], drained: Collection[str]
) -> InLine | None:
    ends = network.nodes[valve.start], network.nodes[valve.end]
    for near, far in (ends, ends[::-1]):
        others = [link for link in touching[near.name] if link is not valve]
        if not isinstance(near, Junction) or near.demand or near.name in drained or len(others) != 1:
            continue
        if isinstance(pipe := others[0], Pipe) and far.name not in (pipe.start, pipe.end):
            return InLine(valve, pipe, near.name)
    return None


def _as_pipe(valve: Valve) -> Pipe:
    length = _VALVE_LENGTH * valve.diameter
    return Pipe(
        valve.name, valve.start, valve.end, length, valve.diameter, _VALVE_KS, friction="strickler", k=valve.k
    )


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


def _strickler_pipes(state: SteadyState, links: list[Link], in_line: list[InLine]) -> list[Pipe]:
    """Pipes that lose the same head at the steady flow, with that of any valve in line with them."""
    network = state.network
    pipes = [link for link in links if isinstance(link, Pipe)]
    losses = PipeLosses(pipes, network.viscosity, network.gravity)
    flows = np.maximum(np.abs([state.flow[pipe.name] for pipe in pipes]), _LOWEST_VELOCITY * losses.area)
    unit_ks = friction.strickler(losses.diameter, 1.0, gravity=network.gravity)
    local = {pipe.name: pipe.total_k for pipe in pipes}
    for found in in_line:
        local[found.pipe.name] += found.k
    return [
        replace(pipe, friction="strickler", roughness=float(ks), k=local[pipe.name], fittings=())
        for pipe, ks in zip(pipes, np.sqrt(unit_ks / losses.friction_factor(flows)), strict=True)
    ]
