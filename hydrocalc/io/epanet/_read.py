"""An EPANET file as a network, as it stands at time zero."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import require_non_negative
from hydrocalc.io.epanet._notes import Note, as_notes
from hydrocalc.io.epanet._source import read_source
from hydrocalc.io.epanet._toolkit import Toolkit, opened
from hydrocalc.io.epanet._units import EPANET_GRAVITY, EPANET_VISCOSITY, UNITS, strickler_times_manning
from hydrocalc.network import (
    FlowControlValve,
    Junction,
    Link,
    Network,
    Node,
    Pipe,
    PressureReducingValve,
    Pump,
    Reservoir,
    Valve,
)
from hydrocalc.network._checks import listed
from hydrocalc.network._links import FrictionLaw

if TYPE_CHECKING:
    import pandas as pd

Point = tuple[float, float]

_LAWS: tuple[FrictionLaw, ...] = ("hazen_williams", "swamee_jain", "strickler")
_REFUSED_VALVES = {
    4: "pressure-sustaining valve",
    5: "pressure-breaker valve",
    8: "general-purpose valve",
    9: "positional control valve",
}
# The toolkit's inner statuses, which EN_PUMP_STATE gives for any link.
_SHUT_BY_TANK, _SHUT, _OPEN = 1, 2, 3


@dataclass(frozen=True, repr=False)
class EpanetModel(ShowsTables):
    """A file's network in SI units, with what a report or a map needs beside it.

    `coordinates` and `vertices` hold only what the file gives, in its own map units. `epanet_head` [m]
    and `epanet_flow` [m³/s] are the toolkit's own solution, to compare with.
    """

    network: Network
    title: str
    flow_units: str
    friction: FrictionLaw
    coordinates: Mapping[str, Point]
    vertices: Mapping[str, tuple[Point, ...]]
    notes: tuple[Note, ...]
    epanet_head: Mapping[str, float]
    epanet_flow: Mapping[str, float]

    def __repr__(self) -> str:
        return f"EpanetModel({self.title!r}, {self.network!r})"

    def tables(self) -> "dict[str, pd.DataFrame]":
        return self.network.tables()


def read_inp(path: str | PathLike[str], *, demand_factor: float = 1.0) -> EpanetModel:
    """Read a file in any units and loss formula. What is not modelled is refused by name.

    Tanks become reservoirs at their initial level. The network takes EPANET's gravity and friction
    laws, so that both programs solve the same problem. `demand_factor` scales the offtakes, not the
    inflows, before the controls and the tanks' limits decide which links are open.
    """
    require_non_negative(demand_factor=demand_factor)
    path = Path(path)
    with opened(read_source(path)) as toolkit:
        reader = _Reader(toolkit)
        reader.refuse_unmodelled()
        if demand_factor != 1:
            toolkit.scale_offtakes(demand_factor)
        toolkit.tie_islands()
        toolkit.solve()
        try:
            return reader.model()
        except InputError as error:
            raise InputError(f"{path.name}: {error}") from None


class _Reader:
    def __init__(self, toolkit: Toolkit) -> None:
        self._call, self._codes = toolkit, toolkit.codes
        self._units = UNITS[toolkit("getflowunits")]
        self._law = _LAWS[int(toolkit("getoption", self._codes.EN_HEADLOSSFORM))]
        restore = toolkit.source.restore
        self._nodes = {i: restore(toolkit("getnodeid", i)) for i in toolkit.indices(self._codes.EN_NODECOUNT)}
        self._links = {i: restore(toolkit("getlinkid", i)) for i in toolkit.indices(self._codes.EN_LINKCOUNT)}
        self._notes: dict[str, list[str]] = defaultdict(list)

    def refuse_unmodelled(self) -> None:
        call, codes = self._call, self._codes
        found = defaultdict(list)
        for index, name in self._links.items():
            kind = call("getlinktype", index)
            if kind in _REFUSED_VALVES:
                found[_REFUSED_VALVES[kind]].append(name)
            elif kind == codes.EN_PUMP and call("getlinkvalue", index, codes.EN_PUMP_POWER) > 0:
                found["constant-power pump"].append(name)
            elif any(call("getlinkvalue", index, code) for code in (codes.EN_LEAK_AREA, codes.EN_LEAK_EXPAN)):
                found["leakage in pipe"].append(name)
        for index, name in self._nodes.items():
            if call("getnodevalue", index, codes.EN_EMITTER):
                found["emitter at"].append(name)
        refused = [f"{what} {listed(names)}" for what, names in found.items()]
        if call("getdemandmodel")[0] == codes.EN_PDA:
            refused.append("pressure-driven demand (DEMAND MODEL PDA)")
        if refused:
            raise InputError(f"{call.source.file}: not modelled: {'; '.join(refused)}")

    def model(self) -> EpanetModel:
        call, codes, units = self._call, self._codes, self._units
        network = Network(
            [self._node(index, name) for index, name in self._nodes.items()],
            [self._link(index, name) for index, name in self._links.items()],
            viscosity=call("getoption", codes.EN_SP_VISCOS) * EPANET_VISCOSITY,
            gravity=EPANET_GRAVITY,
        )
        self._note_options()
        places = {name: call.attempt("getcoord", index) for index, name in self._nodes.items()}
        return EpanetModel(
            network,
            title=call.source.title,
            flow_units=units.name,
            friction=self._law,
            coordinates={name: (x, y) for name, (missing, x, y) in places.items() if not missing},
            vertices={name: bends for index, name in self._links.items() if (bends := self._vertices(index))},
            notes=as_notes(self._notes),
            epanet_head={
                name: call("getnodevalue", index, codes.EN_HEAD) * units.length
                for index, name in self._nodes.items()
            },
            epanet_flow={
                name: call("getlinkvalue", index, codes.EN_FLOW) * units.flow
                for index, name in self._links.items()
            },
        )

    def _node(self, index: int, name: str) -> Node:
        call, codes, units = self._call, self._codes, self._units
        kind = call("getnodetype", index)
        elevation = call("getnodevalue", index, codes.EN_ELEVATION) * units.length
        if kind == codes.EN_JUNCTION:
            return Junction(
                name, elevation, demand=call("getnodevalue", index, codes.EN_FULLDEMAND) * units.flow
            )
        level = call("getnodevalue", index, codes.EN_HEAD) * units.length
        if kind == codes.EN_RESERVOIR:
            return Reservoir(name, level)
        self._notes["tanks"].append(name)
        return Reservoir(name, level, elevation=elevation)

    def _link(self, index: int, name: str) -> Link:
        call, codes, units = self._call, self._codes, self._units

        def value(code: int) -> float:
            return call("getlinkvalue", index, code)

        kind, status, setting = (
            call("getlinktype", index),
            value(codes.EN_PUMP_STATE),
            value(codes.EN_SETTING),
        )
        if status == _SHUT_BY_TANK:
            self._notes["tank_limit"].append(name)
        start, end = (self._nodes[node] for node in call("getlinknodes", index))
        # Whether a check valve is shut, or a pump short of head, is for our own solver to find.
        is_open = status != _SHUT_BY_TANK and (status != _SHUT or kind == codes.EN_CVPIPE)
        if kind == codes.EN_PUMP:
            curve = self._pump_curve(index, name, setting or 1.0)
            return Pump(name, start, end, curve, is_open=is_open and setting > 0)

        diameter, k = value(codes.EN_DIAMETER) * units.diameter, value(codes.EN_MINORLOSS)
        set_open = status == _OPEN and not setting
        if kind == codes.EN_FCV and not set_open:
            return FlowControlValve(name, start, end, diameter, setting * units.flow, k, is_open=is_open)
        if kind == codes.EN_PRV and not set_open:
            elevation = (
                call("getnodevalue", call("getlinknodes", index)[1], codes.EN_ELEVATION) * units.length
            )
            # With a setting, it is shut only by the head against it.
            is_open |= status == _SHUT and setting != 0
            return PressureReducingValve(name, start, end, diameter, elevation + setting, k, is_open=is_open)
        if kind in (codes.EN_FCV, codes.EN_PRV, codes.EN_TCV):
            return Valve(name, start, end, diameter, k if set_open else setting, is_open=is_open)
        options: dict[str, Any] = {"k": k, "check_valve": kind == codes.EN_CVPIPE, "is_open": is_open}
        length, roughness = value(codes.EN_LENGTH) * units.length, value(codes.EN_ROUGHNESS)
        if self._law == "swamee_jain":
            roughness *= units.length / 1000
        elif self._law == "strickler":
            roughness = strickler_times_manning(diameter) / roughness
        return Pipe(name, start, end, length, diameter, roughness, friction=self._law, **options)

    def _pump_curve(self, index: int, name: str, speed: float) -> tuple[Point, ...]:
        call, units = self._call, self._units
        curve = call("getheadcurveindex", index)
        points = (call("getcurvevalue", curve, at + 1) for at in range(call("getcurvelen", curve)))
        if speed != 1:
            self._notes["pump_speed"].append(name)
        return tuple((flow * units.flow * speed, head * units.length * speed**2) for flow, head in points)

    def _vertices(self, index: int) -> tuple[Point, ...]:
        count = self._call("getvertexcount", index)
        return tuple(tuple(self._call("getvertex", index, at + 1)) for at in range(count))

    def _note_options(self) -> None:
        call, codes = self._call, self._codes
        controlled = [self._links[call("getcontrol", i)[1]] for i in call.indices(codes.EN_CONTROLCOUNT)]
        rules = [call.source.restore(call("getruleID", i)) for i in call.indices(codes.EN_RULECOUNT)]
        for kind, applies, names in (
            ("controls", controlled, list(dict.fromkeys(controlled))),
            ("rules", rules, rules),
            ("manning", self._law == "strickler", []),
            ("specific_gravity", call("getoption", codes.EN_SP_GRAVITY) != 1, []),
            ("unbalanced", not call.balanced, []),
        ):
            if applies:
                self._notes[kind] = names
