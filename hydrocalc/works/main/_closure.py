"""Water hammer when the valve at the downstream end of a gravity main shuts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas import hammer
from hydrocalc.formulas.constants import WATER_BULK_MODULUS, WATER_DENSITY
from hydrocalc.formulas.friction import mean_velocity
from hydrocalc.solvers.line_closure import Law, simulate_closure
from hydrocalc.solvers.water_hammer import WaterHammer
from hydrocalc.works.main._envelope import envelope_along, highest_by_reach
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT, pressures_along
from hydrocalc.works.main._steady import SteadyMain

Case = tuple[str, str]  # a closure law and an age

_LAWS = get_args(Law)
_DEEPEST_SUCTION = -8.0  # m
_METHOD_ERROR = 0.1  # of the simulated swing
_BOILING = -10.2  # m over the crown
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


def surge_bound(steady: SteadyMain) -> float:
    """Joukowsky's surge [Pa] at the highest velocity: in a rigid pipe, if the wave speed is unknown."""
    speeds = steady.main.pipes["wave_speed"].fillna(np.sqrt(WATER_BULK_MODULUS / WATER_DENSITY))
    return float(hammer.joukowsky_surge(speeds.max(), steady.highest_velocity)) * SPECIFIC_WEIGHT


@dataclass(frozen=True, eq=False, repr=False)
class Closures:
    """The simulated closures, by law and age. What is checked is the worst of the `checked` cases.

    A long main is simulated on `Main.outline`, and read at every node.
    An envelope is that of `envelope_along`, with the `rise` over the steady head, the `surge` over
    the static level, and the surge `allowed` there.
    """

    steady: SteadyMain
    runs: dict[Case, WaterHammer]
    envelopes: dict[Case, pd.DataFrame]
    closure_time: float
    checked_law: str

    @property
    def checked(self) -> list[Case]:
        return [case for case in self.runs if self.checked_law in ("both", case[0])]

    def amplified(self, factor: float) -> "Closures":
        """A copy whose envelopes swing further by a factor, over the static level and under the steady head."""
        if factor == 1:
            return self
        envelopes = {}
        for case, heads in self.envelopes.items():
            steady, highest, lowest = (heads[name].to_numpy() for name in ("steady", "highest", "lowest"))
            highest = highest + (factor - 1) * heads["surge"].to_numpy()
            envelopes[case] = _with_surge(self.steady, heads, highest, steady - factor * (steady - lowest))
        return replace(self, envelopes=envelopes)

    def after(self, steady: SteadyMain) -> "Closures":
        """The same closures from another steady flow of the same works.

        They are not simulated again if flow and valve differ by less than the method's own error, nor if
        that flow cannot be had, which is for the steady checks to tell.
        """
        ours, theirs = (
            [(each.delivered, each.valve_head) for each in run.balances.values()]
            for run in (self.steady, steady)
        )
        is_near = (
            np.allclose(theirs, ours, rtol=_METHOD_ERROR)
            and abs(steady.static_level - self.steady.static_level) < 1e-6
        )
        if is_near or closure_obstacle(steady):
            return self
        return simulate_closures(steady, self.closure_time, checked=self.checked_law)

    @cached_property
    def extremes(self) -> pd.DataFrame:
        """By law and age: highest, lowest, rise and surge [m]."""
        rows = [
            (heads["highest"].max(), heads["lowest"].min(), heads["rise"].max(), heads["surge"].max())
            for heads in self.envelopes.values()
        ]
        cases = pd.MultiIndex.from_tuples(self.envelopes, names=["law", "age"])
        return pd.DataFrame(rows, cases, ["highest", "lowest", "rise", "surge"])

    @property
    def flow_surge(self) -> float:
        """The largest surge when the flow falls linearly."""
        return self._highest_surge(case for case in self.runs if case[0] == "flow")

    @property
    def area_surge(self) -> float:
        """The largest surge when the valve's area falls linearly."""
        return self._highest_surge(case for case in self.runs if case[0] == "area")

    @property
    def governing(self) -> Case:
        """The case in which the surge has the least margin."""
        return max(self.checked, key=lambda case: self._excess(case).max())

    @property
    def surge(self) -> float:
        """At the point with the least margin."""
        return float(self._worst["surge"])

    @property
    def allowed_surge(self) -> float:
        return float(self._worst["allowed"])

    @property
    def highest_surge(self) -> float:
        """Anywhere, in the checked cases."""
        return self._highest_surge(self.checked)

    @property
    def lowest_pressure(self) -> float | None:
        """The least pressure head over the crown [m]; None with no profile."""
        if not self.steady.main.has_profile:
            return None
        envelopes = (self.envelopes[case] for case in self.checked)
        return float(min((heads["lowest"] - heads["crown"]).min() for heads in envelopes))

    @cached_property
    def highest_levels(self) -> np.ndarray:
        """The highest head in each reach."""
        return np.max([highest_by_reach(self.envelopes[case]) for case in self.checked], axis=0)

    @property
    def laws_over_limit(self) -> list[str]:
        """The laws, checked or not, whose surge exceeds what is allowed."""
        return list(dict.fromkeys(law for law, age in self.runs if self._excess((law, age)).max() > 0))

    @property
    def laws_that_separate(self) -> list[str]:
        """The laws, checked or not, under which the column parts."""
        laws = []
        for (law, age), envelope in self.envelopes.items():
            # The run alone would miss a node that the outline skips.
            boils = (envelope["lowest"] - envelope["crown"]).min() < _BOILING
            if law not in laws and (boils or self.runs[law, age].column_separates):
                laws.append(law)
        return laws

    @property
    def lumped_share(self) -> float:
        """The share of the length that has no reach of its own in the governing run's grid."""
        grid = self.runs[self.governing].pipes
        return float(grid["length"][grid["reaches"] == 0].sum() / self.steady.main.length)

    def _highest_surge(self, cases: Iterable[Case]) -> float:
        return float(max(self.envelopes[case]["surge"].max() for case in cases))

    def _excess(self, case: Case) -> np.ndarray:
        return self.envelopes[case]["surge"].to_numpy() - self.envelopes[case]["allowed"].to_numpy()

    @cached_property
    def _worst(self) -> pd.Series:
        return self.envelopes[self.governing].iloc[self._excess(self.governing).argmax()]


