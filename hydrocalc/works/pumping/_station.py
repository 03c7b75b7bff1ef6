"""Equal pumps in parallel on a rising main, and where they work."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.network import Junction, Pipe, Reservoir
from hydrocalc.solvers._losses import PipeLosses
from hydrocalc.solvers.line import LineSolution, solve_line
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.works.main import Main
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT, nearest_rating
from hydrocalc.works.pressure_classes import Rated
from hydrocalc.works.pumping._curve import PumpCurves

_SUBMERGENCE = 2.0  # m over the crown, at the ends of a profile that is not known
_DEEPEST_SUCTION = -8.0  # m


@dataclass(frozen=True)
class Levels:
    """The water level [m] in a tank for the design, and its extremes."""

    design: float
    lowest: float
    highest: float

    @classmethod
    def of(
        cls,
        tank: str,
        design: float | None,
        lowest: float | None,
        highest: float | None,
        usual: Mapping[str, "Levels"],
    ) -> "Levels":
        """From the parameters of a tank, "suction" or "delivery". An extreme left out is the design's level.

        With no design level, what is left out comes from `usual`, by tank.
        """
        if design is None and tank in usual:
            design = usual[tank].design
            lowest = usual[tank].lowest if lowest is None else lowest
            highest = usual[tank].highest if highest is None else highest
        if design is None:
            raise InputError(f"parameter {tank}_level_m: expected a value for your station")
        levels = cls(design, design if lowest is None else lowest, design if highest is None else highest)
        if not levels.lowest <= design <= levels.highest:
            raise InputError(
                f"parameter {tank}_level_m: expected from min_{tank}_level_m to max_{tank}_level_m, "
                f"{levels.lowest:g} to {levels.highest:g}, got {design:g}"
            )
        return levels


@dataclass(frozen=True)
class Condition:
    """The pipes' `age`, "new" or "aged", and the two levels: those of the "design", "least" or "greatest" lift."""

    age: str
    levels: str
    suction_level: float
    delivery_level: float

    @property
    def static_lift(self) -> float:
        return self.delivery_level - self.suction_level


@dataclass(frozen=True)
class Duty:
    """Where `pumps` work at a share of their speed. `flow` and `shaft_power` are those of them all.

    What the maker's curves do not give at this flow is None. `best_share` is the flow over that of best efficiency.
    """

    condition: Condition
    pumps: int
    relative_speed: float
    flow: float
    pump_flow: float
    head: float
    is_on_curve: bool
    best_share: float
    efficiency: float | None
    shaft_power: float | None
    required_npsh: float | None


