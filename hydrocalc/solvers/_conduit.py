"""What the free-surface solvers share: a network read as one conduit, and its length under pressure."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import TypeVar

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas.sections import Circular
from hydrocalc.network import Junction, Network, Pipe, Reservoir
from hydrocalc.solvers._reach import Reach

_Node = TypeVar("_Node", Junction, Reservoir)


@dataclass(frozen=True)
class Conduit:
    """Pipes in series, the junction at the start of each, the outlet, and the invert of every node."""

    pipes: list[Pipe]
    junctions: list[Junction]
    outlet: Reservoir
    inverts: list[float]

    def reaches(self) -> list[Reach]:
        """Each pipe with its steady flow."""
        flows = accumulate(-junction.demand for junction in self.junctions)
        return [
            Reach(
                pipe.name, Circular(pipe.diameter), pipe.length, *ends, pipe.roughness, flow, k=pipe.total_k
            )
            for pipe, ends, flow in zip(self.pipes, pairwise(self.inverts), flows, strict=True)
        ]


def read_conduit(network: Network) -> Conduit:
    """Order a network from its inflow to its reservoir. Any other layout is refused by name."""
    pipes = _pipes_in_series(network)
    junctions = [_node(network, pipe.start, Junction) for pipe in pipes]
    outlet = _node(network, pipes[-1].end, Reservoir)
    return Conduit(pipes, junctions, outlet, [*map(_invert, junctions), _invert(outlet)])


def _pipes_in_series(network: Network) -> list[Pipe]:
    leaving: dict[str, Pipe] = {}
    for link in network.links.values():
        if not isinstance(link, Pipe) or link.friction != "strickler" or link.check_valve or not link.is_open:
            raise InputError(
                f"link {link.name!r}: expected an open pipe with strickler friction and no check valve"
            )
        if leaving.setdefault(link.start, link) is not link:
            raise InputError(f"node {link.start!r}: expected one pipe leaving it, as in a single conduit")
    name = min(leaving.keys() - {pipe.end for pipe in leaving.values()}, default="")
    pipes = []
    while name in leaving:
        pipes.append(leaving.pop(name))
        name = pipes[-1].end
    if leaving or not pipes or len(network.nodes) != len(pipes) + 1:
        raise InputError("network: expected one chain of pipes, all drawn in the direction of the flow")
    return pipes


def _node(network: Network, name: str, kind: type[_Node]) -> _Node:
    node = network.nodes[name]
    if not isinstance(node, kind):
        raise InputError(f"node {name!r}: expected a {kind.__name__.lower()} at this point of the conduit")
    return node


def _invert(node: Junction | Reservoir) -> float:
    if node.elevation is None:
        raise InputError(f"node {node.name!r}: expected an elevation, the invert of the conduit")
    return node.elevation


def length_under_pressure(chainage: np.ndarray, head_over_crown: np.ndarray) -> np.ndarray:
    """Length [m] along the last axis over which a piecewise linear head is positive."""
    left, right = head_over_crown[..., :-1], head_over_crown[..., 1:]
    span = np.abs(left) + np.abs(right)
    share = (np.maximum(left, 0) + np.maximum(right, 0)) / np.where(span > 0, span, 1.0)
    return share @ np.diff(chainage)
