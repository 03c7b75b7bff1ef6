"""Nodes. Levels are metres above the datum; a demand is an offtake, and a negative one an inflow."""

from dataclasses import KW_ONLY, dataclass
from itertools import pairwise
from typing import ClassVar

from hydrocalc.network import _checks as check
from hydrocalc.network._protections import AirVessel, OneWayTank, ReliefValve


@dataclass(frozen=True, slots=True)
class AirValve:
    """`count` equal orifices, with their loss coefficients for air going in and out."""

    diameter: float
    count: int = 1
    k_in: float = 1.5
    k_out: float = 1.9

    def __post_init__(self) -> None:
        check.positive(self, "diameter", "count", "k_in", "k_out")


@dataclass(frozen=True, slots=True)
class Throttle:
    """An orifice at the foot of a tank."""

    diameter: float
    coefficient: float = 0.6

    def __post_init__(self) -> None:
        check.positive(self, "diameter", "coefficient")


@dataclass(frozen=True, slots=True)
class Junction:
    """A point with no storage. `elevation` is the pipe invert, or None where it is not known."""

    kind: ClassVar[str] = "junction"
    name: str
    elevation: float | None = None
    _: KW_ONLY
    demand: float = 0.0
    air_valve: AirValve | None = None
    air_vessel: AirVessel | None = None
    relief_valve: ReliefValve | None = None
    one_way_tank: OneWayTank | None = None

    def __post_init__(self) -> None:
        check.named(self)
        check.finite(self, "demand", *check.given(self, "elevation"))


@dataclass(frozen=True, slots=True)
class Reservoir:
    """A fixed water level."""

    kind: ClassVar[str] = "reservoir"
    name: str
    level: float
    _: KW_ONLY
    elevation: float | None = None

    def __post_init__(self) -> None:
        check.named(self)
        check.finite(self, "level", *check.given(self, "elevation"))


@dataclass(frozen=True, slots=True)
class Tank:
    """A free surface whose level the flow decides: a junction when steady, a storage when not.

    `areas` holds (level, plan area) steps in rising order: each area holds from its level up to the
    next, and the first level is the floor. `elevation` is the invert of the pipes that meet there.
    """

    kind: ClassVar[str] = "tank"
    name: str
    areas: tuple[tuple[float, float], ...]
    _: KW_ONLY
    elevation: float | None = None
    demand: float = 0.0
    overflow: float | None = None
    throttle: Throttle | None = None

    def __post_init__(self) -> None:
        check.named(self)
        check.finite(self, "demand", *check.given(self, "elevation", "overflow"))
        expected = "(level, area) steps with rising levels and positive areas"
        if min(check.points(self, "areas", expected)[1]) <= 0:
            raise check.refusal(self, "areas", expected)
        if self.overflow is not None and self.overflow <= self.floor:
            raise check.refusal(self, "overflow", f"a level above the floor at {self.floor:g}")

    @property
    def floor(self) -> float:
        return self.areas[0][0]


def tank_volume(tank: Tank, level: float) -> float:
    """The volume [m³] between the floor and `level`, negative below the floor."""
    widening = sum((above - below) * max(level - at, 0) for (_, below), (at, above) in pairwise(tank.areas))
    return tank.areas[0][1] * (level - tank.floor) + widening


Node = Junction | Reservoir | Tank
