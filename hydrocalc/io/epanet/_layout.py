"""What an EPANET file holds, in SI units, whether or not our own solver can model it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse import csgraph, csr_array

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.io.epanet._demands import Demands
from hydrocalc.io.epanet._snapshot import STILL
from hydrocalc.io.epanet._source import Source, read_source
from hydrocalc.io.epanet._toolkit import Toolkit, opened
from hydrocalc.io.epanet._units import EPANET_VISCOSITY, UNITS, Units, strickler_times_manning
from hydrocalc.network._checks import listed
from hydrocalc.network._links import FrictionLaw

Point = tuple[float, float]

# In the order of the toolkit's codes.
_LAWS: tuple[FrictionLaw, ...] = ("hazen_williams", "swamee_jain", "strickler")
_NODE_KINDS = np.array(["junction", "reservoir", "tank"])
_LINK_KINDS = np.array(["pipe", "pipe", "pump", "PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV"])
_LEAST_DIAMETER = 0.5e-3  # m; design problems give the pipes that are still to be sized far less
_GREATEST_ROUGHNESS = 0.02  # m, beyond that of any encrusted pipe


@dataclass(frozen=True, repr=False, eq=False)
class Layout:
    """Nodes and links stand in the toolkit's order. Times are in seconds, and `clock` is that of time zero.

    `nodes`: kind, elevation, offtake (it draws at some time), emitter and, for tanks, min_level, max_level
    (over the elevation), capacity and overflows. `links`: kind, start, end, length, diameter, roughness (as a
    `Pipe` takes it), k, check_valve, leaks and placeholder. `ends` holds the positions of each link's nodes.
    `pump_curves` leaves out the pumps of constant power.
    """

    source: Source
    units: Units
    friction: FrictionLaw
    viscosity: float
    specific_gravity: float
    pressure_driven: bool
    duration: int
    clock: int
    nodes: pd.DataFrame
    links: pd.DataFrame
    ends: np.ndarray
    pump_curves: Mapping[str, tuple[Point, ...]]
    controlled: tuple[str, ...]
    rules: tuple[str, ...]

    @property
    def file(self) -> str:
        return self.source.file

    @property
    def title(self) -> str:
        return self.source.title

    @property
    def units_stated(self) -> bool:
        return "UNIT" in self.source.options

    @cached_property
    def fixed(self) -> np.ndarray:
        """The mask of reservoirs and tanks."""
        return self.nodes.kind.to_numpy() != "junction"

    @property
    def coordinates(self) -> dict[str, Point]:
        """In the map's own units, for the nodes that have them."""
        return self._geometry[0]

    @property
    def vertices(self) -> dict[str, tuple[Point, ...]]:
        return self._geometry[1]

    @cached_property
    def _geometry(self) -> tuple[dict[str, Point], dict[str, tuple[Point, ...]]]:
        with opened(self.source) as toolkit:
            places = toolkit.each("getcoord", range(1, len(self.nodes) + 1))
            counts = toolkit.each("getvertexcount", range(1, len(self.links) + 1))
            vertices = {
                self.links.index[at]: tuple(
                    toolkit.attempt("getvertex", at + 1, bend + 1)[1:] for bend in range(count)
                )
                for at, (_, count) in enumerate(counts)
                if count
            }
        named = zip(self.nodes.index, places, strict=True)
        return {name: (x, y) for name, (missing, x, y) in named if not missing}, vertices

    def beyond_curve(self, pump: str, flow: np.ndarray, speed: np.ndarray) -> np.ndarray:
        """Outside the points, at either end: EPANET itself tells only of a flow that gives no head at all."""
        if not (points := self.pump_curves.get(pump)):
            return np.zeros(np.shape(flow), dtype=bool)
        least, *_, most = [at for at, _ in points] if len(points) > 1 else (0, 2 * points[0][0])
        return (flow > STILL) & ((flow < least * speed - STILL) | (flow > most * speed + STILL))

    def zones(self, passing: np.ndarray) -> np.ndarray:
        """A label for each node, shared by those that the `passing` links join; -1 with a fixed level."""
        return label_zones(self.ends[:, passing], self.fixed)


def label_zones(ends: np.ndarray, fixed: np.ndarray) -> np.ndarray:
    """The connected parts of a graph, with -1 for all those that hold a `fixed` node."""
    arcs = csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(fixed.size, fixed.size))
    count, labels = csgraph.connected_components(arcs, directed=False)
    has_level = np.bincount(labels[fixed], minlength=count) > 0
    return np.where(has_level[labels], -1, labels)


