"""The head that a rising main asks for, and where the curve of the pumps meets it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.network import Pipe
from hydrocalc.solvers._losses import PipeLosses
from hydrocalc.works.main import Main
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT
from hydrocalc.works.pumping._curve import PumpCurves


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


class SystemCurve:
    """A main in steady flow. `inertia` is its Σ L / (g A) [s²/m²]."""

    def __init__(self, main: Main) -> None:
        self.main = main
        self._losses = {age: _pipe_losses(main, age) for age in main.ages}
        self._drawn = np.cumsum(main.nodes["offtake"].to_numpy()[:-1])  # upstream of each reach
        self._areas = self._losses["new"].area
        self.inertia = float((self._losses["new"].length / (GRAVITY * self._areas)).sum())

    def velocities(self, flow: float) -> np.ndarray:
        """In each reach, when this flow is pumped."""
        return np.abs(flow - self._drawn) / self._areas

    def heads(self, flow: float, condition: Condition) -> np.ndarray:
        """At each node, when this flow is pumped."""
        losses = self._losses[condition.age](flow - self._drawn)[0]
        return condition.delivery_level + np.append(np.cumsum(losses[::-1])[::-1], 0.0)

    def head(self, flow: float, condition: Condition) -> float:
        """What the pumps must add to deliver this flow."""
        return float(self.heads(flow, condition)[0]) - condition.suction_level


@lru_cache(maxsize=16)  # stations that differ only in a transient share their steady work
def system_curve(table: Main, fittings_factor: float, local_share: float) -> SystemCurve:
    """With the fittings' losses scaled, and further local losses as a share of the others."""
    main = table.varied(fittings_factor=fittings_factor)
    if local_share:
        losses = _pipe_losses(main, main.ages[0])  # the share becomes the K that gives it at 1 m/s
        main = main.with_pipes(k=main.pipes["k"] + local_share * 2 * GRAVITY * losses(losses.area)[0])
    return SystemCurve(main)


@lru_cache(maxsize=512)
def find_duty(system: SystemCurve, pump: PumpCurves, pumps: int, condition: Condition, speed: float) -> Duty:
    """At a share of the full `speed`. Pumps that cannot open their check valves deliver nothing."""
    from scipy.optimize import brentq

    def surplus(flow: float) -> float:
        return speed**2 * pump.head(flow) - system.head(pumps * speed * flow, condition)

    on_curve, top = 0.0, pump.last_flow  # the flow of one pump at full speed that corresponds
    if speed**2 * pump.shutoff_head > system.head(0.0, condition):
        while surplus(top) > 0:
            top *= 2
        on_curve = brentq(surplus, 0, top, xtol=1e-12)
    flow = pumps * speed * on_curve
    head = speed**2 * (pump.head(on_curve) if flow else pump.shutoff_head)
    power, npsh = pump.given("power", on_curve), pump.given("npsh", on_curve)
    shaft_power = None if power is None else pumps * speed**3 * power
    return Duty(
        condition=condition,
        pumps=pumps,
        relative_speed=speed,
        flow=flow,
        pump_flow=flow / pumps,
        head=head,
        is_on_curve=pump.first_flow <= on_curve <= pump.last_flow,
        best_share=on_curve / float(pump.best["flow"]),
        efficiency=SPECIFIC_WEIGHT * flow * head / shaft_power if shaft_power else None,
        shaft_power=shaft_power,
        required_npsh=None if npsh is None else speed**2 * npsh,
    )


def _pipe_losses(main: Main, age: str) -> PipeLosses:
    pipes = [link for link in main.network(0, 0, age).links.values() if isinstance(link, Pipe)]
    return PipeLosses(pipes, main.viscosity, GRAVITY)
