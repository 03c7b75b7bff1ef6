"""One of the two existing waterways that a new reversible unit joins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hydrocalc.formulas import friction, hammer, surge_tanks
from hydrocalc.network import Junction, Network, Pipe, Pump, Reservoir, Schedule, Tank
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer
from hydrocalc.works.hydropower._surge_tank import Shaft, SurgeTank, least_that_passes
from hydrocalc.works.hydropower._wall import Wall
from hydrocalc.works.hydropower._waterway import Waterway, circle_area

_AFTER_CLOSURE = 5.0  # s that are simulated


@dataclass(frozen=True)
class Lake:
    """A reservoir's levels [m]: in flood, at the top and the bottom of its regulation, and its restricted top."""

    flood: float
    top: float
    bottom: float
    restricted_top: float


@dataclass(frozen=True)
class ExistingUnits:
    """The units that a waterway was built for: their whole flow [m³/s] and power [W], and gross heads [m]."""

    units: int
    flow: float
    power: float
    original_head: float
    restricted_head: float
    least_head: float


@dataclass(frozen=True)
class Pressure:
    """At a section's `axis`: the grade line `head` [m], the `loss` in the stretch, and the `static` pressure head."""

    axis: float
    loss: float
    head: float
    static: float

    @property
    def pressure(self) -> float:
        return self.head - self.axis

    @property
    def change(self) -> float:
        """From the static pressure, as a fraction of it."""
        return self.pressure / self.static - 1


@dataclass(frozen=True, eq=False)
class LoadRejection:
    """The water hammer [m] at the machine, over the tank's level, when the flow falls linearly to zero.

    `michaud` takes one bore for the whole length, and `michaud_on_reaches` the real ones.
    """

    velocity: float
    phase_time: float
    is_slow: bool
    michaud: float
    michaud_on_reaches: float
    run: WaterHammer
    rise: np.ndarray

    @property
    def simulated(self) -> float:
        return float(np.abs(self.rise).max())

    @property
    def greatest(self) -> float:
        return max(self.michaud, self.michaud_on_reaches, self.simulated)


