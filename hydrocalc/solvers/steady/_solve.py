"""From a network to its steady state."""

import numpy as np

from hydrocalc.errors import InputError, SolverError
from hydrocalc.network import Network
from hydrocalc.network._checks import listed
from hydrocalc.solvers.steady._graph import Graph
from hydrocalc.solvers.steady._laws import Laws
from hydrocalc.solvers.steady._limits import FLOW_TOLERANCE, WET_CREST
from hydrocalc.solvers.steady._newton import Newton
from hydrocalc.solvers.steady._state import SteadyState


def solve_steady(network: Network) -> SteadyState:
    """The heads and flows of a network. Velocity heads are neglected, and every pipe runs full.

    Raises `InputError` if there is no fixed level or if an offtake or inflow is cut off, and
    `SolverError` if no steady state is found. Both name the place.

    >>> from hydrocalc.network import Pipe, Reservoir
    >>> main = Pipe("main", "A", "B", length=2000, diameter=0.4, roughness=1e-4)
    >>> state = solve_steady(Network([Reservoir("A", 110), Reservoir("B", 100)], [main]))
    >>> print(f"{state.flow['main']:.3f}")
    0.199
    """
    graph = Graph(network)
    laws = Laws(graph.links, network.viscosity, network.gravity)
    connected = _connected(network, graph, laws)
    newton = _iterate(graph, laws, connected)

    flow = np.where(np.abs(newton.flow) > FLOW_TOLERANCE, newton.flow, 0.0)
    fed = _fed(graph, laws, flow, newton.head) & connected
    flow[~(fed[graph.start] & fed[graph.end])] = 0.0
    dry_nodes = {graph.names[at] for at in np.flatnonzero(~fed)}
    flows = dict.fromkeys(network.links, 0.0)
    flows.update(zip([link.name for link in graph.links], flow.tolist(), strict=True))
    heads = zip(graph.names, newton.head.tolist(), strict=True)
    return SteadyState(
        network=network,
        head={name: head for name, head in heads if name not in dry_nodes},
        flow=flows,
        mass_residual=newton.mass_residual,
        energy_residual=newton.energy_residual,
        iterations=newton.iterations,
        _limited={graph.links[at].name: "regulating" for at in newton.regulating}
        | {
            graph.links[at].name: "blocked" if laws.one_way[at] else "regulating"
            for at in np.flatnonzero(newton.limits.held)
        },
    )


def _iterate(graph: Graph, laws: Laws, connected: np.ndarray) -> Newton:
    """Starting with every weir running is the quicker, but a ring of dry ones can throw it off."""
    newton = Newton(graph, laws, connected)
    try:
        newton.run()
    except SolverError:
        if not laws.weirs_at.size:
            raise
        newton = Newton(graph, laws, connected)
        newton.run(from_dry_weirs=True)
    return newton


def _connected(network: Network, graph: Graph, laws: Laws) -> np.ndarray:
    """The nodes that open links join to a fixed level. Every offtake and inflow must be among them."""
    if not graph.fixed.any():
        raise InputError(
            f"no fixed level among the nodes {graph.list_nodes(~graph.fixed)}: expected a reservoir"
        )
    every = np.ones(len(graph.links), dtype=bool)
    connected = supplied = drained = graph.reached(graph.fixed, every, every)
    if laws.one_way.any():
        supplied = connected & graph.reached(graph.fixed | (graph.demand < 0), every, ~laws.one_way)
        drained = connected & graph.reached(graph.fixed | (graph.demand > 0), ~laws.one_way, every)
    if (cut_off := (graph.demand < 0) & ~drained).any():
        raise InputError(f"the inflow at {graph.list_nodes(cut_off)} has no open way to a fixed level")
    if (cut_off := (graph.demand > 0) & ~supplied).any():
        reached = dict(zip(graph.names, supplied, strict=True))
        border = [name for name, link in network.links.items() if reached[link.start] != reached[link.end]]
        cause = f": no water gets through {listed(border)}" if border else ""
        raise InputError(f"the offtake at {graph.list_nodes(cut_off)} is cut off from every source{cause}")
    return connected


def _fed(graph: Graph, laws: Laws, flow: np.ndarray, head: np.ndarray) -> np.ndarray:
    """The nodes that water gets to: not against a check valve or a pump, nor over a dry crest."""
    forward, backward = np.ones(flow.size, dtype=bool), ~laws.one_way
    at, wet_level = laws.weirs_at, laws.weirs.crest + WET_CREST
    forward[at] = (head[graph.start[at]] > wet_level) | (flow[at] > 0)
    backward[at] = (head[graph.end[at]] > wet_level) | (flow[at] < 0)
    return graph.reached(graph.fixed | (graph.demand < 0), forward, backward)
