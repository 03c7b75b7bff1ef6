"""The head that each kind of link loses at a flow, and the range that its flow must keep."""

from dataclasses import dataclass

import numpy as np

from hydrocalc.formulas._weir_kernels import upstream_head
from hydrocalc.network import FlowControlValve, Link, Pipe, PressureReducingValve, Pump, Valve, Weir
from hydrocalc.network._pump_curve import PumpCurve
from hydrocalc.solvers._losses import PipeLosses

# m³/s per m. The head below a free weir or above a regulating valve has no effect on the flow. The steps
# give it this much, so that a head which nothing else fixes can move until it does have one.
_LEAST_EFFECT = 1e-7
LEAST_SLOPE = 1e-6  # m per m³/s; shapes the steps of links with no loss
_TYPICAL_NAPPE = 0.2  # m over a weir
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
        # At rest under water the law is flat, so the step is bounded by the free flow at the higher level.
        longest_step = self.capacity * np.maximum(np.maximum(upstream, head), _TYPICAL_NAPPE) ** 1.5
        slope = np.maximum(by_load / self.capacity, np.abs(upstream - head) / longest_step)
        by_tailwater = np.maximum(by_tailwater, np.minimum(_LEAST_EFFECT * slope, 1))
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
        reducers = {at: link for at, link in others if isinstance(link, PressureReducingValve)}
        valves = {at: link for at, link in others if isinstance(link, Valve | FlowControlValve)} | reducers
        weirs = {at: link for at, link in others if isinstance(link, Weir)}
        self.pipes_at, self.valves_at, self.reducers_at, self.weirs_at = (
            np.fromiter(kind, dtype=np.intp) for kind in (pipes, valves, reducers, weirs)
        )
        self._reduced_head = np.array([valve.head for valve in reducers.values()], dtype=float)
        self.pipes = PipeLosses(list(pipes.values()), viscosity, gravity)
        self.weirs = Weirs(list(weirs.values()), gravity)
        self.pumps = {at: PumpCurve(link.curve) for at, link in others if isinstance(link, Pump)}
        valve_area = np.array([np.pi * valve.diameter**2 / 4 for valve in valves.values()])
        self._valve_resistance = [valve.k for valve in valves.values()] / (2 * gravity * valve_area**2)

        self.one_way = np.array([getattr(link, "check_valve", False) for link in links], dtype=bool)
        self.one_way[[*self.pumps, *reducers]] = True
        self.setting = np.full(len(links), np.inf)
        for at, valve in valves.items():
            if isinstance(valve, FlowControlValve):
                self.setting[at] = valve.flow

        # 1 m/s in pipes and valves, the middle of a pump's curve
        self.typical_flow = np.empty(len(links))
        self.typical_flow[self.pipes_at] = self.pipes.area
        self.typical_flow[self.valves_at] = valve_area
        self.typical_flow[self.weirs_at] = self.weirs.capacity * _TYPICAL_NAPPE**1.5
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

    def regulate(self, links: Linearised, flow: np.ndarray, end: np.ndarray) -> np.ndarray:
        """Give its set head as the law of each pressure-reducing valve that would pass more; return those.

        The slope is an aid that vanishes with the error. It bounds the step
        where the valve has no hold on the head at its end.
        """
        shortfall = self._reduced_head - end[self.reducers_at]
        regulating = shortfall < links.excess[self.reducers_at]
        at = self.reducers_at[regulating]
        links.excess[at] = shortfall[regulating]
        longest_step = 10 * self.typical_flow[at] + np.abs(flow[at])
        links.slope[at] = np.maximum(np.abs(links.excess[at]) / longest_step, LEAST_SLOPE)
        links.by_start[at] = _LEAST_EFFECT * links.slope[at]
        return at
