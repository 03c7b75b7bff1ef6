"""The network as arrays, and what can be reached through which links."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from hydrocalc.network import Network, Reservoir
from hydrocalc.network._checks import listed


class Graph:
    """Nodes and open links by position. A shut link takes no part in the calculation."""

    def __init__(self, network: Network) -> None:
        self.names = list(network.nodes)
        self.links = [link for link in network.links.values() if link.is_open]
        position = {name: index for index, name in enumerate(self.names)}
        self.start = np.array([position[link.start] for link in self.links], dtype=np.intp)
        self.end = np.array([position[link.end] for link in self.links], dtype=np.intp)
        nodes = network.nodes.values()
        self.level = np.array([n.level if isinstance(n, Reservoir) else np.nan for n in nodes], dtype=float)
        self.demand = np.array([0 if isinstance(n, Reservoir) else n.demand for n in nodes], dtype=float)
        self.fixed = ~np.isnan(self.level)

    def inflow(self, flow: np.ndarray) -> np.ndarray:
        """What the links bring to each node, less what they take."""
        size = len(self.names)
        return np.bincount(self.end, flow, size) - np.bincount(self.start, flow, size)

    def reached(self, sources: np.ndarray, forward: np.ndarray, backward: np.ndarray) -> np.ndarray:
        """The mask of nodes reached from `sources`, along `forward` links and against `backward` ones."""
        root = len(self.names)
        first = np.flatnonzero(sources)
        tails = np.concatenate([self.start[forward], self.end[backward], np.full(first.size, root)])
        heads = np.concatenate([self.end[forward], self.start[backward], first])
        order = np.argsort(tails)  # by rows, which is quicker than SciPy's own sorting
        rows = np.searchsorted(tails[order], np.arange(root + 2))
        arcs = csr_array((np.ones(tails.size), heads[order], rows), shape=(root + 1, root + 1))
        found = np.zeros(root + 1, dtype=bool)
        found[breadth_first_order(arcs, root, return_predecessors=False)] = True
        return found[:root]

    def list_nodes(self, mask: np.ndarray) -> str:
        return listed([self.names[index] for index in np.flatnonzero(mask)])
