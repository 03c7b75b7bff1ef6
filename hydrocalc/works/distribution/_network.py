"""A network as its file describes it, and its state at one instant."""

from dataclasses import dataclass, fields
from functools import cached_property
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.io.epanet._layout import Layout, read_layout
from hydrocalc.io.epanet._snapshot import STILL, Snapshot, Status
from hydrocalc.io.epanet._units import EPANET_GRAVITY
from hydrocalc.network._checks import listed

_STATUS_NAMES = np.array(
    ["blocked", "tank_limit", "shut", "open", "regulating", "beyond_curve", "open", "open"],
    dtype=object,
)


@dataclass(frozen=True, repr=False, eq=False)
class Distribution(Layout):
    """The elements of an EPANET file as tables in SI, with its options.

    A node's `kind` is junction, reservoir or tank; a link's is pipe, pump or EPANET's code of a valve.
    """

    gravity = EPANET_GRAVITY

    def __repr__(self) -> str:
        return f"Distribution({self.file!r}, {len(self.nodes)} nodes, {len(self.links)} links)"

    @cached_property
    def junctions(self) -> pd.Index:
        return self.nodes.index[~self.fixed]

    @cached_property
    def offtakes(self) -> pd.Index:
        """The nodes that draw water at some time. If none does, every junction stands for one."""
        drawing = self.nodes.index[self.nodes.offtake | self.nodes.emitter]
        return drawing if len(drawing) else self.junctions

    @cached_property
    def tanks(self) -> pd.Index:
        return self.nodes.index[self.nodes.kind == "tank"]

    @cached_property
    def pipes(self) -> pd.Index:
        return self.links.index[self.links.kind == "pipe"]

    @cached_property
    def pumps(self) -> pd.Index:
        return self.links.index[self.links.kind == "pump"]

    @cached_property
    def valves(self) -> pd.Index:
        return self.links.index[~self.links.kind.isin(["pipe", "pump"])]

    @property
    def length(self) -> float:
        """Of all the pipes [m]."""
        return float(self.links.length.sum())

    @property
    def diameters(self) -> pd.DataFrame:
        """By diameter: the number of pipes, their length and its share of the whole."""
        pipes = self.links.loc[self.pipes]
        table = pipes.groupby(pipes.diameter.round(4)).length.agg(pipes="size", length="sum")
        return table.assign(share=table.length / self.length)


def read_distribution(path: str | PathLike[str]) -> Distribution:
    """Read any file that EPANET opens. One whose offtakes hang on pipes that are still to be sized is refused."""
    layout = read_layout(Path(path))
    network = Distribution(**{field.name: getattr(layout, field.name) for field in fields(layout)})
    placeholder = network.links.placeholder.to_numpy()
    if placeholder.any():
        hanging = (network.zones(~placeholder) >= 0) & (network.zones(np.ones_like(placeholder)) < 0)
        if (hanging & network.nodes.offtake).any():
            raise InputError(
                f"{network.file}: pipes {listed(network.links.index[placeholder].tolist())} have a placeholder "
                f"diameter of {1000 * network.links.diameter[placeholder].max():g} mm: expected their real sizes"
            )
    return network


@dataclass(frozen=True)
class Bottleneck:
    """The nodes beyond a flow control or sustaining valve, what they ask, and what it allows [m³/s]."""

    nodes: tuple[str, ...]
    asked: float
    allowed: float


@dataclass(frozen=True, repr=False, eq=False)
class Instant:
    """The network at one step. `condition` is "period", or for a file with none "start", "peak" or "rest"."""

    network: Distribution
    condition: str
    state: Snapshot

    def __repr__(self) -> str:
        return f"Instant({self.condition!r}, {self.time} s)"

    @property
    def time(self) -> int:
        """From the start [s]."""
        return self.state.time

    @property
    def demand(self) -> float:
        """What the offtakes ask [m³/s]."""
        return float(self.state.demand.clip(min=0).sum())

    @property
    def inflow(self) -> float:
        """What is put in at junctions [m³/s]."""
        return abs(float(self.state.demand.clip(max=0).sum()))

    @property
    def extremes(self) -> dict[str, float | None]:
        """The pressures at the offtakes and at any junction, and the greatest velocity in a pipe."""
        pressure = self.nodes.pressure.mask(~self.state.reached & (self.state.demand > 0), 0.0).round(6)
        found = {
            "pressure.min": pressure[self.network.offtakes].min(),
            "pressure.max": pressure[self.network.offtakes].max(),
            "pressure.anywhere": pressure[self.network.junctions].min(),
            "velocity.max": self.links.velocity[self.network.pipes].max(),
        }
        return {name: None if np.isnan(value) else float(value) for name, value in found.items()}

    def bottleneck(self, valve: str) -> Bottleneck:
        """For one of the valves that are asked for more than their setting at this instant."""
        network, state, link = self.network, self.state, self.network.links.index.get_loc(valve)
        passing = state.status > Status.SHUT
        passing[state.bottlenecks] = False
        zones = network.zones(passing)
        beyond = (zones >= 0) & np.isin(zones, zones[network.ends[:, link]]) & (state.demand != 0)
        names = tuple(network.nodes.index[beyond])
        return Bottleneck(names, abs(float(state.demand[beyond].sum())), float(state.flow[link]))

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """By node: kind, elevation, demand, unserved, outflow, head and pressure.

        Head and pressure are NaN where no water arrives, and everywhere in a step that is not solved.
        """
        state, nodes = self.state, self.network.nodes
        head = np.where(state.reached & state.solved, state.head, np.nan)
        return nodes[["kind", "elevation"]].assign(
            demand=state.demand,
            unserved=state.unserved,
            outflow=state.outflow if state.solved else np.nan,
            head=head,
            pressure=head - nodes.elevation,
        )

    @cached_property
    def links(self) -> pd.DataFrame:
        """The network's columns, with flow, velocity, head_loss, slope (of friction), setting and status.

        Flow and head loss are positive from start to end. `status` is open, shut, blocked (by the head against
        it), tank_limit, regulating or beyond_curve.
        """
        state, links = self.state, self.network.links
        head_at_start, head_at_end = self.nodes["head"].to_numpy()[self.network.ends]
        flow = np.where(np.abs(state.flow) > STILL / 100, state.flow, 0.0) if state.solved else np.nan
        velocity = np.abs(flow) / (np.pi * links.diameter**2 / 4)
        head_loss = head_at_start - head_at_end
        friction_loss = (np.abs(head_loss) - links.k * velocity**2 / (2 * EPANET_GRAVITY)).clip(lower=0)
        held_shut = (state.status == Status.SHUT) & (
            links.check_valve | (links.kind.isin(["PRV", "PSV"]) & (state.setting != 0))
        )
        at_tank = self.network.nodes.kind.to_numpy()[self.network.ends] == "tank"
        no_outlet = (state.status == Status.SHUT_BY_TANK) & ~at_tank.any(axis=0)
        return links.assign(
            flow=flow,
            velocity=velocity,
            head_loss=head_loss,
            slope=friction_loss.where(velocity != 0, 0.0) / links.length,
            setting=state.setting,
            status=np.where(held_shut | no_outlet, "blocked", _STATUS_NAMES[state.status]),
        )