def read_layout(path: Path) -> Layout:
    """Open a file in the toolkit, and warn of what it leaves to EPANET's defaults."""
    with opened(read_source(path)) as toolkit:
        layout = _layout(toolkit)
    if not layout.fixed.any():
        raise InputError(f"{layout.file}: no tanks or reservoirs: expected at least one fixed level")
    if unknown := layout.nodes.index[~np.isfinite(layout.nodes.elevation)].tolist():
        raise InputError(f"{layout.file}: the elevation of {listed(unknown)} is not a number")
    _doubt_defaults(layout)
    if placeholders := layout.links.index[layout.links.placeholder].tolist():
        warn(
            "epanet.placeholders",
            "{file}: pipes narrower than 0.5 mm are placeholders, and are taken as shut: {pipes}",
            "Nel file {file} i tronchi con diametro inferiore a 0,5 mm, in numero di {count}, sono segnaposto e "
            "si considerano chiusi.",
            file=layout.file,
            pipes=listed(placeholders),
            count=len(placeholders),
        )
    return layout


def _doubt_defaults(layout: Layout) -> None:
    if half_read := layout.source.half_read:
        warn(
            "epanet.line",
            "{file}, line {line}: EPANET ignores the values in {text!r} (such lines: {count}); part the words with spaces",
            "Nel file {file} EPANET ignora i valori della riga {line} («{text}»), non separati da spazi. "
            "Righe di questo tipo: {count}.",
            file=layout.file,
            line=min(half_read),
            text=half_read[min(half_read)][:60],
            count=len(half_read),
        )
    if not layout.units_stated:
        warn(
            "epanet.units",
            "{file} states no units, so EPANET reads gallons a minute, feet and inches; "
            "for l/s, metres and millimetres write 'Units LPS' under [OPTIONS]",
            "Il file {file} non dichiara le unità di misura: sono state adottate quelle predefinite di EPANET "
            "(galloni al minuto, piedi e pollici). Se i dati sono metrici, tutti i risultati sono errati.",
            file=layout.file,
        )
    roughness = layout.links.roughness.dropna()
    if layout.friction == "hazen_williams" and len(roughness) and roughness.median() < 10:
        warn(
            "epanet.roughness",
            "{file}: roughness {value:g} is read as Hazen-Williams' C; "
            "for millimetres write 'Headloss D-W' under [OPTIONS], and for Manning's n 'Headloss C-M'",
            "Nel file {file} la scabrezza {value:g} è letta come coefficiente di Hazen-Williams, per il quale è "
            "inverosimile: va accertata la formula di resistenza.",
            file=layout.file,
            value=float(roughness.median()),
        )
    if layout.friction == "swamee_jain" and (rough := roughness[roughness > _GREATEST_ROUGHNESS]).size:
        warn(
            "epanet.roughness",
            "{file}: the roughness of {pipes} is read as up to {value:.4g} mm; "
            "for Hazen-Williams' C write 'Headloss H-W' under [OPTIONS]",
            "Nel file {file} la scabrezza assoluta giunge a {value:.0f} mm (tronco «{pipe}»), valore inverosimile: "
            "vanno accertate la formula di resistenza e le unità.",
            file=layout.file,
            pipes=listed(rough.index.tolist()),
            pipe=rough.idxmax(),
            value=1000 * float(rough.max()),
        )


