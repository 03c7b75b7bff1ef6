"""One steady state of an aqueduct, and what the criteria look at in it."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.formulas.constants import WATER_DENSITY
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Tank
from hydrocalc.network._nodes import tank_volume
from hydrocalc.solvers.steady import SteadyState, solve_steady

_STILL = 1e-6  # m³/s: a link that carries less is not in use


def inflows(network: Network) -> dict[str, float]:
    """The flow [m³/s] that enters at each node that has one."""
    nodes = network.nodes.values()
    return {node.name: -node.demand for node in nodes if not isinstance(node, Reservoir) and node.demand < 0}


@dataclass(frozen=True, eq=False)
class Regime:
    """A solved scenario. Levels and heads are in metres, flows in m³/s and velocities in m/s."""

    scenario: str
    label: str
    state: SteadyState
    head_tank: str

    @property
    def flow(self) -> float:
        """All that enters the aqueduct."""
        return sum(inflows(self.state.network).values())

    @property
    def level(self) -> float:
        """The level that the head tank needs. Above its overflow, part of the flow really spills."""
        if self.head_tank not in self.state.head:
            raise InputError(f"scenario {self.scenario!r}: {self.head_tank!r} is dry; expected an inflow")
        return self.state.head[self.head_tank]

    @cached_property
    def covers(self) -> dict[str, float]:
        """The head over the crown of the largest pipe, at each node in service."""
        network, covers = self.state.network, dict[str, float]()
        for pipe in (link for link in network.links.values() if isinstance(link, Pipe)):
            for name in (pipe.start, pipe.end):
                invert = network.nodes[name].elevation
                if name in self.state.head and invert is not None:
                    cover = self.state.head[name] - invert - pipe.diameter
                    covers[name] = min(cover, covers.get(name, cover))
        return covers

    @property
    def cover(self) -> float:
        """The least head over a crown: the pipes run full while it is positive."""
        return min(self.covers.values())

    @cached_property
    def air_valve_heads(self) -> dict[str, float]:
        """The head over the crown at each air valve in service."""
        nodes = self.state.network.nodes.values()
        vented = [node.name for node in nodes if isinstance(node, Junction) and node.air_valve]
        heads = {name: self.covers[name] for name in vented if name in self.covers}
        if not heads:
            raise InputError(f"scenario {self.scenario!r}: expected an air valve in service")
        return heads

    @property
    def air_valve_node(self) -> str:
        """Where the head on an air valve is least."""
        return min(self.air_valve_heads, key=self.air_valve_heads.__getitem__)

    @property
    def air_valve_head(self) -> float:
        return self.air_valve_heads[self.air_valve_node]

    @property
    def highest_velocity(self) -> float:
        return max(self._velocities)

    @property
    def lowest_velocity(self) -> float:
        """Of the pipes that carry water."""
        return min(self._velocities)

    @property
    def volume(self) -> float:
        """The water in the pipes that flow and in the tanks [m³]."""
        head, nodes = self.state.head, self.state.network.nodes.values()
        tanks = [node for node in nodes if isinstance(node, Tank) and node.name in head]
        in_pipes = sum(pipe.area * pipe.length for pipe in self._flowing)
        return in_pipes + sum(tank_volume(tank, head[tank.name]) for tank in tanks)

    @property
    def residence_time(self) -> float:
        """The volume over the flow [s]."""
        return self.volume / self.flow

    @cached_property
    def weirs(self) -> pd.DataFrame:
        """By weir that flows: start, flow, crest, upstream_level, downstream_level, drop, power [W], status."""
        links = self.state.links
        rows = links[(links["kind"] == "weir") & (links["flow"] > _STILL)]
        return rows[["start", "flow", "status"]].assign(
            crest=self.state.network.link_table()["crest"],
            upstream_level=rows["start"].map(dict(self.state.head)),
            downstream_level=rows["end"].map(dict(self.state.head)),
            drop=rows["head_loss"],
            power=WATER_DENSITY * self.state.network.gravity * rows["flow"] * rows["head_loss"],
        )

    @cached_property
    def pipes(self) -> pd.DataFrame:
        """The pipes that flow, as `SteadyState.links` has them, with their k."""
        table = self.state.links.assign(k=self.state.network.link_table()["k"])
        return table.loc[[pipe.name for pipe in self._flowing]]

    def with_network(self, network: Network) -> "Regime":
        """The same scenario, solved on a changed network."""
        return Regime(self.scenario, self.label, solve_steady(network), self.head_tank)

    def with_flow(self, flow: float) -> "Regime":
        """The same layout with another total inflow."""
        network = self.state.network
        for name, inflow in inflows(network).items():
            network = network.with_node(name, demand=-flow * (inflow / self.flow))
        return self.with_network(network)

    @cached_property
    def _flowing(self) -> list[Pipe]:
        links = self.state.network.links.values()
        return [link for link in links if isinstance(link, Pipe) and abs(self.state.flow[link.name]) > _STILL]

    @property
    def _velocities(self) -> list[float]:
        return [abs(self.state.flow[pipe.name]) / pipe.area for pipe in self._flowing]
