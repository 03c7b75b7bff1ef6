"""Cavitation in the valve that burns the spare head at the downstream end."""

from dataclasses import dataclass, replace

from hydrocalc.formulas._arguments import require_positive
from hydrocalc.formulas.water import atmospheric_pressure, vapour_pressure
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT, require_profile
from hydrocalc.works.main._steady import SteadyMain

_LEAST_DROP = 0.01  # m


@dataclass(frozen=True)
class ValveDuty:
    """The valve at the `age` at which it burns most. The heads [m] are of water, and at the valve's axis.

    `outlet_head` is the gauge pressure behind the valve, and zero at a free outlet.
    """

    age: str
    drop: float
    outlet_head: float
    atmospheric_head: float
    vapour_head: float

    @property
    def head_over_vapour(self) -> float:
        return self.outlet_head + self.atmospheric_head - self.vapour_head

    @property
    def cavitation_index(self) -> float:
        """σ = (p₂ − pᵥ) / (p₁ − p₂), in absolute pressures. The lower it is, the more the valve cavitates."""
        return self.head_over_vapour / self.drop

    def with_drop(self, drop: float) -> "ValveDuty":
        """The same valve when it has another head to burn, be it none."""
        return replace(self, drop=max(drop, _LEAST_DROP))

    def largest_drop(self, critical_index: float) -> float:
        """The head [m] that one valve of this critical σ can burn here."""
        require_positive(critical_index=critical_index)
        return self.head_over_vapour / critical_index


def valve_duty(steady: SteadyMain) -> ValveDuty | None:
    """The hardest steady duty of the regulating valve; None if it burns nothing or passes no flow."""
    require_profile(steady.main, "cavitation of the valve")
    age, balance = max(steady.balances.items(), key=lambda item: item[1].valve_head)
    if balance.valve_head < _LEAST_DROP or balance.delivered <= 0:
        return None
    end = steady.main.route.iloc[-1]
    axis = float(end["invert"] + end["crown"]) / 2
    return ValveDuty(
        age=age,
        drop=balance.valve_head,
        outlet_head=max(steady.downstream_level - axis, 0.0),
        atmospheric_head=float(atmospheric_pressure(axis)) / SPECIFIC_WEIGHT,
        vapour_head=float(vapour_pressure(steady.main.temperature)) / SPECIFIC_WEIGHT,
    )
