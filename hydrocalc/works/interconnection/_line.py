"""One route between two levels, with its control valve: what it carries, and what it needs to."""

from dataclasses import dataclass, replace

import pandas as pd

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.fittings import CATALOGUE
from hydrocalc.formulas.friction import local_loss, mean_velocity
from hydrocalc.formulas.valves import NEEDLE
from hydrocalc.network import Junction, Network, Pipe
from hydrocalc.solvers.line import LineSolution, Unknown, solve_line
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.solvers.water_hammer import as_throttle
from hydrocalc.works.interconnection._closure import Shutoff


@dataclass(frozen=True)
class ControlValve:
    """A needle valve at `node`, with the loss coefficient `open_k` when it is fully open.

    Either it has its own `diameter` [m], or its open loss is already `listed_in` a reach, whose bore it has.
    `name` is that of its link, and of the node just upstream, in a network that holds it.
    """

    node: str
    diameter: float | None = None
    listed_in: str | None = None
    open_k: float = CATALOGUE["needle_valve"].k
    name: str = "valve"

    def __post_init__(self) -> None:
        if (self.diameter is None) == (self.listed_in is None):
            raise InputError(f"valve at {self.node!r}: expected one of diameter and listed_in")


@dataclass(frozen=True, eq=False)
class Line:
    """A chain of pipes between two reservoirs. Its flows [m³/s] are those that enter at the first node."""

    network: Network
    valve: ControlValve | None = None

    def pipe(self, reach: str) -> Pipe:
        link = self.network.links.get(reach)
        if not isinstance(link, Pipe):
            raise unknown_name("reach", reach, self.network.links)
        return link

    def solve(self, solve_for: Unknown, flow: float | None = None) -> LineSolution:
        """As `solve_line`, with spare head burnt at the valve."""
        return solve_line(
            self.network, solve_for, flow=flow, valve_at=self.valve.node if self.valve else None
        )

    def with_bazin(self, gamma: float) -> "Line":
        """The same line with Bazin's law in every pipe."""
        pipes = (replace(self.pipe(name), friction="bazin", roughness=gamma) for name in self.network.links)
        return replace(self, network=self.network.with_elements(*pipes))

    def open_loss(self, flow: float) -> float:
        """What the valve loses [m] when it is fully open and passes `flow`."""
        velocity = mean_velocity(flow, self._valve_bore)
        return float(local_loss(self._valve.open_k, velocity, gravity=self.network.gravity))

    def wide_open(self) -> SteadyState:
        """The greatest flow: all the head is spent, with the valve fully open."""
        return self._with_valve(self._valve.open_k)

    def regulated(self, flow: float) -> Shutoff:
        """The valve set so that `flow` enters the line, or wide open if so much cannot."""
        valve, line = self._valve, self.solve("valve", flow)
        arriving = line.reaches.set_index("end")["flow"].get(valve.node, flow)
        k = valve.open_k * line.valve_head / self.open_loss(arriving)
        if valve.listed_in:  # its open loss is already among the line's
            k += valve.open_k
        network, opening = as_throttle(
            self._with_valve(max(k, valve.open_k)), valve.name, NEEDLE, valve.open_k
        )
        return Shutoff(solve_steady(network), valve.name, opening)

    @property
    def _valve(self) -> ControlValve:
        if self.valve is None:
            raise InputError("line: expected a control valve")
        return self.valve

    @property
    def _valve_bore(self) -> float:
        return self._valve.diameter or self.pipe(str(self._valve.listed_in)).diameter

    def _with_valve(self, k: float) -> SteadyState:
        """The valve as a link of its own, to which its open loss moves from the reach that lists it."""
        valve, network = self._valve, self.network
        if valve.listed_in:
            rest = self.pipe(valve.listed_in).total_k - valve.open_k
            network = network.with_link(valve.listed_in, k=rest, fittings=())
        free = solve_line(network, "flow", valve_at=valve.node)
        return solve_steady(free.with_valve(valve.name, self._valve_bore).with_link(valve.name, k=k))


def joined_flow(
    supply: Line, line: Line, other_demand: float, *, twin: str | None = None
) -> tuple[float, float]:
    """The flow that `line` draws from the end of `supply`, and the level [m] at which the two meet.

    `other_demand` also leaves there. `twin` names a reach of `line` that has an equal one beside it.
    A check valve stops any flow backwards.
    """
    first, *_ = line.network.links.values()
    twins = [replace(line.pipe(twin), name=f"{twin} twin")] if twin else []
    elements = (*line.network.nodes.values(), *line.network.links.values(), *twins)
    joined = supply.network.with_elements(*elements, Junction(first.start, demand=other_demand))
    state = solve_steady(joined.with_link(first.name, check_valve=True))
    return max(state.flow[first.name], 0.0), state.head[first.start]


def reach_slopes(line: LineSolution) -> pd.DataFrame:
    """`line.reaches`, with each one's end `chainage`, `friction_slope` and `resistance`, J / Q² [s²/m⁶]."""
    reaches = line.reaches
    slope = reaches["head_loss"] / reaches["length"]
    return reaches.assign(
        chainage=reaches["length"].cumsum(), friction_slope=slope, resistance=slope / reaches["flow"] ** 2
    )
