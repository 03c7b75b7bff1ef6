"""Which links are held at a limit: shut check valves and pumps, regulating valves, dry weirs."""

import numpy as np

from hydrocalc.solvers.steady._graph import Graph
from hydrocalc.solvers.steady._laws import Laws

FLOW_TOLERANCE = 1e-10  # m³/s
HEAD_TOLERANCE = 1e-9  # m
WET_CREST = 1e-7  # m over the crest, below which a weir at rest counts as dry


class Limits:
    """A `held` link keeps its flow whatever the heads. A `floating` node has no fixed level but across one."""

    def __init__(self, graph: Graph, laws: Laws, connected: np.ndarray) -> None:
        self._graph, self._laws, self._connected = graph, laws, connected
        self.held = np.zeros(len(graph.links), dtype=bool)
        self.floating = np.zeros(connected.size, dtype=bool)
        self._lowest = np.where(laws.one_way, 0.0, -np.inf)

    def violated(self, flow: np.ndarray, excess: np.ndarray) -> np.ndarray:
        """Valves and pumps that run past their limit, or that are held though the heads would free them."""
        past = (flow < self._lowest - FLOW_TOLERANCE) | (flow > self._laws.setting + FLOW_TOLERANCE)
        pushed = np.where(self._laws.one_way, excess, -excess) > HEAD_TOLERANCE
        wrong = np.where(self.held, pushed, past)
        wrong[self._laws.weirs_at] = False
        return np.flatnonzero(wrong)

    def switch(self, links: np.ndarray, flow: np.ndarray) -> None:
        """Hold these links at their limit if they were free, and free them if they were held."""
        self.held[links] = ~self.held[links]
        flow[links] = np.clip(flow[links], self._lowest[links], self._laws.setting[links])
        self._find_floating()

    def follow_weirs(self, flow: np.ndarray, previous: np.ndarray, head: np.ndarray) -> None:
        """Restart from the levels each weir whose flow has turned round or whose crest has become wet."""
        at, weirs = self._laws.weirs_at, self._laws.weirs
        start, end = head[self._graph.start[at]], head[self._graph.end[at]]
        wet = np.maximum(start, end) > weirs.crest + WET_CREST
        source = np.where(flow[at] > 0, start, end)
        turned = (flow[at] * previous[at] <= 0) & (source <= weirs.crest + WET_CREST)
        restart = np.where(self.held[at], wet, turned)
        if restart.any():
            most = self._laws.typical_flow[at]
            flow[at[restart]] = np.where(wet, np.clip(weirs.flow(start, end), -most, most), 0.0)[restart]
            self.held[at[restart]] = ~wet[restart]
            self._find_floating()

    def anchor(self, excess: np.ndarray) -> np.ndarray:
        """The valve or pump, if any, to free so that a floating stretch takes the level of what feeds it."""
        start, end = self.floating[self._graph.start], self.floating[self._graph.end]
        regulating = np.isfinite(self._laws.setting)
        for side in (self._laws.one_way & end & ~start, regulating & (start != end)):
            if (links := np.flatnonzero(side)).size:
                break
        return links[np.argsort(np.abs(excess[links]))[:1]]

    def _find_floating(self) -> None:
        free = ~self.held
        self.floating = self._connected & ~self._graph.reached(self._graph.fixed, free, free)
