"""Water hammer when the valve at the downstream end of a gravity main shuts."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Literal

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas import hammer
from hydrocalc.formulas.friction import mean_velocity
from hydrocalc.solvers.line_closure import simulate_closure
from hydrocalc.solvers.water_hammer import WaterHammer
from hydrocalc.works.main._pressures import nearest_rating, pressures_along
from hydrocalc.works.main._steady import SteadyMain
from hydrocalc.works.pressure_classes import Rated

Case = tuple[str, str]  # a closure law and an age

_LAWS: tuple[Literal["flow", "area"], ...] = ("flow", "area")
_DEEPEST_SUCTION = -8.0  # m
_PHASES_AFTER_CLOSURE = 4
_OBSTACLES = {
    "pumped": "a gravity main",
    "no_wave_speed": "a wave speed, or the pipes' thickness and elastic modulus",
    "missing_head": "enough head for the flow",
    "no_flow": "a flow at the downstream end",
    "column_broken": "a main that runs full",
}


def closure_obstacle(steady: SteadyMain) -> str | None:
    """Why no closure can be computed: pumped, no_wave_speed, missing_head, no_flow or column_broken."""
    if steady.is_pumped:
        return "pumped"
    if not steady.main.has("wave_speed"):
        return "no_wave_speed"
    if steady.valve_head < 0:
        return "missing_head"
    if not _flowing_ages(steady):
        return "no_flow"
    if steady.main.has_profile and pressures_along(steady).lowest_with_ends < _DEEPEST_SUCTION:
        return "column_broken"
    return None


def _flowing_ages(steady: SteadyMain) -> list[str]:
    """New pipes carry most and damp least; in aged ones the valve stands wider open, and bites later."""
    return [age for age, each in steady.balances.items() if each.valve_head >= 0 and each.delivered > 1e-6]


@dataclass(frozen=True)
class SurgeEstimate:
    """The main as one uniform pipe of equal travel time and inertia, in which the valve stops `flow`.

    `formula_surge` is Michaud's if the closure `is_slow`, and otherwise Joukowsky's `abrupt_surge`.
    `allowed_surge` is the limit of the D.M. 12/12/1985 at the valve: its lowest, with no profile.
    """

    flow: float
    velocity: float
    celerity: float
    phase: float
    is_slow: bool
    formula_surge: float
    abrupt_surge: float
    allowed_surge: float


def estimate_surge(steady: SteadyMain, closure_time: float) -> SurgeEstimate:
    """The surge [m] by formula, when the valve shuts in `closure_time` [s]."""
    if obstacle := closure_obstacle(steady):
        raise InputError(f"closure of the valve: expected {_OBSTACLES[obstacle]}")
    main, pipes = steady.main, steady.main.pipes
    flow = steady.balances["new"].delivered
    celerity = main.length / (pipes["length"] / pipes["wave_speed"]).sum()
    velocity = float(np.average(mean_velocity(flow, pipes["diameter"]), weights=pipes["length"]))
    static_head = steady.static_level - main.route["invert"].iloc[-1] if main.has_profile else 0.0
    return SurgeEstimate(
        flow=flow,
        velocity=velocity,
        celerity=float(celerity),
        phase=float(hammer.phase_time(main.length, celerity)),
        is_slow=bool(hammer.is_slow_closure(main.length, celerity, closure_time)),
        formula_surge=float(hammer.closure_surge(main.length, celerity, velocity, closure_time)),
        abrupt_surge=float(hammer.joukowsky_surge(celerity, velocity)),
        allowed_surge=float(hammer.allowed_surge(static_head)),
    )


@dataclass(frozen=True, eq=False, repr=False)
class Closures:
    """The simulated closures, by law and age. What is checked is the worst of the `checked` cases.

    An envelope is that of `WaterHammer.envelope`, with the `rise` over the steady head, the `surge` over
    the static level, and the surge `allowed` there.
    """

    steady: SteadyMain
    runs: dict[Case, WaterHammer]
    envelopes: dict[Case, pd.DataFrame]
    checked: tuple[Case, ...]

    @cached_property
    def extremes(self) -> pd.DataFrame:
        """By law and age: highest, lowest, rise and surge [m]."""
        by_case = self._points.groupby(["law", "age"], sort=False)
        return by_case.agg({"highest": "max", "lowest": "min", "rise": "max", "surge": "max"})

    @property
    def flow_surge(self) -> float:
        """The largest surge when the flow falls linearly."""
        return float(self.extremes["surge"]["flow"].max())

    @property
    def area_surge(self) -> float:
        """The largest surge when the valve's area falls linearly."""
        return float(self.extremes["surge"]["area"].max())

    @property
    def governing(self) -> Case:
        """The case in which the surge has the least margin."""
        return self._worst.name[:2]

    @property
    def surge(self) -> float:
        """At the point with the least margin."""
        return float(self._worst["surge"])

    @property
    def allowed_surge(self) -> float:
        return float(self._worst["allowed"])

    @property
    def lowest_pressure(self) -> float | None:
        """The least pressure head over the crown [m]; None with no profile."""
        if not self.steady.main.has_profile:
            return None
        return float((self._checked_points["lowest"] - self._checked_points["crown"]).min())

    @property
    def highest_levels(self) -> np.ndarray:
        """The highest head in each reach."""
        names = [pipe.name for pipe in self.steady.main.links]
        return np.max([self.runs[case].pipes["highest"][names] for case in self.checked], axis=0)

    @property
    def highest(self) -> Rated | None:
        """The highest pressure against the pipes' rating; None with no profile or no rating."""
        return nearest_rating(self.steady.main, self.highest_levels)

    @property
    def laws_over_limit(self) -> list[str]:
        """The laws, checked or not, whose surge exceeds what is allowed."""
        over = self._points[self._points["surge"] > self._points["allowed"]]
        return list(over.index.unique("law"))

    @property
    def laws_that_separate(self) -> list[str]:
        """The laws, checked or not, under which the column parts."""
        return list(dict.fromkeys(law for (law, _), run in self.runs.items() if run.column_separates))

    @property
    def lumped_share(self) -> float:
        """The share of the length that has no reach of its own in the governing run's grid."""
        grid = self.runs[self.governing].pipes
        return float(grid["length"][grid["reaches"] == 0].sum() / self.steady.main.length)

    @cached_property
    def _points(self) -> pd.DataFrame:
        return pd.concat(self.envelopes, names=["law", "age", "point"])

    @cached_property
    def _checked_points(self) -> pd.DataFrame:
        return pd.concat({case: self.envelopes[case] for case in self.checked})

    @cached_property
    def _worst(self) -> pd.Series:
        points = self._checked_points
        return points.iloc[(points["surge"] - points["allowed"]).argmax()]


def simulate_closures(steady: SteadyMain, closure_time: float, *, checked: str = "both") -> Closures:
    """Shut the valve in `closure_time` [s] by each law at each age. `checked` is "flow", "area" or "both"."""
    if checked not in ("both", *_LAWS):
        raise unknown_name("closure law", checked, ("both", *_LAWS))
    duration = closure_time + _PHASES_AFTER_CLOSURE * estimate_surge(steady, closure_time).phase
    runs: dict[Case, WaterHammer] = {}
    envelopes: dict[Case, pd.DataFrame] = {}
    for law, age in product(_LAWS, _flowing_ages(steady)):
        run = simulate_closure(steady.runs[age], closure_time, duration, law=law)
        heads = run.envelope(steady.main.names)
        runs[law, age] = run
        envelopes[law, age] = heads.assign(
            rise=heads["highest"] - heads["steady"],
            surge=(heads["highest"] - steady.static_level).clip(lower=0),
            allowed=hammer.allowed_surge((steady.static_level - heads["invert"]).fillna(0)),
        )
    return Closures(steady, runs, envelopes, tuple(case for case in runs if checked in ("both", case[0])))
