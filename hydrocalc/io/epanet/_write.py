"""A network as an EPANET input file, in litres a second and metres."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Protocol

from hydrocalc.errors import InputError
from hydrocalc.formulas.friction import mean_velocity, reynolds, swamee_jain
from hydrocalc.io.epanet._notes import Note, as_notes
from hydrocalc.io.epanet._units import EPANET_GRAVITY, EPANET_VISCOSITY, strickler_times_manning
from hydrocalc.network import (
    FlowControlValve,
    Link,
    Network,
    Node,
    Pipe,
    PressureReducingValve,
    Pump,
    Reservoir,
    Tank,
    Valve,
    Weir,
)
from hydrocalc.network._friction_laws import flow_exponent, unit_factor

_ControlValve = FlowControlValve | PressureReducingValve

_LONGEST_NAME = 31  # bytes
_STUB_LENGTH = 1e-3  # m
_LEAST_ROUGHNESS = 1e-9  # m; EPANET refuses zero
_WEIR_DIAMETER = 1.0  # m, of the valve that stands for a weir
_FORMULAS = {"hazen_williams": "H-W", "strickler": "C-M"}
_STUB_ROUGHNESS = {"H-W": 150.0, "C-M": 0.01, "D-W": _LEAST_ROUGHNESS * 1000}
_COLUMNS = {
    "JUNCTIONS": "ID Elevation Demand",
    "RESERVOIRS": "ID Head",
    "PIPES": "ID Node1 Node2 Length Diameter Roughness MinorLoss Status",
    "PUMPS": "ID Node1 Node2 Parameters",
    "VALVES": "ID Node1 Node2 Diameter Type Setting MinorLoss",
    "STATUS": "ID Status",
    "CURVES": "ID Flow Head",
    "COORDINATES": "Node X Y",
    "OPTIONS": "Option Value",
}


class Solution(Protocol):
    """What the writer needs of a steady state."""

    @property
    def head(self) -> Mapping[str, float]: ...
    @property
    def flow(self) -> Mapping[str, float]: ...


@dataclass(frozen=True)
class InpFile:
    """The `text` of a file, whose opening comments repeat the `approximations`.

    `node_ids` and `link_ids` give each element's name in the file.
    """

    text: str
    approximations: tuple[Note, ...]
    node_ids: Mapping[str, str]
    link_ids: Mapping[str, str]


def to_inp(
    network: Network,
    *,
    state: Solution | None = None,
    title: str = "",
    coordinates: Mapping[str, tuple[float, float]] | None = None,
) -> InpFile:
    """The network as EPANET can hold it.

    `state` is its steady state. Weirs need it, and pipes whose law EPANET lacks are matched at its flows.
    """
    writer = _Writer(network, state)
    for name in writer.node_ids:
        writer.node(network.nodes[name], (coordinates or {}).get(name))
    for link in network.links.values():
        writer.link(link)
    return writer.file(title)


def _elevation(node: Node) -> float:
    if node.elevation is not None:
        return node.elevation
    return node.level if isinstance(node, Reservoir) else 0.0


class _Names:
    """Hands out names that EPANET accepts, each once."""

    def __init__(self, names: Iterable[str]) -> None:
        names = list(names)
        self._taken = {name for name in names if self._legal(name) == name}
        kept = set(self._taken)
        self.ids = {name: name if name in kept else self.new(name) for name in names}

    def new(self, wanted: str) -> str:
        name, count = self._legal(wanted), 1
        while name in self._taken:
            count += 1
            name = self._legal(wanted, f"_{count}")
        self._taken.add(name)
        return name

    @staticmethod
    def _legal(name: str, suffix: str = "") -> str:
        plain = re.sub(r'[\s;"\x00-\x1f]|^\[', "_", name)
        return plain.encode()[: _LONGEST_NAME - len(suffix)].decode(errors="ignore") + suffix


class _Writer:
    def __init__(self, network: Network, state: Solution | None) -> None:
        self._network, self._state = network, state
        self._rows: dict[str, list[str]] = defaultdict(list)
        self._notes: dict[str, list[str]] = defaultdict(list)
        linked = {name for link in network.links.values() for name in (link.start, link.end)}
        self._nodes = _Names(name for name in network.nodes if name in linked)
        self._links = _Names(network.links)
        self.node_ids = self._nodes.ids
        for name in network.nodes:
            if name not in linked:
                self._notes["unconnected"].append(name)
        for name, written in [*self._nodes.ids.items(), *self._links.ids.items()]:
            if name != written:
                self._notes["renamed"].append(name)
        controls = [link for link in network.links.values() if isinstance(link, _ControlValve)]
        self._controls_at = Counter(name for link in controls for name in (link.start, link.end))
        laws = {link.friction for link in network.links.values() if isinstance(link, Pipe)}
        self._formula = _FORMULAS.get(laws.pop(), "D-W") if len(laws) == 1 else "D-W"

    def node(self, node: Node, place: tuple[float, float] | None) -> None:
        name = self.node_ids[node.name]
        if place:
            self._add("COORDINATES", name, *place)
        if isinstance(node, Reservoir):
            self._add("RESERVOIRS", name, node.level)
            return
        self._add("JUNCTIONS", name, _elevation(node), node.demand * 1000)
        if node.elevation is None:
            self._notes["elevations"].append(node.name)
        if isinstance(node, Tank):
            self._notes["storage"].append(node.name)
        elif node.air_valve:
            self._notes["air_valves"].append(node.name)

    def link(self, link: Link) -> None:
        ids = [self._links.ids[link.name], self.node_ids[link.start], self.node_ids[link.end]]
        is_open = link.is_open
        match link:
            case Pipe():
                status = "CV" if link.check_valve else "Open"
                if not is_open:
                    status = "Closed"
                length, roughness = self._friction(link)
                self._add("PIPES", *ids, length, link.diameter * 1000, roughness, link.total_k, status)
                return
            case Pump():
                self._add("PUMPS", *ids, "HEAD", ids[0])
                for flow, head in link.curve:
                    self._add("CURVES", ids[0], flow * 1000, head)
            case Valve() if link.check_valve and is_open:
                self._notes["check_valves"].append(link.name)
                self._stub(ids, link.diameter, link.k, "CV")
            case Valve():
                self._add("VALVES", *ids, link.diameter * 1000, "TCV", link.k, 0)
            case FlowControlValve():
                self._control_valve(link, "FCV", link.flow * 1000)
            case PressureReducingValve():
                self._control_valve(link, "PRV", link.head - _elevation(self._network.nodes[link.end]))
            case Weir():
                k = self._weir_k(link) if is_open else None
                is_open = k is not None
                self._add("VALVES", *ids, _WEIR_DIAMETER * 1000, "TCV", k or 0, 0)
        if not is_open:
            self._add("STATUS", ids[0], "Closed")

    def file(self, title: str) -> InpFile:
        self._add("OPTIONS", "Units", "LPS")
        self._add("OPTIONS", "Headloss", self._formula)
        self._add("OPTIONS", "Viscosity", self._network.viscosity / EPANET_VISCOSITY)
        self._add("OPTIONS", "Accuracy", 1e-5)
        if not math.isclose(self._network.gravity, EPANET_GRAVITY):
            self._notes["gravity"] = []
        notes = as_notes(self._notes)
        lines = ["[TITLE]", " ".join(title.split()).lstrip('[;" ')[:79]]
        lines += ["; " + " ".join(str(note).split())[:240] for note in notes]
        for section, columns in _COLUMNS.items():
            if self._rows[section]:
                lines += ["", f"[{section}]", ";" + "\t".join(columns.split()), *self._rows[section]]
        return InpFile("\n".join([*lines, "", "[END]", ""]), notes, self.node_ids, self._links.ids)

    def _add(self, section: str, *cells: str | float) -> None:
        self._rows[section].append(
            "\t".join(cell if isinstance(cell, str) else f"{cell:.10g}" for cell in cells)
        )

    def _stub(self, ids: list[str], diameter: float, k: float, status: str) -> None:
        self._add("PIPES", *ids, _STUB_LENGTH, diameter * 1000, _STUB_ROUGHNESS[self._formula], k, status)

    def _control_valve(self, valve: _ControlValve, kind: str, setting: float) -> None:
        ends = [self._spaced(valve, node) for node in (valve.start, valve.end)]
        self._add("VALVES", self._links.ids[valve.name], *ends, valve.diameter * 1000, kind, setting, valve.k)

    def _spaced(self, valve: _ControlValve, name: str) -> str:
        """EPANET refuses a control valve on a reservoir, or on a node whose pressure another one sets."""
        node, written = self._network.nodes[name], self.node_ids[name]
        is_set = isinstance(valve, PressureReducingValve) and name == valve.end
        if not (isinstance(node, Reservoir) or (is_set and self._controls_at[name] > 1)):
            return written
        spacer = self._nodes.new(f"{written}_valve")
        self._add("JUNCTIONS", spacer, _elevation(node), 0)
        self._stub([self._links.new(spacer), written, spacer], valve.diameter, 0, "Open")
        if valve.name not in self._notes["spacers"]:
            self._notes["spacers"].append(valve.name)
        return spacer

    def _weir_k(self, weir: Weir) -> float | None:
        """The loss coefficient of the weir's drop, or None if it is dry."""
        if self._state is None:
            raise InputError(
                f"weir {weir.name!r}: EPANET has no weirs; give the steady state, to match its drop"
            )
        self._notes["weirs"].append(weir.name)
        start, end = (self._state.head.get(name, -math.inf) for name in (weir.start, weir.end))
        if flow := self._state.flow[weir.name]:
            return abs(start - end) * 2 * EPANET_GRAVITY / mean_velocity(flow, _WEIR_DIAMETER) ** 2
        return 0.0 if min(start, end) > weir.crest else None

    def _friction(self, pipe: Pipe) -> tuple[float, float]:
        """The length and the roughness to write."""
        if self._formula == "H-W":
            return pipe.length, pipe.roughness
        if self._formula == "C-M":
            return pipe.length, strickler_times_manning(pipe.diameter) / pipe.roughness
        if pipe.friction == "colebrook":
            self._notes["colebrook"].append(pipe.name)
        if pipe.friction in ("colebrook", "swamee_jain"):
            return pipe.length, max(pipe.roughness, _LEAST_ROUGHNESS) * 1000
        return self._equivalent(pipe)

    def _equivalent(self, pipe: Pipe) -> tuple[float, float]:
        """Swamee-Jain solved for the roughness, at the steady flow if that is turbulent."""
        viscosity, gravity = self._network.viscosity, self._network.gravity
        unit_reynolds = reynolds(1 / pipe.area, pipe.diameter, viscosity=viscosity)
        flow = abs(self._state.flow[pipe.name]) if self._state else 0.0
        flow = flow if flow * unit_reynolds >= 4000 else max(pipe.area, 4000 / unit_reynolds)
        factor = unit_factor(pipe.friction, pipe.diameter, pipe.roughness, gravity)
        factor *= flow ** flow_exponent(pipe.friction) * EPANET_GRAVITY / gravity
        number = flow * unit_reynolds
        smooth = swamee_jain(number, _LEAST_ROUGHNESS / pipe.diameter)
        if factor <= smooth:
            self._notes["equivalent_length"].append(pipe.name)
            return max(pipe.length * factor / smooth, _STUB_LENGTH), _LEAST_ROUGHNESS * 1000
        self._notes["equivalent_roughness"].append(pipe.name)
        relative_roughness = 3.7 * (10 ** (-0.5 / math.sqrt(factor)) - 5.74 / number**0.9)
        return pipe.length, relative_roughness * pipe.diameter * 1000