def _layout(toolkit: Toolkit) -> Layout:
    codes, restore = toolkit.codes, toolkit.source.restore
    units = UNITS[toolkit("getflowunits")]
    friction = _LAWS[int(toolkit("getoption", codes.EN_HEADLOSSFORM))]
    node_indices, link_indices = toolkit.indices(codes.EN_NODECOUNT), toolkit.indices(codes.EN_LINKCOUNT)
    if not link_indices:
        raise InputError(
            f"{toolkit.source.file}: not enough nodes and links: expected at least one of [PIPES]"
        )
    node_names = [restore(name) for _, name in toolkit.each("getnodeid", node_indices)]
    link_names = [restore(name) for _, name in toolkit.each("getlinkid", link_indices)]
    ends = np.array(toolkit.each("getlinknodes", link_indices))[:, 1:].T - 1
    starts_and_ends = np.array(node_names, dtype=object)[ends]
    links = _links(toolkit, units, friction, link_names, starts_and_ends)
    controls = toolkit.each("getcontrol", toolkit.indices(codes.EN_CONTROLCOUNT))
    return Layout(
        toolkit.source,
        units,
        friction,
        viscosity=toolkit("getoption", codes.EN_SP_VISCOS) * EPANET_VISCOSITY,
        specific_gravity=toolkit("getoption", codes.EN_SP_GRAVITY),
        pressure_driven=toolkit("getdemandmodel")[0] == codes.EN_PDA,
        duration=toolkit("gettimeparam", codes.EN_DURATION),
        clock=toolkit("gettimeparam", codes.EN_STARTTIME),
        nodes=_nodes(toolkit, units, node_names),
        links=links,
        ends=ends,
        pump_curves={
            link_names[at]: curve
            for at in np.flatnonzero(links.kind == "pump").tolist()
            if (curve := _pump_curve(toolkit, units, at + 1))
        },
        controlled=tuple(dict.fromkeys(link_names[control[2] - 1] for control in controls)),
        rules=tuple(
            restore(name) for _, name in toolkit.each("getruleID", toolkit.indices(codes.EN_RULECOUNT))
        ),
    )


def _nodes(toolkit: Toolkit, units: Units, names: list[str]) -> pd.DataFrame:
    codes = toolkit.codes
    kind = _NODE_KINDS[[code for _, code in toolkit.each("getnodetype", range(1, len(names) + 1))]]

    def of_tanks(code: int) -> np.ndarray:
        return np.where(kind == "tank", toolkit.values("node", code), np.nan)

    emitter = toolkit.values("node", codes.EN_EMITTER) > 0
    columns = {
        "kind": kind,
        "elevation": toolkit.values("node", codes.EN_ELEVATION) * units.length,
        "offtake": Demands(toolkit).offtakes(),
        "emitter": emitter,
        "min_level": of_tanks(codes.EN_MINLEVEL) * units.length,
        "max_level": of_tanks(codes.EN_MAXLEVEL) * units.length,
        "capacity": (of_tanks(codes.EN_MAXVOLUME) - of_tanks(codes.EN_MINVOLUME)) * units.length**3,
        "overflows": of_tanks(codes.EN_CANOVERFLOW) > 0,
    }
    return pd.DataFrame(columns, index=pd.Index(names, name="name"))


def _links(
    toolkit: Toolkit, units: Units, friction: FrictionLaw, names: list[str], ends: np.ndarray
) -> pd.DataFrame:
    codes = toolkit.codes
    types = np.array([code for _, code in toolkit.each("getlinktype", range(1, len(names) + 1))])
    kind = _LINK_KINDS[types]

    def where(applies: np.ndarray, code: int) -> np.ndarray:
        return np.where(applies, toolkit.values("link", code), np.nan)

    diameter = where(kind != "pump", codes.EN_DIAMETER) * units.diameter
    roughness = where(kind == "pipe", codes.EN_ROUGHNESS)
    if friction == "swamee_jain":
        roughness = roughness * units.length / 1000
    elif friction == "strickler":
        roughness = strickler_times_manning(diameter) / roughness
    leakage = toolkit.values("link", codes.EN_LEAK_AREA) + toolkit.values("link", codes.EN_LEAK_EXPAN)
    columns = {
        "kind": kind,
        "start": ends[0],
        "end": ends[1],
        "length": where(kind == "pipe", codes.EN_LENGTH) * units.length,
        "diameter": diameter,
        "roughness": roughness,
        "k": where(kind != "pump", codes.EN_MINORLOSS),
        "check_valve": types == codes.EN_CVPIPE,
        "leaks": leakage > 0,
        "placeholder": (types == codes.EN_PIPE) & (diameter < _LEAST_DIAMETER),
    }
    return pd.DataFrame(columns, index=pd.Index(names, name="name"))


def _pump_curve(toolkit: Toolkit, units: Units, index: int) -> tuple[Point, ...]:
    if toolkit("getlinkvalue", index, toolkit.codes.EN_PUMP_POWER) > 0:
        return ()
    if not (curve := toolkit("getheadcurveindex", index)):
        return ()  # the toolkit names this fault when it starts
    points = (toolkit("getcurvevalue", curve, at + 1) for at in range(toolkit("getcurvelen", curve)))
    return tuple((flow * units.flow, head * units.length) for flow, head in points)
