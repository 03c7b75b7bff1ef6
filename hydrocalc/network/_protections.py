"""What protects a junction from water hammer. None of it acts in the steady state.

A resistance r [s²/m⁵] loses r Q² metres of head.
"""

from dataclasses import KW_ONLY, dataclass

from hydrocalc.network import _checks as check


@dataclass(frozen=True, slots=True)
class AirVessel:
    """A closed vessel that holds `air_volume` [m³] in the steady state, and keeps p Vⁿ constant.

    `level` is that of its water, taken as fixed: by default the junction's elevation. The throttle has one
    resistance to water that leaves the vessel and one to water that enters. `volume` is the whole vessel's.
    """

    air_volume: float
    exponent: float = 1.2
    _: KW_ONLY
    level: float | None = None
    outflow_resistance: float = 0.0
    inflow_resistance: float = 0.0
    volume: float | None = None

    def __post_init__(self) -> None:
        check.positive(self, "air_volume", "exponent", *check.given(self, "volume"))
        check.non_negative(self, "outflow_resistance", "inflow_resistance")
        check.finite(self, *check.given(self, "level"))
        if not 1 <= self.exponent <= 1.67:
            raise check.refusal(self, "exponent", "from 1 (isothermal) to about 1.4 (adiabatic air)")
        if self.volume is not None and self.volume <= self.air_volume:
            raise check.refusal(self, "volume", f"more than the air's {self.air_volume:g} m³")


@dataclass(frozen=True, slots=True)
class ReliefValve:
    """Opens at once above the head `setting` [m above the datum], and lets out coefficient √(H − setting)."""

    setting: float
    coefficient: float

    def __post_init__(self) -> None:
        check.finite(self, "setting")
        check.positive(self, "coefficient")


@dataclass(frozen=True, slots=True)
class OneWayTank:
    """An open tank that feeds the pipe through a check valve whenever the head falls below its `level`.

    With a plan `area` its level falls as it does so, and it is empty at the junction's elevation.
    """

    level: float
    _: KW_ONLY
    area: float | None = None
    resistance: float = 0.0

    def __post_init__(self) -> None:
        check.finite(self, "level")
        check.positive(self, *check.given(self, "area"))
        check.non_negative(self, "resistance")
