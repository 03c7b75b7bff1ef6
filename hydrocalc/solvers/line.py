"""A chain of links: its profile, its reach table, and the design problems of a single main."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError, SolverError, unknown_name
from hydrocalc.formulas._arguments import require_non_negative
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Valve
from hydrocalc.solvers.steady import SteadyState, solve_steady

__all__ = ["LineSolution", "Unknown", "along", "solve_line"]

Unknown = Literal["valve", "flow", "upstream_level", "downstream_level", "diameter"]

_SIGNED = ("flow", "velocity", "friction_loss", "local_loss", "head_loss")
_SIZING_TOLERANCE = 1e-7  # on the ratio of the loss to the available head
_SIZING_STEPS = 60


def along(state: SteadyState, names: Sequence[str]) -> pd.DataFrame:
    """One row a node: name, chainage, invert, crown and head [m], NaN where there is none.

    The crown is that of the larger of the pipes that meet at the node.
    """
    links = [link for link, _ in state.network.path(names)]
    lengths = [link.length if isinstance(link, Pipe) else 0.0 for link in links]
    bores = [link.diameter if isinstance(link, Pipe) else math.nan for link in links]
    bore = pd.Series(np.fmax([math.nan, *bores], [*bores, math.nan])).ffill().bfill().to_numpy()
    invert = np.array([state.network.nodes[name].elevation for name in names], dtype=float)
    return pd.DataFrame(
        {
            "name": list(names),
            "chainage": np.cumsum([0.0, *lengths]),
            "invert": invert,
            "crown": invert + bore,
            "head": [state.head.get(name, math.nan) for name in names],
        }
    )


@dataclass(frozen=True)
class LineSolution(ShowsTables):
    """A solved main. `state` holds the heads counted from upstream, with nothing burnt in the valve.

    `flow` enters at the first node. `valve_head` is the head left to burn at the node `valve_at`:
    a negative one is head that is missing. `diameter` is None unless it was asked for and exists.
    """

    state: SteadyState
    flow: float
    upstream_level: float
    downstream_level: float
    valve_head: float
    valve_at: str
    diameter: float | None = None

    @property
    def names(self) -> list[str]:
        """The nodes, from upstream."""
        return list(self.state.network.nodes)

    @property
    def head_loss(self) -> float:
        """Friction and local losses of the whole line [m]."""
        return self.upstream_level - self.downstream_level - self.valve_head

    @property
    def reaches(self) -> pd.DataFrame:
        """The rows of `state.links` from upstream, with flows and losses positive in that direction.

        Added: start, end, and the head at the end as head_from_upstream and head_from_downstream.
        """
        names = self.names
        path = self.state.network.path(names)
        links = self.state.links
        rows = links.index.get_indexer([link.name for link, _ in path])
        columns = {column: values.to_numpy()[rows] for column, values in links.items()}
        senses, heads = [sense for _, sense in path], np.array([self.state.head[name] for name in names[1:]])
        columns.update(
            {column: columns[column] * senses for column in _SIGNED},
            start=names[:-1],
            end=names[1:],
            head_from_upstream=heads,
            head_from_downstream=heads - self.valve_head,
        )
        return pd.DataFrame(columns, links.index[rows])

    @property
    def profile(self) -> pd.DataFrame:
        """As `along`, with the drop in the valve, whose node then has two rows.

        When head is missing there is no drop, and the line ends below the downstream level.
        """
        table = along(self.state, self.names)
        if self.valve_head <= 0:
            return table
        valve = self.names.index(self.valve_at)
        below = table[valve:].assign(head=table["head"][valve:] - self.valve_head)
        return pd.concat([table[: valve + 1], below], ignore_index=True)

    def with_valve(self, name: str, diameter: float) -> Network:
        """The line between its two levels, with a valve link that burns `valve_head`.

        The link and the node that it adds are both called `name`. That node is just upstream of the
        valve, or just downstream of it if the valve is at the first node.
        """
        network, names = self.state.network, self.names
        if name in network.nodes or name in network.links:
            raise InputError(f"valve {name!r}: expected a name that the line does not use")
        at = names.index(self.valve_at)
        link, sense = network.path(names)[max(at - 1, 0)]
        flow = sense * self.state.flow[link.name]
        if self.valve_head < 0 or flow <= 0:
            raise InputError(f"valve {name!r}: expected a forward flow and some head to burn")
        k = self.valve_head * 2 * network.gravity * (math.pi * diameter**2 / 4 / flow) ** 2
        moved = replace(link, start=name) if link.start == self.valve_at else replace(link, end=name)
        start, end = (name, self.valve_at) if at else (self.valve_at, name)
        return network.with_elements(
            Reservoir(names[-1], self.downstream_level, elevation=network.nodes[names[-1]].elevation),
            Junction(name, network.nodes[self.valve_at].elevation),
            moved,
            Valve(name, start, end, diameter, k),
        )

    def tables(self) -> dict[str, pd.DataFrame]:
        fields = ("flow", "upstream_level", "downstream_level", "head_loss", "valve_head", "diameter")
        return {
            "line": pd.DataFrame([{field: getattr(self, field) for field in fields}]),
            "reaches": self.reaches,
        }


def solve_line(
    network: Network,
    solve_for: Unknown,
    *,
    flow: float | None = None,
    valve_at: str | None = None,
    local_share: float = 0.0,
) -> LineSolution:
    """Solve a main for one unknown.

    Parameters
    ----------
    network : its nodes in order from upstream, a `Reservoir` at each end; demands are offtakes
    solve_for : the unknown, whose value in `network` is ignored; "diameter" is one for all the pipes
    flow : entering at the first node [m³/s]; needed unless it is the unknown
    valve_at : the node at which spare head is burnt, by default the last
    local_share : further local losses, as a share of each pipe's friction; they join its `k` in the result

    Examples
    --------
    >>> main = Network([Reservoir("A", 120), Reservoir("B", 100)], [Pipe("AB", "A", "B", 5000, 0.4, 5e-4)])
    >>> print(f"{solve_line(main, 'valve', flow=0.1).valve_head:.1f}")
    11.3
    """
    if solve_for not in get_args(Unknown):
        raise unknown_name("unknown to solve for", solve_for, get_args(Unknown))
    first, last = _ends(network)
    if local_share:
        return _solve_with_share(network, solve_for, flow, valve_at, local_share)
    valve_at = last.name if valve_at is None else valve_at
    if valve_at not in network.nodes:
        raise unknown_name("node", valve_at, network.nodes)
    if solve_for == "flow":
        state = solve_steady(network)
        ((link, sense),) = network.path(list(network.nodes)[:2])
        return LineSolution(state, sense * state.flow[link.name], first.level, last.level, 0.0, valve_at)
    if flow is None:
        raise InputError(f"flow: expected a value when solving for {solve_for}")

    state = solve_steady(
        network.with_elements(Junction(last.name, last.elevation, demand=_delivered(network, flow)))
    )
    available, loss = first.level - last.level, first.level - state.head[last.name]
    if solve_for == "upstream_level":
        state = solve_steady(state.network.with_node(first.name, level=last.level + loss))
        return LineSolution(state, flow, last.level + loss, last.level, 0.0, valve_at)
    if solve_for == "downstream_level":
        return LineSolution(state, flow, first.level, first.level - loss, 0.0, valve_at)
    if solve_for == "diameter" and available > 0 and flow > 0:
        state, diameter = _size(state.network, first, last)
        return LineSolution(state, flow, first.level, last.level, 0.0, valve_at, diameter)
    return LineSolution(state, flow, first.level, last.level, available - loss, valve_at)


def _solve_with_share(
    network: Network, solve_for: Unknown, flow: float | None, valve_at: str | None, share: float
) -> LineSolution:
    """Pipes longer by the share lose as much. Their λ and bore then give the K that does it at true length."""
    require_non_negative(local_share=share)
    pipes = [link for link in network.links.values() if isinstance(link, Pipe)]
    longer = network.with_elements(*(replace(pipe, length=pipe.length * (1 + share)) for pipe in pipes))
    found = solve_line(longer, solve_for, flow=flow, valve_at=valve_at).state.links
    k_per_metre = (share * found["friction_factor"] / found["diameter"]).fillna(0).to_dict()
    lossy = (replace(pipe, k=pipe.k + k_per_metre[pipe.name] * pipe.length) for pipe in pipes)
    return solve_line(network.with_elements(*lossy), solve_for, flow=flow, valve_at=valve_at)


def _ends(network: Network) -> tuple[Reservoir, Reservoir]:
    """The two reservoirs of a network that is a plain chain of open pipes and valves."""
    if len(network.nodes) < 2:
        raise InputError("line: expected at least two nodes")
    first, *inner, last = network.nodes.values()
    if not (isinstance(first, Reservoir) and isinstance(last, Reservoir)):
        raise InputError(f"line: expected a reservoir at each end, {first.name!r} and {last.name!r}")
    for node in inner:
        if isinstance(node, Reservoir):
            raise InputError(f"line: expected no fixed level between the ends, got {node.name!r}")
    in_chain = {link.name for link, _ in network.path(list(network.nodes))}
    for link in network.links.values():
        if not (link.name in in_chain and link.is_open and isinstance(link, Pipe | Valve)):
            raise InputError(f"link {link.name!r}: expected open pipes and valves in a single chain")
    return first, last


def _delivered(network: Network, flow: float) -> float:
    """What the offtakes leave for the last node."""
    require_non_negative(flow=flow)
    offtakes = math.fsum(node.demand for node in network.nodes.values() if not isinstance(node, Reservoir))
    if offtakes > flow and not math.isclose(offtakes, flow):
        raise InputError(f"flow: expected at least the offtakes' {offtakes:g} m³/s, got {flow:g}")
    return max(flow - offtakes, 0.0)


def _size(network: Network, first: Reservoir, last: Reservoir) -> tuple[SteadyState, float]:
    """The one diameter that loses all the head. The loss goes nearly as D⁻⁵, which gives each step."""
    pipes = [link for link in network.links.values() if isinstance(link, Pipe)]
    if not pipes:
        raise InputError("line: expected at least one pipe to size")
    diameter = max(pipe.diameter for pipe in pipes)
    for _ in range(_SIZING_STEPS):
        state = solve_steady(network.with_elements(*(replace(pipe, diameter=diameter) for pipe in pipes)))
        ratio = (first.level - state.head[last.name]) / (first.level - last.level)
        if abs(ratio - 1) < _SIZING_TOLERANCE:
            return state, diameter
        diameter *= max(ratio, 1e-5) ** 0.2  # a loss lost in rounding must not give a zero step
    raise SolverError(f"line from {first.name!r} to {last.name!r}: no diameter loses just the available head")
