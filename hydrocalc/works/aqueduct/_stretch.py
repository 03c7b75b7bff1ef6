"""The pipe between a line's last free surface and its end valve, and the surge that the formulas give."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.formulas import hammer
from hydrocalc.formulas.constants import WATER_DENSITY
from hydrocalc.formulas.valves import BUTTERFLY, BUTTERFLY_OPEN_K
from hydrocalc.network import Junction, Network, Node, Pipe, Reservoir, Tank, Valve
from hydrocalc.solvers.line import along
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.works.aqueduct._aqueduct import Aqueduct

VALVE = "valve"  # the end valve's name in a stretch


@dataclass(frozen=True)
class SurgeEstimate:
    """A closure by Michaud if it `is_slow`, and otherwise by Joukowsky. `pressure` is in Pa."""

    celerity: float
    phase_time: float
    is_slow: bool
    surge: float
    pressure: float

    @property
    def michaud(self) -> float | None:
        return self.surge if self.is_slow else None


@dataclass(frozen=True, eq=False)
class Stretch:
    """Pipes that carry `flow` from a tank to a valve, which discharges at `outlet_level`.

    `static_level` is the level at which the water comes to rest behind the shut valve. Every pressure is
    that of the static level plus a surge.
    """

    nodes: tuple[Junction, ...]
    links: tuple[Pipe | Valve, ...]
    valve: Valve
    outlet_level: float
    flow: float
    static_level: float
    viscosity: float

    @cached_property
    def state(self) -> SteadyState:
        """The steady flow, with the tank held at the level that drives it."""
        tank, *inner = self.nodes
        nodes: list[Node] = [
            replace(tank, demand=-self.flow),
            *inner,
            Reservoir(self.valve.end, self.outlet_level),
        ]
        fed = solve_steady(Network(nodes, [*self.links, self.valve], viscosity=self.viscosity))
        held = Reservoir(tank.name, fed.head[tank.name], elevation=tank.elevation)
        return solve_steady(fed.network.with_elements(held))

    @property
    def names(self) -> list[str]:
        """The nodes from the tank to the valve."""
        return [node.name for node in self.nodes]

    @cached_property
    def profile(self) -> pd.DataFrame:
        """By node, as `along` gives it."""
        return along(self.state, self.names)

    @property
    def pipes(self) -> list[Pipe]:
        return [link for link in self.links if isinstance(link, Pipe)]

    @property
    def length(self) -> float:
        return sum(pipe.length for pipe in self.pipes)

    @property
    def velocity(self) -> float:
        """The mean along the stretch [m/s]."""
        return sum(self.flow / pipe.area * pipe.length for pipe in self.pipes) / self.length

    @property
    def phase_time(self) -> float:
        """The time [s] that a wave takes to the tank and back."""
        speeds = [pipe.wave_speed for pipe in self.pipes]
        if None in speeds:
            raise InputError(f"stretch from {self.names[0]!r}: expected the wall and modulus of every pipe")
        return float(
            np.sum(hammer.phase_time(np.array([pipe.length for pipe in self.pipes]), np.array(speeds)))
        )

    @property
    def running_level(self) -> float:
        """The tank's level before the closure."""
        return self.state.head[self.names[0]]

    @property
    def lowest_node(self) -> str:
        return self.profile["name"][self.profile["invert"].idxmin()]

    @property
    def static_head(self) -> float:
        """Over the invert at the valve [m]."""
        return self.static_level - self.profile["invert"].iloc[-1]

    @property
    def static_pressure(self) -> float:
        """At the lowest point [Pa]."""
        return self.pressure_of(self.static_level - self.profile["invert"].min())

    @property
    def allowed(self) -> float:
        """The surge [m] that the D.M. 12/12/1985 allows at every point."""
        return float(hammer.allowed_surge(max(self.static_level - self.profile["invert"].max(), 0)))

    @property
    def shortest_closure(self) -> float:
        """The time [s] for which Michaud's formula gives the allowed surge."""
        return float(hammer.michaud_surge(self.length, self.velocity, 1.0)) / self.allowed

    def pressure_of(self, head: float) -> float:
        """In Pa, of a head in metres."""
        return float(WATER_DENSITY * self.state.network.gravity * head)

    def estimate(self, closure_time: float, celerity: float | None = None) -> SurgeEstimate:
        """The surge by the formulas, with `celerity` [m/s] or the stretch's mean; all of it at the lowest point."""
        celerity = celerity or 2 * self.length / self.phase_time
        surge = float(hammer.closure_surge(self.length, celerity, self.velocity, closure_time))
        return SurgeEstimate(
            celerity=celerity,
            phase_time=float(hammer.phase_time(self.length, celerity)),
            is_slow=bool(hammer.is_slow_closure(self.length, celerity, closure_time)),
            surge=surge,
            pressure=self.static_pressure + self.pressure_of(surge),
        )


def last_stretch(aqueduct: Aqueduct, line: str, scenario: str, flow: float) -> Stretch:
    """The end of a line in a scenario, from its last tank, carrying `flow` [m³/s] alone.

    Its static level is the head tank's overflow: the water rises to it if the inflow goes on.
    """
    whole, route = aqueduct.solve(scenario).state, aqueduct.route(line, scenario)
    nodes = [whole.network.nodes[name] for name in route[:-1]]
    tanks = [index for index, node in enumerate(nodes) if isinstance(node, Tank)]
    first = tanks[-1] if tanks else 0
    *chain, valve = [link for link, _ in whole.network.path(route[first:])]
    links = [link for link in chain if isinstance(link, Pipe | Valve)]
    if not (tanks and links and links == chain and isinstance(valve, Valve) and route[-1] in whole.head):
        raise InputError(f"line {line!r} in {scenario!r}: expected it to end in a tank, pipes and a valve")
    links[-1] = replace(links[-1], k=links[-1].k + valve.k)  # the outlet's loss stays when the valve changes
    inner = [node for node in nodes[first + 1 :] if isinstance(node, Junction)]
    return Stretch(
        nodes=(Junction(nodes[first].name, nodes[first].elevation), *inner),
        links=tuple(links),
        valve=replace(valve, name=VALVE, k=BUTTERFLY_OPEN_K, curve=BUTTERFLY),
        outlet_level=whole.head[route[-1]],
        flow=flow,
        static_level=aqueduct.overflow,
        viscosity=whole.network.viscosity,
    )
