"""The steady state of a network, by name and as tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.formulas.friction import mean_velocity
from hydrocalc.network import Link, Network, Pipe, Pump, Reservoir, Weir
from hydrocalc.network._pump_curve import PumpCurve
from hydrocalc.solvers._losses import PipeLosses


@dataclass(frozen=True, repr=False, eq=False)
class SteadyState(ShowsTables):
    """Heads [m] by node and flows [m³/s] by link. A node that no water reaches has no head.

    `mass_residual` [m³/s] and `energy_residual` [m] are the largest imbalances at a node and in a link.
    """

    network: Network
    head: Mapping[str, float]
    flow: Mapping[str, float]
    mass_residual: float
    energy_residual: float
    iterations: int
    _limited: Mapping[str, str] = field(default_factory=dict)  # the status of links that stand at a limit

    def __repr__(self) -> str:
        return f"SteadyState({len(self.network.nodes)} nodes, {len(self.network.links)} links)"

    @cached_property
    def out_of_service(self) -> frozenset[str]:
        """The names of the nodes that no water reaches, and of the links that touch them."""
        nodes = self.network.nodes.keys() - self.head.keys()
        links = {name for name, link in self.network.links.items() if not self._serves(link)}
        return frozenset(nodes | links)

    def _serves(self, link: Link) -> bool:
        """Whether water reaches both its ends. `out_of_service` cannot tell it from a node of the same name."""
        return link.start in self.head and link.end in self.head

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """By node: kind, elevation, demand, head, pressure (head over the elevation) and in_service.

        A reservoir's demand is the flow that it receives, so it is negative where it feeds the network.
        """
        nodes = self.network.nodes
        received = dict.fromkeys(nodes, 0.0)
        for name, link in self.network.links.items():
            received[link.start] -= self.flow[name]
            received[link.end] += self.flow[name]
        table = self.network.node_table()[["kind", "elevation"]]
        return table.assign(
            demand=[received[name] if isinstance(n, Reservoir) else n.demand for name, n in nodes.items()],
            head=(head := np.array([self.head.get(name, np.nan) for name in nodes])),
            pressure=head - table["elevation"],
            in_service=~np.isnan(head),
        )

    @cached_property
    def links(self) -> pd.DataFrame:
        """By link: kind, start, end, flow, length, diameter, velocity, roughness, reynolds, friction_factor,
        friction_loss, local_loss, head_loss and status. What does not apply is NaN.

        Velocity and losses have the sign of the flow. `head_loss` is the head at the start less that at
        the end, so it is negative across a running pump. `status` is open, shut, out_of_service, blocked (a
        one-way valve or a pump held by the head against it), regulating (a valve that burns head to keep
        its setting), beyond_curve (a pump outside its points), or for a weir free, drowned or dry.
        """
        links = list(self.network.links.values())
        table = self.network.link_table()
        flow = np.array([self.flow[link.name] for link in links])
        head_loss = np.array([self.head.get(x.start, np.nan) - self.head.get(x.end, np.nan) for x in links])
        diameter = table["diameter"].to_numpy()
        velocity, reynolds, factor, friction_loss = np.full((4, len(links)), np.nan)
        bored = ~np.isnan(diameter)
        velocity[bored] = mean_velocity(flow[bored], diameter[bored])
        local_loss = np.where(table["kind"] == "pump", np.nan, np.where(flow == 0, 0.0, head_loss))

        at = np.flatnonzero(table["kind"] == "pipe")
        pipes = [link for link in links if isinstance(link, Pipe)]
        losses = PipeLosses(pipes, self.network.viscosity, self.network.gravity)
        reynolds[at], factor[at] = losses.reynolds(flow[at]), losses.friction_factor(flow[at])
        friction_loss[at] = losses.friction(flow[at])[0]
        local_loss[at] = losses.local_resistance * flow[at] * np.abs(flow[at])
        columns = {
            **{name: table[name] for name in ("kind", "start", "end")},
            "flow": flow,
            "length": table["length"],
            "diameter": diameter,
            "velocity": velocity,
            "roughness": table["roughness"],
            "reynolds": reynolds,
            "friction_factor": factor,
            "friction_loss": friction_loss,
            "local_loss": local_loss,
            "head_loss": head_loss,
            "status": [self._status(link) for link in links],
        }
        return pd.DataFrame(columns, index=table.index)

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"nodes": self.nodes, "links": self.links}

    def _status(self, link: Link) -> str:
        if not link.is_open:
            return "shut"
        if not self._serves(link):
            return "out_of_service"
        if isinstance(link, Weir):
            if min(self.head[link.start], self.head[link.end]) > link.crest:
                return "drowned"
            return "free" if self.flow[link.name] else "dry"
        if link.name in self._limited:
            return self._limited[link.name]
        if isinstance(link, Pump) and not self.flow[link.name]:  # the check valve after it may be what holds
            return "blocked"
        if isinstance(link, Pump) and not PumpCurve(link.curve).covers(self.flow[link.name]):
            return "beyond_curve"
        return "open"
