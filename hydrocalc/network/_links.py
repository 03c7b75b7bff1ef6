"""Links. A positive flow runs from `start` to `end`; a link that is not open carries none."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Literal

FrictionLaw = Literal[
    "colebrook", "fully_rough", "swamee_jain", "bazin", "strickler", "hazen_williams", "fixed"
]


@dataclass(frozen=True, slots=True)
class Fitting:
    """`count` equal local losses. `k` refers to the velocity in `diameter`, by default the pipe's."""

    name: str
    k: float
    count: int = 1
    diameter: float | None = None


@dataclass(frozen=True, slots=True)
class _Link:
    name: str
    start: str
    end: str
    _: KW_ONLY
    is_open: bool = True


@dataclass(frozen=True, slots=True)
class Pipe(_Link):
    """A circular pipe.

    `roughness` follows `friction`: ε [m] for colebrook, fully_rough and swamee_jain, γ for bazin,
    Ks for strickler, C for hazen_williams, and Darcy's λ itself for fixed.
    """

    length: float
    diameter: float
    roughness: float
    _: KW_ONLY
    friction: FrictionLaw = "colebrook"
    k: float = 0.0
    fittings: tuple[Fitting, ...] = ()
    check_valve: bool = False
    wave_speed: float | None = None

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    @property
    def total_k(self) -> float:
        """`k` and all the fittings, referred to the pipe's velocity."""
        return self.k + sum(
            fitting.count * fitting.k * (self.diameter / (fitting.diameter or self.diameter)) ** 4
            for fitting in self.fittings
        )


@dataclass(frozen=True, slots=True)
class Valve(_Link):
    """A local loss with no length: an isolating, throttle or check valve.

    `k` is the loss as the valve stands in the steady state. `curve` holds (opening, relative
    discharge capacity) points from (0, 0) to (1, 1) for manoeuvres; None is a straight line.
    """

    diameter: float
    k: float = 0.0
    _: KW_ONLY
    check_valve: bool = False
    curve: tuple[tuple[float, float], ...] | None = None


@dataclass(frozen=True, slots=True)
class FlowControlValve(_Link):
    """Burns the head needed to hold `flow`; when there is too little, it stands open with loss `k`."""

    diameter: float
    flow: float
    k: float = 0.0


@dataclass(frozen=True, slots=True)
class Pump(_Link):
    """A pump with no reverse flow. `curve` holds (flow, head) points in order of rising flow."""

    curve: tuple[tuple[float, float], ...]


@dataclass(frozen=True, slots=True)
class Weir(_Link):
    """A rectangular weir, free or drowned, in either direction: Q = μ L h √(2 g h)."""

    crest: float
    length: float
    coefficient: float = 0.4


Link = Pipe | Valve | FlowControlValve | Pump | Weir
