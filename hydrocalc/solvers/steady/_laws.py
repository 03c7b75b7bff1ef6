"""The head that each kind of link loses at a flow, and the range that its flow must keep."""

from dataclasses import dataclass

import numpy as np

from hydrocalc.formulas._weir_kernels import upstream_head
from hydrocalc.network import FlowControlValve, Link, Pipe, Pump, Valve, Weir
from hydrocalc.network._pump_curve import PumpCurve
from hydrocalc.solvers._losses import PipeLosses

_LEAST_TAILWATER_EFFECT = 1e-7  # m³/s per m; lets a level that nothing else fixes rise to drown the weir
_LEAST_WEIR_LOAD = 1e-12  # m^1.5; the slope of a free weir's law is infinite at rest


@dataclass
class Linearised:
    """Each link's equation: excess + by_start dH₁ - by_end dH₂ = slope dQ.

    `excess` is the head across the link less the loss that its flow causes.
    """

    excess: np.ndarray
    slope: np.ndarray
    by_start: np.ndarray
    by_end: np.ndarray


class Weirs:
    """Weirs are written as upstream level for a flow and a tailwater, which is smooth at equal levels."""

    def __init__(self, weirs: list[Weir], gravity: float) -> None:
        self.crest = np.array([weir.crest for weir in weirs], dtype=float)
        self.capacity = np.array([weir.coefficient * weir.length for weir in weirs]) * np.sqrt(2 * gravity)

    def linearise(self, flow: np.ndarray, start: np.ndarray, end: np.ndarray) -> Linearised:
        load = np.maximum(np.abs(flow) / self.capacity, _LEAST_WEIR_LOAD)
        forward = np.where(load > _LEAST_WEIR_LOAD, flow > 0, start >= end)
        upstream = np.where(forward, start, end) - self.crest
        tailwater = np.where(forward, end, start) - self.crest
        head, by_load, by_tailwater = upstream_head(load, tailwater)
        slope = by_load / self.capacity
        by_tailwater = np.maximum(by_tailwater, np.minimum(_LEAST_TAILWATER_EFFECT * slope, 1))
        return Linearised(
            np.where(forward, upstream - head, head - upstream),
            slope,
            np.where(forward, 1.0, by_tailwater),
            np.where(forward, by_tailwater, 1.0),
        )


class Laws:
    """The laws of a list of links. `*_at` are the positions of each kind in that list."""

    def __init__(self, links: list[Link], viscosity: float, gravity: float) -> None:
        pipes = {at: link for at, link in enumerate(links) if isinstance(link, Pipe)}
        others = [(at, link) for at, link in enumerate(links) if at not in pipes]
        valves = {at: link for at, link in others if isinstance(link, Valve | FlowControlValve)}
        weirs = {at: link for at, link in others if isinstance(link, Weir)}
        self.pipes_at, self.valves_at, self.weirs_at = (
            np.fromiter(kind, dtype=np.intp) for kind in (pipes, valves, weirs)
        )
        self.pipes = PipeLosses(list(pipes.values()), viscosity, gravity)
        self.weirs = Weirs(list(weirs.values()), gravity)
        self.pumps = {at: PumpCurve(link.curve) for at, link in others if isinstance(link, Pump)}
        valve_area = np.array([np.pi * valve.diameter**2 / 4 for valve in valves.values()])
        self._valve_resistance = [valve.k for valve in valves.values()] / (2 * gravity * valve_area**2)

        self.one_way = np.array([getattr(link, "check_valve", False) for link in links], dtype=bool)
        self.one_way[list(self.pumps)] = True
        self.setting = np.full(len(links), np.inf)
        for at, valve in valves.items():
            if isinstance(valve, FlowControlValve):
                self.setting[at] = valve.flow

        # 1 m/s in pipes and valves, 0.2 m over a weir, the middle of a pump's curve
        self.typical_flow = np.empty(len(links))
        self.typical_flow[self.pipes_at] = self.pipes.area
        self.typical_flow[self.valves_at] = valve_area
        self.typical_flow[self.weirs_at] = self.weirs.capacity * 0.2**1.5
        for at, curve in self.pumps.items():
            self.typical_flow[at] = (curve.flows[0] + curve.flows[-1]) / 2

    def linearise(self, flow: np.ndarray, start: np.ndarray, end: np.ndarray) -> Linearised:
        """The equations at these flows, and these heads at the links' two ends."""
        loss, slope = np.zeros((2, flow.size))
        loss[self.pipes_at], slope[self.pipes_at] = self.pipes(flow[self.pipes_at])
        secant = self._valve_resistance * np.abs(flow[self.valves_at])
        loss[self.valves_at], slope[self.valves_at] = secant * flow[self.valves_at], 2 * secant
        for index, curve in self.pumps.items():
            gain, gain_slope = curve(flow[index])
            loss[index], slope[index] = -gain, -gain_slope
        links = Linearised(start - end - loss, slope, np.ones(flow.size), np.ones(flow.size))
        if (at := self.weirs_at).size:
            weirs = self.weirs.linearise(flow[at], start[at], end[at])
            links.excess[at], links.slope[at] = weirs.excess, weirs.slope
            links.by_start[at], links.by_end[at] = weirs.by_start, weirs.by_end
        return links