def _with_surge(
    steady: SteadyMain, heads: pd.DataFrame, highest: ArrayLike, lowest: ArrayLike
) -> pd.DataFrame:
    columns = {name: heads[name].to_numpy() for name in ("name", "chainage", "invert", "crown", "steady")}
    highest, lowest = np.asarray(highest), np.asarray(lowest)
    columns.update(
        highest=highest,
        lowest=lowest,
        rise=highest - columns["steady"],
        surge=np.maximum(highest - steady.static_level, 0),
        allowed=hammer.allowed_surge(np.nan_to_num(steady.static_level - columns["invert"])),
    )
    return pd.DataFrame(columns)


def simulate_closures(steady: SteadyMain, closure_time: float, *, checked: str = "both") -> Closures:
    """Shut the valve in `closure_time` [s] by each law at each age. `checked` is "flow", "area" or "both"."""
    if checked not in ("both", *_LAWS):
        raise unknown_name("closure law", checked, ("both", *_LAWS))
    duration = closure_time + _PHASES_AFTER_CLOSURE * estimate_surge(steady, closure_time).phase
    runs: dict[Case, WaterHammer] = {}
    envelopes: dict[Case, pd.DataFrame] = {}
    outline = steady.main.outline
    starts = {age: steady.through(outline, age) for age in _flowing_ages(steady)}
    for law, age in product(_LAWS, starts):
        run = simulate_closure(starts[age], closure_time, duration, law=law)
        heads = envelope_along(steady.main, run, outline.names)
        runs[law, age] = run
        envelopes[law, age] = _with_surge(steady, heads, heads["highest"], heads["lowest"])
    return Closures(steady, runs, envelopes, closure_time, checked)
