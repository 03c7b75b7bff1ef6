"""Newton's iteration on all flows and heads, with the changes of status woven in."""

from contextlib import suppress

import numpy as np

from hydrocalc.errors import SolverError
from hydrocalc.network._checks import listed
from hydrocalc.solvers.steady._graph import Graph
from hydrocalc.solvers.steady._laws import LEAST_SLOPE, Laws, Linearised
from hydrocalc.solvers.steady._limits import FLOW_TOLERANCE, HEAD_TOLERANCE, Limits
from hydrocalc.solvers.steady._matrix import HeadMatrix

_MOST_ITERATIONS = 300
_EAGER_ITERATIONS = 8  # statuses follow every step at first; later they wait for the flows to settle
_CAUTIOUS_ITERATIONS = 40  # from here, to break cycles, one status changes at a time and long steps are cut
_LONG_STEP = 0.5  # m
_DAMPING = 0.4
_ROUND_OFF = 1e-14
_RUNAWAY = 1e100  # m or m³/s: its square would soon overflow

# This shapes the steps only. The residuals, and so the solution, are those of the true laws.
_LEAK = 1e-6  # m³/s per m, across the held links around a floating stretch


class Newton:
    """Holds the iterate. Nodes that are not `connected` to a fixed level stay out of the equations."""

    def __init__(self, graph: Graph, laws: Laws, connected: np.ndarray) -> None:
        self._graph, self._laws = graph, laws
        self._unknown = connected & ~graph.fixed
        self._idle = ~connected[graph.start]
        self._matrix = HeadMatrix(graph, self._unknown)
        self.limits = Limits(graph, laws, connected)
        self.head = np.where(graph.fixed, graph.level, np.nanmax(graph.level))
        self.flow = np.zeros(len(graph.links))
        self.regulating = np.empty(0, dtype=np.intp)  # the pressure-reducing valves at their set head
        self.iterations = 0
        self.mass_residual = self.energy_residual = np.inf  # the largest, once converged

    @np.errstate(all="ignore")  # a runaway fails the tests of balance, and ends in an error
    def run(self, *, from_dry_weirs: bool = False) -> None:
        """Iterate until mass and energy balance and every status agrees with them."""
        with suppress(RuntimeError):  # a singular matrix, or a step without bounds: some head has run away
            if self._converge(from_dry_weirs):
                return
        raise self._failure()

    def _converge(self, from_dry_weirs: bool) -> bool:
        self._step(self._secants())
        if from_dry_weirs:
            self.limits.hold_dry_weirs(self.flow, np.zeros(self.flow.size), self.head)
        last_switch = 0
        while self.iterations < _MOST_ITERATIONS:
            links = self._linearise()
            mass, energy = self._residuals(links)
            balanced = mass.max() <= FLOW_TOLERANCE and (energy <= self._head_tolerance()).all()
            wrong = self.limits.violated(self.flow, self.head, links.excess)
            if balanced and not wrong.size:
                wrong = self.limits.anchor(links.excess)
                if not wrong.size:
                    self.mass_residual, self.energy_residual = float(mass.max()), float(energy.max(initial=0))
                    return True
            patience = 0 if self.iterations <= _EAGER_ITERATIONS else _EAGER_ITERATIONS
            if wrong.size and (balanced or self.iterations - last_switch > patience):
                chosen = wrong if self.iterations < _CAUTIOUS_ITERATIONS else wrong[:1]
                self.limits.switch(chosen, self.flow, self.head)
                self.limits.keep_fed(self.flow, self.head, links.excess)
                links, last_switch = self._linearise(), self.iterations
            previous = self.flow
            self._step(links)
            self.limits.hold_dry_weirs(self.flow, previous, self.head)
        return False

    def _residuals(self, links: Linearised) -> tuple[np.ndarray, np.ndarray]:
        """The flow unaccounted for at each node [m³/s], and the head unaccounted for in each link [m]."""
        mass = np.abs(self._graph.inflow(self.flow) - self._graph.demand) * self._unknown
        return mass, np.abs(links.excess) * ~(self.limits.held | self._idle)

    def _head_tolerance(self) -> np.ndarray:
        """For each link. A hopelessly small pipe needs heads so large that round-off sets it."""
        largest = np.maximum(np.abs(self.head[self._graph.start]), np.abs(self.head[self._graph.end]))
        return np.maximum(HEAD_TOLERANCE, _ROUND_OFF * largest)

    def _linearise(self) -> Linearised:
        start, end = self.head[self._graph.start], self.head[self._graph.end]
        links = self._laws.linearise(self.flow, start, end)
        if self._laws.reducers_at.size:
            self.regulating = self._laws.regulate(links, self.flow, end)
        return links

    def _secants(self) -> Linearised:
        """A linear network to start from. Unlike guessed flows, it sets nothing circling in a still loop."""
        typical = self._laws.typical_flow
        start, end = self.head[self._graph.start], self.head[self._graph.end]
        links, at_rest = self._laws.linearise(typical, start, end), start - end
        for at, curve in self._laws.pumps.items():
            at_rest[at] += curve(0.0)[0]
        slope = (at_rest - links.excess) / typical
        slope[self._laws.weirs_at] = 0.2 / typical[self._laws.weirs_at]
        return Linearised(at_rest, slope, np.ones(slope.size), np.ones(slope.size))

    def _step(self, links: Linearised) -> None:
        graph, floating = self._graph, self.limits.floating
        conductance = ~(self.limits.held | self._idle) / np.maximum(links.slope, LEAST_SLOPE)
        by_start, by_end = conductance * links.by_start, conductance * links.by_end
        leak = _LEAK * (self.limits.held & (floating[graph.start] | floating[graph.end]))
        flow = self.flow + conductance * links.excess
        change = self._matrix.solve(by_start + leak, by_end + leak, graph.inflow(flow) - graph.demand)
        flow += by_start * change[graph.start] - by_end * change[graph.end]
        if not (np.abs(np.concatenate([change, flow])) < _RUNAWAY).all():
            raise RuntimeError("the step is dropped, so that the last iterate can name the place")
        if self.iterations >= _CAUTIOUS_ITERATIONS and np.abs(change).max() > _LONG_STEP:
            flow, change = self.flow + _DAMPING * (flow - self.flow), _DAMPING * change
        self.flow, self.head = flow, self.head + change
        self.iterations += 1

    def _failure(self) -> SolverError:
        graph, floating = self._graph, self.limits.floating
        mass, energy = self._residuals(self._linearise())
        if (stranded := floating & (mass > FLOW_TOLERANCE)).any():
            return self._bottleneck(graph.reached(stranded, ~self.limits.held, ~self.limits.held))
        worst = int(energy.argmax())
        return SolverError(
            f"no steady state after {self.iterations} iterations: link {graph.links[worst].name!r} "
            f"is out of balance by {energy[worst]:.3g} m"
        )

    def _bottleneck(self, zone: np.ndarray) -> SolverError:
        """The error for a zone whose flow the links that are held around it cannot carry."""
        graph = self._graph
        border = np.flatnonzero(zone[graph.start] != zone[graph.end])
        links = listed([graph.links[at].name for at in border])
        if not graph.demand[zone].any():
            return SolverError(f"no steady state: the flow at {graph.list_nodes(zone)} cannot pass {links}")
        asked, passed = graph.demand[zone].sum(), graph.inflow(self.flow)[zone].sum()
        return SolverError(
            f"no steady state: the flow at {graph.list_nodes(zone & (graph.demand != 0))} cannot pass {links}: "
            f"{1000 * abs(asked):.4g} l/s against the {1000 * abs(passed):.4g} l/s allowed"
        )
