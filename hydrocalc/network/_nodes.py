"""Nodes. Levels are metres above the datum; a demand is an offtake, and a negative one an inflow."""

from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True, slots=True)
class AirValve:
    """`count` equal orifices, with their loss coefficients for air going in and out."""

    diameter: float
    count: int = 1
    k_in: float = 1.5
    k_out: float = 1.9


@dataclass(frozen=True, slots=True)
class Throttle:
    """An orifice at the foot of a tank."""

    diameter: float
    coefficient: float = 0.6


@dataclass(frozen=True, slots=True)
class Junction:
    """A point with no storage. `elevation` is the pipe invert, or None where it is not known."""

    name: str
    elevation: float | None = None
    _: KW_ONLY
    demand: float = 0.0
    air_valve: AirValve | None = None


@dataclass(frozen=True, slots=True)
class Reservoir:
    """A fixed water level."""

    name: str
    level: float
    _: KW_ONLY
    elevation: float | None = None


@dataclass(frozen=True, slots=True)
class Tank:
    """A free surface whose level the flow decides: a junction when steady, a storage when not.

    `areas` holds (level, plan area) steps in rising order: each area holds from its level up to the
    next, and the first level is the floor. `elevation` is the invert of the pipes that meet there.
    """

    name: str
    areas: tuple[tuple[float, float], ...]
    _: KW_ONLY
    elevation: float | None = None
    demand: float = 0.0
    overflow: float | None = None
    throttle: Throttle | None = None

    @property
    def floor(self) -> float:
        return self.areas[0][0]


Node = Junction | Reservoir | Tank
