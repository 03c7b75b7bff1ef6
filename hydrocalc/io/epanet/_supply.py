"""What can physically happen in an EPANET model: which nodes water reaches, and what the tanks allow."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hydrocalc.io.epanet._layout import Layout, label_zones
from hydrocalc.io.epanet._snapshot import STILL, Snapshot, Status

_AT_LIMIT = 1e-6  # m from a tank's lowest or highest level
_NEARLY_EMPTY = 0.1  # m
_ABSURD_DROP = 1000.0  # m
_HEAD_TOLERANCE = 0.01  # m
_WITHIN_SETTING = 1 - 1e-5  # so that a valve that passes all it can stands open
_BALANCE = 1e-4  # m³/s, plus as much again for each m³/s that the network carries


class Shortage(NamedTuple):
    """`zones` labels what is cut off, with -1 elsewhere. `share` is the part of each node's demand that can
    be met, or None if all can. `bottlenecks` are the valves that are asked for too much."""

    zones: np.ndarray
    share: np.ndarray | None
    bottlenecks: np.ndarray


class Supply:
    """Examines EPANET's answers against the layout."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        nodes, kind = layout.nodes, layout.links.kind.to_numpy()
        self._junctions = int((~layout.fixed).sum())  # they come first
        self._start, self._end = layout.ends
        self._elevation = nodes.elevation.to_numpy()
        self._tanks = np.flatnonzero(nodes.kind == "tank")
        self._floor = self._elevation + nodes.min_level.to_numpy() + _AT_LIMIT  # NaN but for tanks
        self._nearly_empty = self._floor + _NEARLY_EMPTY
        self._brim = np.where(
            nodes.overflows, np.nan, self._elevation + nodes.max_level.to_numpy() - _AT_LIMIT
        )
        self._at_tanks = np.flatnonzero(np.isin(layout.ends, self._tanks).any(axis=0))
        self._is_pump, self._is_reducer = kind == "pump", kind == "PRV"
        self._power_pumps = np.flatnonzero(self._is_pump & ~layout.links.index.isin(layout.pump_curves))
        self._check_valve = layout.links.check_valve.to_numpy()
        self._is_regulator, self._sustainers = kind == "FCV", np.flatnonzero(kind == "PSV")
        self._limiters = np.flatnonzero(self._is_regulator | (kind == "PSV"))
        self._never_shut = (kind == "pipe") & ~self._check_valve & ~layout.links.index.isin(layout.controlled)
        self._merge()

    def against_tanks(self, state: Snapshot) -> np.ndarray:
        """The links that draw on an empty tank or feed a full one. A pump need only be trying to."""
        empty, full = state.head <= self._floor, state.head >= self._brim
        if not (empty | full).any():
            return self._at_tanks[:0]
        links = self._at_tanks
        start, end, flow = self._start[links], self._end[links], state.flow[links]
        trying = self._is_pump[links] & (state.status[links] != Status.SHUT)
        forward = ((flow > STILL) | trying) & (empty[start] | full[end])
        return links[forward | ((flow < -STILL) & (empty[end] | full[start]))]

    def stalled(self, state: Snapshot) -> np.ndarray:
        """The pumps of constant power that are on and deliver nothing, though they have water and an outlet.

        Such a pump lifts to any head. But once an iteration shuts the valve after it, EPANET stops it for good.
        """
        if (pumps := self._power_pumps).size:
            pumps = pumps[(state.status[pumps] != Status.SHUT) & (state.flow[pumps] <= STILL)]
        if not pumps.size:
            return pumps
        passing = state.status > Status.SHUT
        passing[pumps] = False
        zones = self.zones(passing)
        is_under_setting = (
            state.head[self._end] < self._elevation[self._end] + state.setting - _HEAD_TOLERANCE
        )
        would_open = self._check_valve | (self._is_reducer & (state.setting > 0) & is_under_setting)
        would_open[self._sustainers] = state.setting[self._sustainers] > 0
        outlets = [-1, *zones[self._start[would_open & ~passing]], *zones[state.demand > 0]]
        return pumps[(zones[self._start[pumps]] < 0) & np.isin(zones[self._end[pumps]], outlets)]

    def runs_dry_at_once(self, state: Snapshot, volume_left: Callable[[int], float]) -> bool:
        """Whether a tank holds less than a second of its outflow."""
        (low,) = (state.head < self._nearly_empty).nonzero()
        return any(
            state.outflow[tank] < -STILL and 0 < volume_left(tank) < -state.outflow[tank]
            for tank in low.tolist()
        )

    def shortage(self, state: Snapshot) -> Shortage:
        """The zones behind shut links, or behind valves that cannot pass what is asked."""
        overrun = self._beyond_setting(state)
        passing = (state.status > Status.SHUT) | (state.flow != 0)  # a pump may be short of head, yet open
        passing[overrun] = False
        labels = self.zones(passing)
        short = (labels >= 0) & (state.demand != 0)
        if not short.any():
            return Shortage(labels, None, overrun)
        share = np.ones(labels.size)
        limits = np.where(self._is_regulator, state.setting, state.flow)[overrun]
        for zone in np.unique(labels[short]):
            inside = labels == zone
            inward = inside[self._end[overrun]].astype(int) - inside[self._start[overrun]]
            allowed, asked = inward @ limits, state.demand[inside].sum()
            share[inside] = np.clip(_WITHIN_SETTING * allowed / asked, 0, 1) if asked else 0
        return Shortage(labels, share, overrun)

    def still_heads(self, state: Snapshot, shortage: Shortage) -> tuple[np.ndarray, np.ndarray]:
        """The heads, and where they are known.

        Behind a check valve or a reducing valve that has shut for want of any draw, EPANET's head drifts
        with the seepage. It is the head that the valve would let through.
        """
        labels, head = shortage.zones, state.head
        reached = labels < 0
        if reached.all():
            return head, reached
        drawing_zones = labels[:0] if shortage.share is None else labels[shortage.share < 1]
        head, still = head.copy(), ~np.isin(labels, drawing_zones)
        reducing = self._is_reducer & (state.setting > 0)
        inlets = np.flatnonzero((self._check_valve | reducing) & (state.status == Status.SHUT))
        ceiling = np.where(reducing, self._elevation[self._end] + state.setting, np.inf)
        while (links := inlets[reached[self._start[inlets]] & (still & ~reached)[self._end[inlets]]]).size:
            offered = np.minimum(head[self._start[links]], ceiling[links])
            entry = self._end[links[offered.argmax()]]
            inside = labels == labels[entry]
            level = inside & (np.abs(head - head[entry]) < 0.01)  # not past a pump or another reducing valve
            head[level], reached = offered.max(), reached | inside
        return head, reached

    def balances(self, state: Snapshot) -> bool:
        """Whether the flows in the open links meet every junction's outflow, with every valve within its setting."""
        size = state.head.size
        inflow = np.bincount(self._end, state.flow, size) - np.bincount(self._start, state.flow, size)
        error = np.abs(inflow - state.outflow)[: self._junctions].max(initial=0)
        tolerance = _BALANCE * (1 + np.abs(state.outflow).sum() / 2)
        return bool(error <= tolerance) and not self._beyond_setting(state).size

    def forced_open(self, state: Snapshot) -> np.ndarray:
        """The sustaining valves that EPANET opens below their setting, because a zone has no other supply."""
        if not (valves := self._sustainers).size:
            return valves
        start = self._start[valves]
        under = state.head[start] - self._elevation[start] < state.setting[valves] - _HEAD_TOLERANCE
        return valves[under & (state.flow[valves] > STILL)]

    def _beyond_setting(self, state: Snapshot) -> np.ndarray:
        """The valves that are forced open, or hold their setting while the rest comes at an absurd head."""
        if not (valves := self._limiters).size:
            return valves
        drop = state.head[self._start[valves]] - state.head[self._end[valves]]
        overrun = valves[(state.status[valves] == Status.REGULATING) & (drop > _ABSURD_DROP)]
        return np.concatenate([overrun, self.forced_open(state)])

    def zones(self, passing: np.ndarray) -> np.ndarray:
        """`Layout.zones`, on a far smaller graph in which the links that have never shut are merged."""
        if (self._never_shut & ~passing).any():
            self._never_shut &= passing
            self._merge()
        joining = self._between[passing[self._between]]
        if (key := joining.tobytes()) not in self._known_zones:
            ends = self._groups[self._layout.ends[:, joining]]
            self._known_zones[key] = label_zones(ends, np.arange(self._groups.max() + 1) == 0)
        return self._known_zones[key][self._groups]

    def _merge(self) -> None:
        """Give each node a group, of which the first holds the fixed levels, and find the links between groups."""
        self._groups = np.unique(self._layout.zones(self._never_shut), return_inverse=True)[1]
        self._between = np.flatnonzero(self._groups[self._start] != self._groups[self._end])
        self._known_zones: dict[bytes, np.ndarray] = {}