@dataclass(frozen=True, eq=False)
class Branch:
    """A lake at its operating `level`, with its tunnel, surge tank and penstock. Levels are in metres.

    `sense` is 1 above the unit, where turbining draws water, and −1 below it. `wall` is that at the base of
    the penstock, whose nominal length is `penstock_length`.
    """

    name: str
    sense: int
    lake: Lake
    level: float
    existing: ExistingUnits
    waterway: Waterway
    shaft: Shaft
    tunnel_axis: float
    base_axis: float
    penstock_length: float
    wall: Wall

    def with_shaft(self, **changes: Any) -> "Branch":
        """A copy with these fields of its `Shaft` replaced."""
        return replace(self, shaft=replace(self.shaft, **changes))

    def with_new_shaft(self, floor: float, diameter: float, crest: float) -> "Branch":
        """A copy with a cylinder in place of the upper chamber."""
        return self.with_shaft(upper_floor=floor, upper_area=circle_area(diameter), crest=crest)

    @cached_property
    def surge_tank(self) -> SurgeTank:
        shaft = self.shaft
        return SurgeTank.on(
            self.waterway, shaft.crown, shaft.crest, shaft.areas, throttle=shaft.throttle, sense=self.sense
        )

    def admissible_flow(self, level: float) -> float:
        """The steady flow towards a lake at `level` that fills the tank to its crest."""
        freeboard = max(self.shaft.crest - level, 0)
        return float(surge_tanks.admissible_flow(freeboard, self.waterway.resistances.tunnel))

    def pressures(self, flow: float) -> dict[str, Pressure]:
        """In the tunnel at the tank and in the penstock at its base. The unit's flow is positive when turbining."""
        towards_lake = -self.sense * flow * abs(flow)
        head, found = self.level, {}
        for stretch, axis in (("tunnel", self.tunnel_axis), ("penstock", self.base_axis)):
            loss = getattr(self.waterway.resistances, stretch) * towards_lake
            head += loss
            found[stretch] = Pressure(axis, loss, head, self.lake.flood - axis)
        return found

    def smallest_shaft(self, manoeuvre: Schedule, widest: float) -> float | None:
        """The diameter above the upper floor at which a manoeuvre just reaches the crest; None if over `widest`."""

        def freeboard(diameter: float) -> float:
            tank = self.with_shaft(upper_area=circle_area(diameter)).surge_tank
            return self.shaft.crest - tank.swing(self.level, manoeuvre, periods=1.0).max_level

        if self.pressures(manoeuvre.values[-1])["tunnel"].head >= self.shaft.crest:
            return None
        return least_that_passes(freeboard, self.shaft.diameter, widest, 1e-3)

    def smallest_lower_chamber(self, lake: float, manoeuvre: Schedule, largest: float) -> float | None:
        """The volume [m³] of a lower chamber that just keeps the crown covered; None if over `largest`."""

        def cover(volume: float) -> float:
            tank = self.with_shaft(lower_volume=volume).surge_tank
            return tank.swing(lake, manoeuvre).reached("min") - self.shaft.crown

        return least_that_passes(cover, 0.0, largest, 1.0)

    def michaud(self, flow: float, closure_time: float, wave_speed: float) -> float:
        """The surge [m] by formula, with the velocity at the base along the whole nominal length."""
        velocity = friction.mean_velocity(flow, self.wall.diameter)
        return float(hammer.closure_surge(self.penstock_length, wave_speed, velocity, closure_time))

    def reject_load(self, flow: float, closure_time: float, wave_speed: float) -> LoadRejection:
        """Stop the turbine, with the tank's level held.

        Local losses are spread along the pipes, which fall evenly from the tank to the base.
        """
        rows = self.waterway.losses.query("part != 'tunnel'")
        spread = rows["turbine_loss"].sum() / rows["friction_loss"].sum()
        by_bore = rows.query("length > 0").groupby("diameter", sort=False)
        pipes = by_bore.agg({"length": "sum", "friction_factor": "first"})
        level, drawn = self.pressures(flow)["tunnel"].head, self.sense * flow
        travelled = pipes["length"].cumsum() / pipes["length"].sum()
        # A flow that drains the tank is for the tank's own checks to refuse.
        top = min(self.tunnel_axis, level)
        *inner, base = top + travelled * (self.base_axis - top)
        nodes: list[Reservoir | Junction] = [Reservoir("tank", level, elevation=top)]
        nodes += [Junction(str(index), axis) for index, axis in enumerate(inner)]
        nodes.append(Junction("unit", base, demand=drawn))
        links = [
            Pipe(
                f"DN {1000 * bore:.0f}", start.name, end.name, length, bore, spread * factor, friction="fixed"
            )
            for (bore, length, factor), start, end in zip(pipes.itertuples(), nodes, nodes[1:], strict=False)
        ]
        run = simulate_water_hammer(
            solve_steady(Network(nodes, links, gravity=self.waterway.gravity)),
            closure_time + _AFTER_CLOSURE,
            demands={"unit": Schedule.ramp(drawn, 0, closure_time)},
            wave_speed=wave_speed,
        )
        mean_velocity = np.average(flow / rows["area"], weights=rows["length"])
        return LoadRejection(
            velocity=float(friction.mean_velocity(flow, self.wall.diameter)),
            phase_time=float(hammer.phase_time(self.penstock_length, wave_speed)),
            is_slow=bool(hammer.is_slow_closure(self.penstock_length, wave_speed, closure_time)),
            michaud=self.michaud(flow, closure_time, wave_speed),
            michaud_on_reaches=float(
                hammer.closure_surge(rows["length"].sum(), wave_speed, mean_velocity, closure_time)
            ),
            run=run,
            rise=run.head["unit"] - level,
        )


def solve_pumping(
    upper: Branch, lower: Branch, flow: float, pump: str, names: Mapping[str, Sequence[str]]
) -> SteadyState:
    """Both branches as one network, with a pump that lifts `flow` [m³/s].

    `names` gives, for each branch by its name, those of its lake, tunnel, tank, penstock and base.
    """
    nodes: list[Reservoir | Tank | Junction] = []
    links, heads = [], []
    for branch in (upper, lower):
        lake, tunnel, tank, penstock, base = names[branch.name]
        nodes += [Reservoir(lake, branch.level), replace(branch.surge_tank.tank, name=tank)]
        nodes.append(Junction(base, branch.base_axis))
        links.append(branch.waterway.column("tunnel", tunnel, lake, tank))
        links.append(branch.waterway.column("penstock", penstock, tank, base))
        heads.append(branch.pressures(-flow)["penstock"].head)
    machine = Pump(pump, names[lower.name][-1], names[upper.name][-1], ((flow, heads[0] - heads[1]),))
    return solve_steady(Network(nodes, [*links, machine], gravity=upper.waterway.gravity))
