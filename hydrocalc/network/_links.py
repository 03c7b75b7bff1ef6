"""Links. A positive flow runs from `start` to `end`; a link that is not open carries none."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from typing import ClassVar, Literal, get_args

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.network import _checks as check

FrictionLaw = Literal[
    "colebrook", "fully_rough", "swamee_jain", "bazin", "strickler", "hazen_williams", "fixed"
]
_FRICTION_LAWS = get_args(FrictionLaw)


@dataclass(frozen=True, slots=True)
class Fitting:
    """`count` equal local losses. `k` refers to the velocity in `diameter`, by default the pipe's."""

    name: str
    k: float
    count: int = 1
    diameter: float | None = None

    def __post_init__(self) -> None:
        check.non_negative(self, "k", "count")
        check.positive(self, *check.given(self, "diameter"))


@dataclass(frozen=True, slots=True)
class _Link:
    name: str
    start: str
    end: str
    _: KW_ONLY
    is_open: bool = True

    def _check_ends(self) -> None:
        check.named(self)
        if self.start == self.end:
            raise InputError(f"link {self.name!r} starts and ends at {self.start!r}: expected two nodes")


@dataclass(frozen=True, slots=True)
class Pipe(_Link):
    """A circular pipe.

    `roughness` follows `friction`: ε [m] for colebrook, fully_rough and swamee_jain, γ for bazin,
    Ks for strickler, C for hazen_williams, and Darcy's λ itself for fixed.
    """

    kind: ClassVar[str] = "pipe"
    length: float
    diameter: float
    roughness: float
    _: KW_ONLY
    friction: FrictionLaw = "colebrook"
    k: float = 0.0
    fittings: tuple[Fitting, ...] = ()
    check_valve: bool = False
    wave_speed: float | None = None

    def __post_init__(self) -> None:
        self._check_ends()
        check.positive(self, "length", "diameter", *check.given(self, "wave_speed"))
        check.non_negative(self, "roughness", "k")
        if self.friction not in _FRICTION_LAWS:
            raise unknown_name("friction law", self.friction, _FRICTION_LAWS, f"Pipe {self.name!r}")
        if self.friction in ("fully_rough", "strickler", "hazen_williams"):
            check.positive(self, "roughness")
        if self.friction in ("colebrook", "fully_rough", "swamee_jain") and self.roughness >= self.diameter:
            raise check.refusal(self, "roughness", f"metres, less than the diameter of {self.diameter:g}")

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

    kind: ClassVar[str] = "valve"
    diameter: float
    k: float = 0.0
    _: KW_ONLY
    check_valve: bool = False
    curve: tuple[tuple[float, float], ...] | None = None

    def __post_init__(self) -> None:
        self._check_ends()
        check.positive(self, "diameter")
        check.non_negative(self, "k")
        if self.curve is not None:
            expected = "(opening, capacity) points that rise from (0, 0) to (1, 1)"
            openings, capacities = check.points(self, "curve", expected)
            ends = (openings[0], capacities[0], openings[-1], capacities[-1])
            if ends != (0, 0, 1, 1) or capacities != sorted(capacities):
                raise check.refusal(self, "curve", expected)


@dataclass(frozen=True, slots=True)
class FlowControlValve(_Link):
    """Burns the head needed to hold `flow`; when there is too little, it stands open with loss `k`."""

    kind: ClassVar[str] = "flow_control_valve"
    diameter: float
    flow: float
    k: float = 0.0

    def __post_init__(self) -> None:
        self._check_ends()
        check.positive(self, "diameter")
        check.non_negative(self, "flow", "k")


@dataclass(frozen=True, slots=True)
class PressureReducingValve(_Link):
    """Keeps the head at its end down to `head` [m above the datum], and lets nothing flow back.

    When the head at its start is too low for that, it stands open with loss `k`.
    """

    kind: ClassVar[str] = "pressure_reducing_valve"
    diameter: float
    head: float
    k: float = 0.0

    def __post_init__(self) -> None:
        self._check_ends()
        check.positive(self, "diameter")
        check.finite(self, "head")
        check.non_negative(self, "k")


@dataclass(frozen=True, slots=True)
class Pump(_Link):
    """A pump with no reverse flow. `curve` holds (flow, head) points in order of rising flow.

    As in EPANET, three points that start at zero flow give H = H₀ - r Qⁿ, and a single point the parabola
    with 4/3 of its head at rest. Any other points are joined by straight lines.

    A trip also needs the shaft `power` as (flow, watts) points, the `speed` [rpm] at which the curves hold,
    and the `inertia` [kg·m²] of all that turns.
    """

    kind: ClassVar[str] = "pump"
    curve: tuple[tuple[float, float], ...]
    _: KW_ONLY
    power: tuple[tuple[float, float], ...] | None = None
    speed: float | None = None
    inertia: float | None = None

    def __post_init__(self) -> None:
        self._check_ends()
        expected = "(flow, head) points from zero up, with rising flow and falling head"
        flows, heads = check.points(self, "curve", expected)
        if flows[0] < 0 or flows[-1] <= 0 or heads[0] <= 0 or not check.rising(heads[::-1]):
            raise check.refusal(self, "curve", expected)
        object.__setattr__(self, "curve", tuple(zip(flows, heads, strict=True)))  # lists would not hash
        check.positive(self, *check.given(self, "speed", "inertia"))
        if self.power is not None:
            expected = "(flow, power) points from zero up, with rising flow and positive power"
            flows, powers = check.points(self, "power", expected)
            if flows[0] < 0 or min(powers) <= 0:
                raise check.refusal(self, "power", expected)
            object.__setattr__(self, "power", tuple(zip(flows, powers, strict=True)))

    def at_speed(self, ratio: float) -> "Pump":
        """The same pump at this share of its speed, by the affinity laws."""
        require_positive(ratio=ratio)
        return replace(
            self,
            curve=tuple((flow * ratio, head * ratio**2) for flow, head in self.curve),
            power=self.power and tuple((flow * ratio, power * ratio**3) for flow, power in self.power),
            speed=self.speed and self.speed * ratio,
        )


@dataclass(frozen=True, slots=True)
class Weir(_Link):
    """A rectangular weir, free or drowned, in either direction: Q = μ L h √(2 g h)."""

    kind: ClassVar[str] = "weir"
    crest: float
    length: float
    coefficient: float = 0.4

    def __post_init__(self) -> None:
        self._check_ends()
        check.finite(self, "crest")
        check.positive(self, "length", "coefficient")


Link = Pipe | Valve | FlowControlValve | PressureReducingValve | Pump | Weir
