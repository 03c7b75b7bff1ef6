"""A surge tank at the end of its tunnel: its swings, its stability and what would keep it within limits."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache, lru_cache
from typing import Literal

import numpy as np

from hydrocalc.doubts import collected
from hydrocalc.errors import InputError, thousands_hint
from hydrocalc.formulas import surge_tanks
from hydrocalc.network import Network, Pipe, Reservoir, Schedule, Tank, Throttle
from hydrocalc.solvers.mass_oscillation import MassOscillation, simulate_mass_oscillation, worst_delay
from hydrocalc.solvers.steady import SteadyState
from hydrocalc.works.hydropower._manoeuvres import Manoeuvre
from hydrocalc.works.hydropower._waterway import MODES, Waterway, circle_area

Side = Literal["max", "min"]

_TANK, _LAKE = "surge tank", "reservoir"
_LONGEST_RUN = 8  # periods


@dataclass(frozen=True)
class Shaft:
    """A surge tank as it is drawn, from the tunnel's `crown` up to the `crest`; levels and lengths in metres.

    A cylinder of `diameter` may widen into a lower chamber, of `lower_volume` [m³] and constant plan, and into
    an upper one of `upper_area` [m²].
    """

    crown: float
    diameter: float
    crest: float
    _: KW_ONLY
    upper_floor: float = 0.0
    upper_area: float = 0.0
    lower_floor: float = 0.0
    lower_volume: float = 0.0
    lower_height: float = 0.0
    throttle: Throttle | None = None

    def areas(self, invert: float) -> tuple[tuple[float, float], ...]:
        """(level, plan area) steps from the tunnel's invert up. No chamber is narrower than the cylinder."""
        cylinder = circle_area(self.diameter)
        steps = [(invert, cylinder)]
        if self.lower_volume:
            if self.lower_height <= 0:
                raise InputError(f"lower chamber: expected a positive height, got {self.lower_height:g}")
            steps.append((self.lower_floor, max(self.lower_volume / self.lower_height, cylinder)))
            steps.append((self.lower_floor + self.lower_height, cylinder))
        if self.upper_area:
            steps.append((self.upper_floor, self.upper_area))
        return tuple(steps)


@dataclass(frozen=True, eq=False)
class Swing:
    """A tank's levels [m] through one manoeuvre, from a reservoir at `lake`.

    Nothing is clipped: past a limit the level is that of a taller or deeper tank, and measures what is lacking.
    """

    run: MassOscillation
    lake: float

    @property
    def time(self) -> np.ndarray:
        return self.run.time

    @property
    def level(self) -> np.ndarray:
        return self.run.level[_TANK]

    @property
    def head(self) -> np.ndarray:
        """In the tunnel, under the throttle if there is one."""
        return self.run.head[_TANK]

    @property
    def max_level(self) -> float:
        return float(self.level.max())

    @property
    def min_level(self) -> float:
        """Of the level or of the head, which under a throttle can fall further."""
        return float(np.minimum(self.level, self.head).min())

    @property
    def amplitude(self) -> float:
        """Half the distance between the extremes."""
        return (self.max_level - self.min_level) / 2

    @property
    def max_head(self) -> float:
        """The highest head in the tunnel, counting what follows an overtopping but not an air entry."""
        return float(self.head[self._known("max")].max())

    @property
    def exceeded(self) -> Side | None:
        """The limit that is passed first: "max" if the tank overtops, "min" if air enters the tunnel."""
        if not self.run.events:
            return None
        return "max" if self.run.events[0].kind == "overtopping" else "min"

    @property
    def valid_until(self) -> float:
        """When the first limit is passed [s], or else the end of the run."""
        return self.run.valid_until

    @property
    def shortfall(self) -> float:
        """The height or depth that is lacking at the limit passed first."""
        events = self.run.events
        return max((event.depth for event in events if event.kind == events[0].kind), default=0.0)

    def extreme(self, side: Side) -> float:
        """Over the whole run."""
        return self.max_level if side == "max" else self.min_level

    def reached(self, side: Side) -> float:
        """The extreme on one side. What follows the passing of the other limit is left out."""
        if side == "max":
            return float(self.level[self._known(side)].max())
        return float(np.minimum(self.level, self.head)[self._known(side)].min())

    def _known(self, side: Side) -> np.ndarray:
        return self.time <= (np.inf if self.exceeded in (None, side) else self.valid_until)


@dataclass(frozen=True)
class Stability:
    """Thoma's criterion: the least `thoma_area` [m²] under `head` [m], None if no area is stable."""

    head: float
    thoma_area: float | None
    narrowest_area: float


