"""Equal pumps in parallel on a rising main: their duties in every condition, and the steady pressures."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError, thousands_hint
from hydrocalc.solvers.line import LineSolution, solve_line
from hydrocalc.works.main import Main
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT, nearest_rating
from hydrocalc.works.pressure_classes import Rated
from hydrocalc.works.pumping._curve import PumpCurves
from hydrocalc.works.pumping._duty import Condition, Duty, SystemCurve, find_duty, system_curve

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
                + thousands_hint(design, levels.lowest, levels.highest)
            )
        return levels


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
    def system(self) -> SystemCurve:
        return system_curve(self.table, self.fittings_factor, self.local_share)

    @cached_property
    def main(self) -> Main:
        """The table, with the losses and the wave speeds of this station."""
        return _with_wave_speed(self.system.main, self.wave_speed, self.wave_speed_factor)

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
        return np.array([self.system.velocities(duty.flow) for duty in self.working])

    @cached_property
    def pressures(self) -> pd.DataFrame:
        """The route, with the `lowest` and `highest` head at work or at rest, and the least `pressure_head`."""
        at_rest = np.outer([self.delivery.lowest, self.delivery.highest], np.ones(len(self.main.names)))
        heads = np.array([*at_rest, *(self.system.heads(duty.flow, duty.condition) for duty in self.working)])
        table = self.main.route.assign(lowest=heads.min(axis=0), highest=heads.max(axis=0))
        return table.assign(pressure_head=table["lowest"] - table["crown"])

    @property
    def least_pressure(self) -> pd.Series:
        """The row of `pressures` with the least pressure head."""
        return self.pressures.loc[self.pressures["pressure_head"].round(9).idxmin()]

    @cached_property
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
        least = min((self.system.heads(duty.flow, duty.condition) - crown).min() for duty in self.tripping)
        return "column_broken" if least < _DEEPEST_SUCTION else None

    @property
    def tripping(self) -> list[Duty]:
        """The duties from which a power failure is followed: all the pumps, in each condition."""
        return [duty for duty in self.working if duty.pumps == self.pumps]

    def duty(self, pumps: int, condition: Condition, relative_speed: float = 1.0) -> Duty:
        """Where the curves cross. Pumps that cannot open their check valves deliver nothing."""
        return find_duty(self.system, self.pump, pumps, condition, relative_speed)

    @property
    def least_speed(self) -> float:
        """The share of full speed below which the pumps deliver nothing in the design's condition."""
        return float(np.sqrt(max(self.system.head(0.0, self.conditions[0]), 0) / self.pump.shutoff_head))

    @cached_property
    def travel_time(self) -> float:
        return float((self.main.pipes["length"] / self.main.pipes["wave_speed"]).sum())

    def line(self, duty: Duty) -> LineSolution:
        """The losses at a duty, with a reach for each stretch of a long main."""
        condition, main = duty.condition, self.main.stretches
        network = main.network(condition.suction_level + duty.head, condition.delivery_level, condition.age)
        return solve_line(network, "flow")


@lru_cache(maxsize=16)  # an equal main is the same object, so that what is worked out on it is kept
def _with_wave_speed(main: Main, wave_speed: float | None, factor: float) -> Main:
    return main.with_pipes(wave_speed=(wave_speed or main.pipes["wave_speed"]) * factor)


def with_profile(main: Main, suction: Levels, delivery: Levels) -> Main:
    """The main as it is or, if it has no inverts, on a straight line from just under one level to the other."""
    if main.has_profile:
        return main
    ends = np.array([suction.lowest, delivery.lowest]) - _SUBMERGENCE - main.pipes["diameter"].max()
    distance = np.cumsum([0.0, *main.pipes["length"]])
    nodes = main.nodes.assign(invert=np.interp(distance, distance[[0, -1]], ends))
    return replace(main, reaches=replace(main.reaches, nodes=nodes))
