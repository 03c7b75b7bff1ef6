"""Which links are held at a limit: shut check valves and pumps, regulating valves, dry weirs."""

import numpy as np

from hydrocalc.solvers.steady._graph import Graph
from hydrocalc.solvers.steady._laws import Laws

FLOW_TOLERANCE = 1e-10  # m³/s
HEAD_TOLERANCE = 1e-9  # m
WET_CREST = 1e-7  # m over the crest, below which a weir at rest counts as dry
_FAR_HEAD = 1e4  # m


class Limits:
    """A `held` link keeps its flow whatever the heads. Only held links lead to a `floating` node."""

    def __init__(self, graph: Graph, laws: Laws, connected: np.ndarray) -> None:
        self._graph, self._laws, self._connected = graph, laws, connected
        self.held = np.zeros(len(graph.links), dtype=bool)
        self.floating = np.zeros(connected.size, dtype=bool)
        self._lowest = np.where(laws.one_way, 0.0, -np.inf)
        self._in_use = connected[graph.start]

    def violated(self, flow: np.ndarray, head: np.ndarray, excess: np.ndarray) -> np.ndarray:
        """The links that run past their limit, or that are held though the heads would free them."""
        past = (flow < self._lowest - FLOW_TOLERANCE) | (flow > self._laws.setting + FLOW_TOLERANCE)
        at = self._laws.reducers_at  # with nothing upstream, one would strain for ever against a higher head
        past[at] |= (flow[at] <= FLOW_TOLERANCE) & (excess[at] < -HEAD_TOLERANCE)
        pushed = np.where(self._laws.one_way, excess, -excess) > HEAD_TOLERANCE
        pushed[self._laws.weirs_at] = np.logical_or(*self.wet_sides(head))
        return np.flatnonzero(np.where(self.held, pushed, past) & self._in_use)

    def wet_sides(self, head: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Whether the level is over the crest at each weir's start, and at its end."""
        at, level = self._laws.weirs_at, self._laws.weirs.crest + WET_CREST
        return head[self._graph.start[at]] > level, head[self._graph.end[at]] > level

    def switch(self, links: np.ndarray, flow: np.ndarray, head: np.ndarray) -> None:
        """Hold these links at their limit if they were free, and free them if they were held."""
        self.held[links] = ~self.held[links]
        flow[links] = np.clip(flow[links], self._lowest[links], self._laws.setting[links])
        flow[self.held & self._laws.one_way] = 0.0
        free = ~self.held
        self.floating = self._connected & ~self._graph.reached(self._graph.fixed, free, free)
        # Nothing would bring back a floating head that a wild step threw far enough to lose its digits.
        head[self.floating] = np.clip(head[self.floating], -_FAR_HEAD, _FAR_HEAD)

    def keep_fed(self, flow: np.ndarray, head: np.ndarray, excess: np.ndarray) -> None:
        """Where every way into a zone is held, free the one that its falling head would open first.

        Left to the steps, that head would creep down if the zone draws a trickle, and run away if a
        reducing valve draws on it.
        """
        graph, laws = self._graph, self._laws
        while (self.held & laws.one_way).any():
            backward = ~self.held
            backward[laws.reducers_at] = False
            fed = graph.reached(graph.fixed | (graph.demand < 0), ~self.held | (flow > 0), backward)
            inlets = np.flatnonzero(self.held & laws.one_way & fed[graph.start] & ~fed[graph.end])
            if not inlets.size:
                return
            self.switch(inlets[[excess[inlets].argmax()]], flow, head)

    def hold_dry_weirs(self, flow: np.ndarray, previous: np.ndarray, head: np.ndarray) -> None:
        """Stop each weir that is at rest under its crest, or has just turned to draw from a side that is."""
        at = self._laws.weirs_at
        start, end = self.wet_sides(head)
        at_rest = np.abs(flow[at]) <= FLOW_TOLERANCE
        wet_source = np.where(at_rest, start | end, np.where(flow[at] > 0, start, end))
        dry = at[(at_rest | (flow[at] * previous[at] <= 0)) & ~wet_source & ~self.held[at]]
        if dry.size:
            flow[dry] = 0.0
            self.switch(dry, flow, head)

    def anchor(self, excess: np.ndarray) -> np.ndarray:
        """The valve or pump, if any, to free so that a floating stretch takes the level of what feeds it."""
        start, end = self.floating[self._graph.start], self.floating[self._graph.end]
        links = np.flatnonzero(self._laws.one_way & end & ~start)
        if not links.size:
            links = np.flatnonzero(np.isfinite(self._laws.setting) & (start != end))
        return links[np.argsort(np.abs(excess[links]))[:1]]
