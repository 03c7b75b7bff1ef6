"""The rows of a SWMM input file for each kind of element."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.io.swmm._text import InputText
from hydrocalc.network import Junction, Network, Node, Pipe, Reservoir, Schedule, Tank, Weir

_START = datetime(2000, 1, 1)
_STUB = 3  # diameters
_LEAST_SURFACE = 1.167  # m², which the engine gives to any smaller node unless it is told otherwise
_FULL_WIDTH = 0.39  # diameters: the water surface that the engine still counts in a full conduit
_MOST_FALSE_AREA = 0.25  # of a tank's own
_NO_CEILING = 1000.0  # m of depth, so that nothing floods by accident


@dataclass(frozen=True)
class Outlet:
    """A free discharge at a node: (depth over the invert, flow) points, scaled by `opening`."""

    node: str
    rating: tuple[tuple[float, float], ...]
    opening: Schedule


def _invert(node: Node) -> float:
    if node.elevation is None:
        raise InputError(f"node {node.name!r}: a SWMM model needs its elevation")
    return node.elevation


def _cuts(pipe: Pipe, conduit_length: float, tank_at_start: bool, tank_at_end: bool) -> np.ndarray:
    """Where the pipe is cut, as shares of its length.

    The engine adds half of a conduit's water surface to a tank's area even when the conduit is full,
    which makes water as the tank empties. So a tank is met by a stub.
    """
    cuts = np.linspace(0, 1, math.ceil(pipe.length / conduit_length) + 1)
    stub = _STUB * pipe.diameter / pipe.length
    if 3 * stub > cuts[1]:
        return cuts
    return np.sort(np.append(cuts, np.array([stub, 1 - stub])[[tank_at_start, tank_at_end]]))


class Writer:
    """Turns each element into its rows."""

    def __init__(
        self,
        network: Network,
        heads: Mapping[str, float],
        levels: Mapping[str, Schedule],
        warm_up: int,
        duration: int,
    ) -> None:
        self.network, self.heads, self.levels = network, heads, levels
        self.warm_up, self.duration = warm_up, duration
        self.text = InputText()
        self.nodes: dict[str, str] = {}
        self._false_area: dict[str, float] = defaultdict(float)  # what full conduits add to each node [m²]

    def options(self, time_step: float, report_step: int, head_tolerance: float, max_trials: int) -> None:
        start, end = (_START + timedelta(seconds=time) for time in (-self.warm_up, self.duration))
        interval = f"{report_step // 3600:02}:{report_step // 60 % 60:02}:{report_step % 60:02}"
        tanks = [node for node in self.network.nodes.values() if isinstance(node, Tank)]
        options: dict[str, str | float] = {
            "FLOW_UNITS": "CMS",
            "FLOW_ROUTING": "DYNWAVE",
            "LINK_OFFSETS": "ELEVATION",
            "START_DATE": f"{start:%m/%d/%Y}",
            "START_TIME": f"{start:%H:%M:%S}",
            "REPORT_START_DATE": f"{_START:%m/%d/%Y}",
            "REPORT_START_TIME": "00:00:00",
            "END_DATE": f"{end:%m/%d/%Y}",
            "END_TIME": f"{end:%H:%M:%S}",
            "REPORT_STEP": interval,
            "WET_STEP": interval,  # there is no rain, but the engine cuts its routing step to this one
            "DRY_STEP": interval,
            "ROUTING_STEP": time_step,
            "VARIABLE_STEP": 0,
            "INERTIAL_DAMPING": "PARTIAL",
            "NORMAL_FLOW_LIMITED": "BOTH",
            "SURCHARGE_METHOD": "EXTRAN",  # SLOT adds the slot to the flow area, and so understates losses
            "MIN_SURFAREA": min([_LEAST_SURFACE, *(area for tank in tanks for _, area in tank.areas)]),
            "MAX_TRIALS": max_trials,
            "HEAD_TOLERANCE": head_tolerance,
            "THREADS": 1,
        }
        for option in options.items():
            self.text.add("OPTIONS", *option)
        self.text.add("REPORT", "NODES", "ALL")
        self.text.add("REPORT", "LINKS", "ALL")

    def node(self, node: Junction | Tank, inflow: Schedule) -> None:
        word = self.nodes[node.name] = self.text.identifier(node.name)
        if isinstance(node, Tank):
            self._storage(word, node)
        else:
            self._junction(word, _invert(node), self._head(node))
        if any(inflow.values):
            self.text.add("INFLOWS", word, "FLOW", self._series(f"{word} inflow", inflow))

    def pipe(self, pipe: Pipe, conduit_length: float, flow: float) -> tuple[str, ...]:
        ends = self.network.nodes[pipe.start], self.network.nodes[pipe.end]
        cuts = _cuts(pipe, conduit_length, *(isinstance(end, Tank) for end in ends))
        inverts = np.interp(cuts, (0, 1), [_invert(end) for end in ends])
        heads = np.interp(cuts, (0, 1), [self._head(end) for end in ends])
        for end, share in zip(ends, np.diff(cuts)[[0, -1]], strict=True):
            self._false_area[end.name] += _FULL_WIDTH * pipe.diameter * pipe.length * share / 2
        count = len(cuts) - 1
        joints = [self.text.identifier(f"{pipe.name} j{index}") for index in range(1, count)]
        for joint, invert, head in zip(joints, inverts[1:-1], heads[1:-1], strict=True):
            self._junction(joint, invert, head)
        points = [self._end(ends[0], inverts[0]), *joints, self._end(ends[1], inverts[-1])]
        words = tuple(self.text.identifier(f"{pipe.name} c{index + 1}") for index in range(count))
        for word, share, nodes, levels in zip(
            words, np.diff(cuts), pairwise(points), pairwise(inverts), strict=True
        ):
            self.text.add("CONDUITS", word, *nodes, pipe.length * share, 1 / pipe.roughness, *levels, flow)
            self.text.add("XSECTIONS", word, "CIRCULAR", pipe.diameter, 0, 0, 0)
            if pipe.total_k or pipe.check_valve:
                self.text.add("LOSSES", word, 0, 0, pipe.total_k * share, "YES" if pipe.check_valve else "NO")
        return words

    def weir(self, weir: Weir) -> str:
        word = self.text.identifier(weir.name)
        ends = [self._end(self.network.nodes[name], weir.crest) for name in (weir.start, weir.end)]
        coefficient = weir.coefficient * math.sqrt(2 * self.network.gravity)
        self.text.add("WEIRS", word, *ends, "TRANSVERSE", weir.crest, coefficient)
        self.text.add("XSECTIONS", word, "RECT_OPEN", _NO_CEILING, weir.length, 0, 0)
        return word

    def outlet(self, outlet: Outlet) -> str:
        word, outfall = (self.text.identifier(f"{outlet.node} {part}") for part in ("outlet", "outfall"))
        sill = _invert(self.network.nodes[outlet.node])
        curve = self._curve(f"{word} rating", "RATING", outlet.rating)
        self.text.add("OUTFALLS", outfall, sill - 1, "FREE")
        self.text.add("OUTLETS", word, self.nodes[outlet.node], outfall, sill, "TABULAR/DEPTH", curve, "YES")
        self.text.add("CONTROLS", f"RULE {word}")
        self.text.add("CONTROLS", f"IF SIMULATION TIME >= {self.warm_up / 3600:.10g}")
        opening = self._series(f"{word} opening", outlet.opening)
        self.text.add("CONTROLS", f"THEN OUTLET {word} SETTING = TIMESERIES {opening}")
        self.text.add("CONTROLS", f"ELSE OUTLET {word} SETTING = 0")
        return word

    def doubt_narrow_tanks(self) -> None:
        """Warn of the tanks whose area the pipes written so far enlarge too much."""
        narrow = [
            name
            for name, node in self.network.nodes.items()
            if isinstance(node, Tank) and self._false_area[name] > _MOST_FALSE_AREA * node.areas[-1][1]
        ]
        if narrow:
            warn(
                "swmm.narrow_tank",
                "SWMM adds part of each pipe's width to a tank's area, "
                "so the level moves too slowly in: {tanks}",
                "SWMM somma all'area di una vasca parte della larghezza delle condotte che vi fanno capo: "
                "il livello calcolato varia più lentamente del vero in {tanks}.",
                tanks=narrow,
            )

    def _level(self, reservoir: Reservoir) -> Schedule:
        return self.levels.get(reservoir.name, Schedule((0.0,), (reservoir.level,)))

    def _head(self, node: Node) -> float:
        if isinstance(node, Reservoir):
            return self._level(node)(0.0)
        return self.heads[node.name] if node.name in self.heads else _invert(node)

    def _end(self, node: Node, sill: float) -> str:
        """The identifier of a link's end. An outfall takes one link, so a reservoir gets one for each."""
        if not isinstance(node, Reservoir):
            return self.nodes[node.name]
        word, level = self.text.identifier(node.name), self._level(node)
        self.nodes.setdefault(node.name, word)
        series = self._series(f"{word} level", level)
        self.text.add("OUTFALLS", word, min(sill, *level.values), "TIMESERIES", series)
        return word

    def _junction(self, word: str, invert: float, head: float) -> None:
        self.text.add("JUNCTIONS", word, invert, 0, max(head - invert, 0), _NO_CEILING, 0)

    def _storage(self, word: str, tank: Tank) -> None:
        if tank.throttle or _invert(tank) < tank.floor:
            raise InputError(
                f"tank {tank.name!r}: a SWMM model takes no throttle and no pipe below the floor"
            )
        if tank.overflow is not None and self._head(tank) > tank.overflow:
            raise InputError(f"tank {tank.name!r}: expected an initial level no higher than its overflow")
        height = _NO_CEILING if tank.overflow is None else tank.overflow - tank.floor
        steps = [(level - tank.floor, area) for level, area in tank.areas]
        tops = [*(depth for depth, _ in steps[1:]), steps[-1][0] + _NO_CEILING]
        points = [
            (at, area) for (depth, area), top in zip(steps, tops, strict=True) for at in (depth, top - 1e-4)
        ]
        curve = self._curve(f"{word} area", "STORAGE", points)
        self.text.add(
            "STORAGE", word, tank.floor, height, max(self._head(tank) - tank.floor, 0), "TABULAR", curve
        )

    def _curve(self, name: str, kind: str, points: Sequence[tuple[float, float]]) -> str:
        word = self.text.identifier(name)
        for index, point in enumerate(points):
            self.text.add("CURVES", word, "" if index else kind, *point)
        return word

    def _series(self, name: str, schedule: Schedule) -> str:
        """A series that spans the whole run, since the engine reads zero outside one."""
        word, last = self.text.identifier(name), self.duration + 60
        for time in sorted({-self.warm_up, 0, *(time for time in schedule.times if 0 < time < last), last}):
            self.text.add("TIMESERIES", word, (self.warm_up + time) / 3600, schedule(max(time, 0)))
        return word