@dataclass(frozen=True, eq=False)
class Station:
    """`pumps` duty pumps at the first node of a main that has a profile. Standby pumps do not count.

    `speed` [rpm] is that of the curves, `inertia` [kg·m²] that of one set, and the exponent that of a vessel's air.
    `wave_speed` [m/s] replaces the table's. The factors, and local losses as a share of the others, vary what
    the table leaves uncertain.
    """

    table: Main
    pump: PumpCurves
    pumps: int
    suction: Levels
    delivery: Levels
    _: KW_ONLY
    speed: float
    inertia: float
    polytropic_exponent: float = 1.2
    wave_speed: float | None = None
    wave_speed_factor: float = 1.0
    fittings_factor: float = 1.0
    local_share: float = 0.0

    def __post_init__(self) -> None:
        if self.pumps < 1 or self.pumps != int(self.pumps):
            raise InputError(f"parameter pumps: expected a whole number from 1 up, got {self.pumps:g}")
        object.__setattr__(self, "pumps", int(self.pumps))
        if not self.table.has_profile:
            raise InputError("pumping station: expected a main with inverts, or one from `with_profile`")

    @cached_property
    def main(self) -> Main:
        speeds = (self.wave_speed or self.table.pipes["wave_speed"]) * self.wave_speed_factor
        main = self.table.varied(fittings_factor=self.fittings_factor).with_pipes(wave_speed=speeds)
        if not self.local_share:
            return main
        losses = _pipe_losses(main, main.ages[0])  # the share becomes the K that gives it at 1 m/s
        return main.with_pipes(k=main.pipes["k"] + self.local_share * 2 * GRAVITY * losses(losses.area)[0])

    @cached_property
    def conditions(self) -> list[Condition]:
        """That of the design, and then each age at the extreme lifts, where they differ from it."""
        suction, delivery = self.suction, self.delivery
        pairs = {(suction.design, delivery.design): "design"}
        pairs.setdefault((suction.lowest, delivery.highest), "greatest")
        pairs.setdefault((suction.highest, delivery.lowest), "least")
        return [Condition(age, name, *pair) for (pair, name), age in product(pairs.items(), self.main.ages)]

    @cached_property
    def duties(self) -> list[Duty]:
        """Of one to all the pumps at full speed, in every condition."""
        return [self.duty(count, each) for each in self.conditions for count in range(1, self.pumps + 1)]

    @property
    def design(self) -> Duty:
        return self.duties[self.pumps - 1]

    @property
    def working(self) -> list[Duty]:
        """The duties in which the pumps deliver."""
        return [duty for duty in self.duties if duty.flow > 0]

    @property
    def greatest_lift(self) -> float:
        """To the highest delivery level or, if that is higher, to a summit that the pumps must first fill."""
        return max(self.delivery.highest, float(self.main.route["invert"].max())) - self.suction.lowest

    @property
    def shutoff_level(self) -> float:
        """The highest head that the pumps can hold against a shut valve."""
        return self.suction.highest + self.pump.head(0.0)

    @property
    def shutoff_pressure(self) -> float:
        """Under that level, at the lowest point [Pa]."""
        return (self.shutoff_level - float(self.main.route["invert"].min())) * SPECIFIC_WEIGHT

    @property
    def shutoff(self) -> Rated | None:
        """Under that level, the reach nearest its rating; None if the pipes have none."""
        return nearest_rating(self.main, self.shutoff_level)

    @property
    def greatest_power(self) -> float | None:
        """At the shaft of one pump; None if a duty point is off the curve of power."""
        powers = [duty.shaft_power / duty.pumps for duty in self.working if duty.shaft_power]
        return max(powers) if powers and len(powers) == len(self.working) else None

    @cached_property
    def velocities(self) -> np.ndarray:
        """By working duty and reach."""
        areas = np.pi / 4 * self.main.pipes["diameter"].to_numpy() ** 2
        return np.abs([(duty.flow - self._drawn) / areas for duty in self.working])

    @cached_property
    def pressures(self) -> pd.DataFrame:
        """The route, with the `lowest` and `highest` head at work or at rest, and the least `pressure_head`."""
        at_rest = [
            np.full(len(self.main.names), level) for level in (self.delivery.lowest, self.delivery.highest)
        ]
        heads = np.array([*at_rest, *(self.heads(duty.flow, duty.condition) for duty in self.working)])
        table = self.main.route.assign(lowest=heads.min(axis=0), highest=heads.max(axis=0))
        return table.assign(pressure_head=table["lowest"] - table["crown"])

    @property
    def least_pressure(self) -> pd.Series:
        """The row of `pressures` with the least pressure head."""
        return self.pressures.loc[self.pressures["pressure_head"].round(9).idxmin()]

    @property
    def highest_levels(self) -> np.ndarray:
        """By reach, with no surge. At rest the water also stands up to any higher summit ahead."""
        summits = np.maximum.accumulate(self.main.route["invert"].to_numpy()[::-1])[::-1]
        highest = np.maximum(self.pressures["highest"].to_numpy(), summits)
        return np.maximum(highest[:-1], highest[1:])

    @cached_property
    def obstacle(self) -> str | None:
        """Why no trip can be computed: "no_flow", or "column_broken" if the main cannot run full."""
        if self.design.flow <= 0:
            return "no_flow"
        crown = self.main.route["crown"].to_numpy()
        least = min((self.heads(duty.flow, duty.condition) - crown).min() for duty in self.tripping)
        return "column_broken" if least < _DEEPEST_SUCTION else None

    @property
    def tripping(self) -> list[Duty]:
        """The duties from which a power failure is followed: all the pumps, in each condition."""
        return [duty for duty in self.working if duty.pumps == self.pumps]

    def heads(self, flow: float, condition: Condition) -> np.ndarray:
        """At each node, when this flow is pumped."""
        losses = self._losses[condition.age](flow - self._drawn)[0]
        return condition.delivery_level + np.append(np.cumsum(losses[::-1])[::-1], 0.0)

    def system_head(self, flow: float, condition: Condition) -> float:
        """What the pumps must add to deliver this flow."""
        return float(self.heads(flow, condition)[0]) - condition.suction_level

    def duty(self, pumps: int, condition: Condition, relative_speed: float = 1.0) -> Duty:
        """Where the curves cross. Pumps that cannot open their check valves deliver nothing."""
        from scipy.optimize import brentq

        pump, scale = self.pump, pumps * relative_speed

        def surplus(flow: float) -> float:
            return relative_speed**2 * pump.head(flow) - self.system_head(scale * flow, condition)

        on_curve, top = 0.0, pump.last_flow  # the flow of one pump at full speed that corresponds
        if relative_speed**2 * pump.shutoff_head > self.system_head(0.0, condition):
            while surplus(top) > 0:
                top *= 2
            on_curve = brentq(surplus, 0, top, xtol=1e-12)
        flow, head = scale * on_curve, relative_speed**2 * pump.head(on_curve)
        power, npsh = pump.given("power", on_curve), pump.given("npsh", on_curve)
        power = power and pumps * relative_speed**3 * power
        return Duty(
            condition=condition,
            pumps=pumps,
            relative_speed=relative_speed,
            flow=flow,
            pump_flow=flow / pumps,
            head=head if flow else relative_speed**2 * pump.shutoff_head,
            is_on_curve=pump.first_flow <= on_curve <= pump.last_flow,
            best_share=on_curve / self._best_flow,
            efficiency=power and SPECIFIC_WEIGHT * flow * head / power,
            shaft_power=power,
            required_npsh=npsh and relative_speed**2 * npsh,
        )

    @property
    def least_speed(self) -> float:
        """The share of full speed below which the pumps deliver nothing in the design's condition."""
        return float(np.sqrt(max(self.system_head(0.0, self.conditions[0]), 0) / self.pump.shutoff_head))

    @cached_property
    def column_inertia(self) -> float:
        """Σ L / (g A) of the main [s²/m²]."""
        return float(
            (self.main.pipes["length"] / (GRAVITY * np.pi / 4 * self.main.pipes["diameter"] ** 2)).sum()
        )

    @cached_property
    def travel_time(self) -> float:
        return float((self.main.pipes["length"] / self.main.pipes["wave_speed"]).sum())

    def line(self, duty: Duty) -> LineSolution:
        """The losses at a duty, with a reach for each stretch of a long main."""
        condition, main = duty.condition, self.main.stretches
        network = main.network(condition.suction_level + duty.head, condition.delivery_level, condition.age)
        return solve_line(network, "flow")

    def state(self, condition: Condition, main: Main) -> SteadyState:
        """All the pumps at work on `main`, which is this station's or an outline of it."""
        network, first = (
            main.network(condition.suction_level, condition.delivery_level, condition.age),
            main.names[0],
        )
        sump = f"{first} (sump)"
        pumps = self.pump.in_parallel(self.pumps, sump, first, self.speed, self.inertia)
        elevation = network.nodes[first].elevation
        ends = Junction(first, elevation), Reservoir(sump, condition.suction_level, elevation=elevation)
        return solve_steady(network.with_elements(*ends, pumps))

    @cached_property
    def _best_flow(self) -> float:
        return float(self.pump.best["flow"])

    @cached_property
    def _drawn(self) -> np.ndarray:
        """By reach: the offtakes upstream of it."""
        return np.cumsum(self.main.nodes["offtake"].to_numpy()[:-1])

    @cached_property
    def _losses(self) -> dict[str, PipeLosses]:
        return {age: _pipe_losses(self.main, age) for age in self.main.ages}


def _pipe_losses(main: Main, age: str) -> PipeLosses:
    pipes = [link for link in main.network(0, 0, age).links.values() if isinstance(link, Pipe)]
    return PipeLosses(pipes, main.viscosity, GRAVITY)


def with_profile(main: Main, suction: Levels, delivery: Levels) -> Main:
    """The main as it is or, if it has no inverts, on a straight line from just under one level to the other."""
    if main.has_profile:
        return main
    ends = np.array([suction.lowest, delivery.lowest]) - _SUBMERGENCE - main.pipes["diameter"].max()
    distance = np.cumsum([0.0, *main.pipes["length"]])
    nodes = main.nodes.assign(invert=np.interp(distance, distance[[0, -1]], ends))
    return replace(main, reaches=replace(main.reaches, nodes=nodes))