@dataclass(frozen=True)
class SurgeTank:
    """A tank and the rigid column that joins it to its reservoir.

    `damping` is the least ΔH/Q² of that column. `sense` is 1 if turbining draws on the tank, −1 if it fills it.
    """

    tank: Tank
    tunnel: Pipe
    damping: float
    gravity: float
    sense: int = 1

    @classmethod
    def on(
        cls,
        waterway: Waterway,
        crown: float,
        crest: float,
        areas: Callable[[float], tuple[tuple[float, float], ...]],
        *,
        throttle: Throttle | None = None,
        sense: int = 1,
    ) -> "SurgeTank":
        """The tank at the end of a waterway's tunnel. `areas` gives its steps from the level of its floor."""
        tunnel = waterway.column("tunnel", "tunnel", _LAKE, _TANK)
        invert = crown - tunnel.diameter
        if crest <= crown:
            raise InputError(
                f"surge tank: expected a crest above the tunnel's crown at {crown:g} m, got {crest:g}"
                + thousands_hint(crest, crown)
            )
        tank = Tank(_TANK, areas(invert), elevation=invert, overflow=crest, throttle=throttle)
        damping = min(waterway.loss("to_shaft", mode).resistance for mode in MODES)
        return cls(tank, tunnel, damping, waterway.gravity, sense)

    @property
    def crown(self) -> float:
        return self.tank.floor + self.tunnel.diameter

    @property
    def crest(self) -> float:
        return np.inf if self.tank.overflow is None else self.tank.overflow

    @property
    def period(self) -> float:
        """Of the frictionless oscillation [s] in the lowest or the highest section, whichever is slower."""
        widest = max(self.tank.areas[0][1], self.tank.areas[-1][1])
        length, area = self.tunnel.length, self.tunnel.area
        return float(surge_tanks.oscillation_period(length, area, widest, gravity=self.gravity))

    def limit(self, side: Side) -> float:
        return self.crest if side == "max" else self.crown

    def margin(self, side: Side, level: float) -> float:
        """How far a level is within the limit on one side."""
        return self.crest - level if side == "max" else level - self.crown

    def sides_to_check(self, swing: Swing, wanted: Sequence[Side]) -> list[Side]:
        """The limits that a swing passes or, if none, the `wanted` ones: past one limit, the other is not known."""
        sides: tuple[Side, Side] = ("max", "min")
        return [side for side in sides if self.margin(side, swing.extreme(side)) < 0] or list(wanted)

    def swing(self, lake: float, manoeuvre: Schedule, *, periods: float = 1.5) -> Swing:
        """Follow a manoeuvre, and so many periods after it; longer if the level has not yet turned."""
        return _swing(self, lake, manoeuvre, periods)

    def worst_wait(
        self, lake: float, first: Manoeuvre, second: Manoeuvre, side: Side, *, near: float | None = None
    ) -> int:
        """The wait [s] between two manoeuvres, within one period, that takes the level furthest to one side.

        With `near`, the worst wait of a like tank, the search is only around that one, and far quicker.
        """
        from scipy.optimize import minimize_scalar

        def severity(wait: float) -> float:
            swing = self.swing(lake, first.then(second, wait=wait), periods=0.5)
            return swing.max_level if side == "max" else -swing.min_level

        with collected():
            if near is None:
                return round(worst_delay(severity, self.period))
            reach = self.period / 6
            bounds, options = (max(near - reach, 0), near + reach), {"xatol": reach / 20}
            return round(minimize_scalar(lambda wait: -severity(wait), bounds=bounds, options=options).x)

    def safe_lake(self, manoeuvre: Schedule, lowest: float, highest: float) -> float | None:
        """The lowest level of the reservoir from which a manoeuvre keeps the crown covered, if any does."""
        return least_that_passes(
            lambda lake: self.swing(lake, manoeuvre, periods=0.5).min_level - self.crown,
            lowest,
            highest,
            0.005,
        )

    def stability(self, gross_head: float, flow: float, resistance: float) -> Stability:
        """Under a governor that holds the power. `resistance` is the ΔH/Q² of the whole plant."""
        head = gross_head - (self.damping + 3 * (resistance - self.damping)) * flow**2
        narrowest = min(area for _, area in self.tank.areas)
        if head <= 0:
            return Stability(head, None, narrowest)
        length, area = self.tunnel.length, self.tunnel.area
        needed = surge_tanks.thoma_area(length, area, self.damping, head, gravity=self.gravity)
        return Stability(head, float(needed), narrowest)


@lru_cache(maxsize=512)  # a check, its figure and the trials of its assumptions ask for the same runs
def _swing(surge_tank: SurgeTank, lake: float, manoeuvre: Schedule, periods: float) -> Swing:
    offtake = Schedule(manoeuvre.times, tuple(surge_tank.sense * flow for flow in manoeuvre.values))
    steady = _steady(surge_tank, lake, offtake.values[0])
    duration = manoeuvre.times[-1] + max(round(periods * surge_tank.period), 1)
    swing = Swing(simulate_mass_oscillation(steady, duration, demands={_TANK: offtake}), lake)
    if swing.level[-1] in (swing.level.min(), swing.level.max()) and periods < _LONGEST_RUN:
        return _swing(surge_tank, lake, manoeuvre, _LONGEST_RUN)
    return swing


def _steady(surge_tank: SurgeTank, lake: float, drawn: float) -> SteadyState:
    """In closed form, as the tunnel's `roughness` is its fixed friction factor."""
    tunnel, gravity = surge_tank.tunnel, surge_tank.gravity
    nodes = Reservoir(_LAKE, lake), replace(surge_tank.tank, demand=drawn)
    velocity = drawn / tunnel.area
    loss = tunnel.roughness * tunnel.length / tunnel.diameter * velocity * abs(velocity) / (2 * gravity)
    return SteadyState(
        Network(nodes, [tunnel], gravity=gravity),
        head={_LAKE: lake, _TANK: lake - loss},
        flow={tunnel.name: drawn},
        mass_residual=0.0,
        energy_residual=0.0,
        iterations=0,
    )


def least_that_passes(
    margin: Callable[[float], float], lowest: float, highest: float, tolerance: float
) -> float | None:
    """The least value at which a rising `margin` is not negative, or None if even the highest fails.

    >>> print(f"{least_that_passes(lambda size: size**2 - 2, 1, 3, 1e-6):.3f}")
    1.414
    """
    from scipy.optimize import brentq

    margin = cache(margin)
    with collected():
        if margin(highest) < 0:
            return None
        return lowest if margin(lowest) >= 0 else float(brentq(margin, lowest, highest, xtol=tolerance))
