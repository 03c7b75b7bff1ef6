"""An EPANET file as a network, as it stands at time zero."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import require_non_negative
from hydrocalc.io.epanet._engine import Engine, run_on
from hydrocalc.io.epanet._instant import network_at, unmodelled
from hydrocalc.io.epanet._layout import Layout, Point, read_layout
from hydrocalc.io.epanet._notes import Note
from hydrocalc.io.epanet._snapshot import Snapshot, Status
from hydrocalc.network import Network
from hydrocalc.network._checks import listed
from hydrocalc.network._links import FrictionLaw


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

    def tables(self) -> dict[str, pd.DataFrame]:
        return self.network.tables()


def read_inp(path: str | PathLike[str], *, demand_factor: float = 1.0) -> EpanetModel:
    """Read a file in any units and loss formula. What is not modelled is refused by name.

    Tanks become reservoirs at their initial level. The network takes EPANET's gravity and friction
    laws, so that both programs solve the same problem. `demand_factor` scales the offtakes, not the
    inflows, before the controls and the tanks' limits decide which links are open.
    """
    require_non_negative(demand_factor=demand_factor)
    layout = read_layout(Path(path))
    refused = [f"{what} {listed(names)}" for what, names in unmodelled(layout).items()]
    if layout.pressure_driven:
        refused.append("pressure-driven demand (DEMAND MODEL PDA)")
    if refused:
        raise InputError(f"{layout.file}: not modelled: {'; '.join(refused)}")

    def time_zero(engine: Engine) -> Snapshot:
        engine.demands.scale(demand_factor)
        return engine.solve()

    start = run_on(layout, time_zero, accuracy=1e-6)
    try:
        network = network_at(layout, start, start.demand)
    except InputError as error:
        raise InputError(f"{layout.file}: {error}") from None
    return EpanetModel(
        network,
        title=layout.title,
        flow_units=layout.units.name,
        friction=layout.friction,
        coordinates=layout.coordinates,
        vertices=layout.vertices,
        notes=_notes(layout, start),
        epanet_head=dict(zip(layout.nodes.index, start.head.tolist(), strict=True)),
        epanet_flow=dict(zip(layout.links.index, start.flow.tolist(), strict=True)),
    )


def _notes(layout: Layout, start: Snapshot) -> tuple[Note, ...]:
    nodes, links = layout.nodes, layout.links
    named = {
        "tanks": nodes.index[nodes.kind == "tank"],
        "tank_limit": links.index[start.status == Status.SHUT_BY_TANK],
        "pump_speed": links.index[(links.kind == "pump") & (start.setting != 0) & (start.setting != 1)],
        "controls": layout.controlled,
        "rules": layout.rules,
    }
    general = {
        "manning": layout.friction == "strickler",
        "specific_gravity": layout.specific_gravity != 1,
        "unbalanced": not start.solved,
    }
    notes = [Note(kind, tuple(names)) for kind, names in named.items() if len(names)]
    return (*notes, *(Note(kind) for kind, applies in general.items() if applies))
