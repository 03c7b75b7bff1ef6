"""A reach of a channel, and the gradual changes of section that a run of short reaches describes."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields
from itertools import pairwise

from hydrocalc.errors import InputError
from hydrocalc.formulas import channel
from hydrocalc.formulas._arguments import (
    Quantity,
    require_finite,
    require_non_negative,
    require_positive,
    require_within,
)
from hydrocalc.formulas.culverts import entrance_loss
from hydrocalc.formulas.sections import Section

_LONGEST_SAMPLE = 20.0  # in widths of the surface: a longer reach is prismatic in its own right
_SHARPEST_FLARE = 1.0  # change of width for each metre of length: banks at 1 in 2


@dataclass(frozen=True)
class Prism:
    """A stretch with one section, slope and Strickler coefficient. The local losses `k` are spread along it.

    At its start, `joint_k` is the share of the change in velocity head that is lost, and `entrance` the kind
    of mouth of a culvert.
    """

    name: str
    section: Section
    length: float
    upstream_invert: float
    downstream_invert: float
    ks: float
    _: KW_ONLY
    k: float = 0.0
    joint_k: float | None = None
    entrance: str = ""

    def __post_init__(self) -> None:
        try:
            self._validate()
        except InputError as error:
            raise InputError(f"reach {self.name!r}: {error}") from None

    def _validate(self) -> None:
        require_positive(length=self.length, ks=self.ks)
        require_finite(upstream_invert=self.upstream_invert, downstream_invert=self.downstream_invert)
        require_non_negative(k=self.k)
        require_within(0, 1, joint_k=self.joint_k or 0)
        if self.entrance:
            entrance_loss(self.section, self.entrance)

    @property
    def slope(self) -> float:
        return float(self.upstream_invert - self.downstream_invert) / self.length

    def _carrying(self, flow: float, drop: float) -> "Reach":
        shared = {field.name: getattr(self, field.name) for field in fields(Prism)}
        return Reach(**shared, flow=flow, drop=drop)


@dataclass(frozen=True)
class Reach(Prism):
    """A `Prism` with its flow. `drop` is the fall from the invert of the reach before; negative for a sill."""

    flow: float
    _: KW_ONLY
    drop: float = 0.0

    def _validate(self) -> None:
        super()._validate()
        require_positive(flow=self.flow)
        require_finite(drop=self.drop)


@dataclass(frozen=True)
class Blend(Section):
    """The open section that lies a `share` of the way from one to another."""

    first: Section
    second: Section
    share: float

    @property
    def _kinks(self) -> tuple[float, ...]:
        return tuple(sorted({*self.first._kinks, *self.second._kinks}))

    def _wetted(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity]:
        area, perimeter, width = map(self._between, self.first._wetted(depth), self.second._wetted(depth))
        return area, perimeter, width

    def _moment(self, depth: Quantity) -> Quantity:
        return self._between(self.first._moment(depth), self.second._moment(depth))

    def _between(self, first: Quantity, second: Quantity) -> Quantity:
        return first + self.share * (second - first)


def gradual_joints(reaches: Sequence[Reach], gravity: float) -> list[bool]:
    """For each joint, whether it is one of several small steps that sample a gradual change of section.

    Taken as real, such steps choke a flow that is near critical, and each sets off a jump.
    """
    trends = [0, *(_gentle_trend(above, below, gravity) for above, below in pairwise(reaches)), 0]
    return [
        trend != 0 and trend in (before, after)
        for before, trend, after in zip(trends, trends[1:], trends[2:], strict=False)
    ]


def _gentle_trend(above: Reach, below: Reach, gravity: float) -> int:
    """1 where short open reaches widen gently, −1 where they narrow gently, and otherwise 0."""
    is_open = math.isinf(above.section.rise) and math.isinf(below.section.rise)
    if not is_open or above.section == below.section or below.drop or below.joint_k is not None:
        return 0
    depth = channel._critical(above.section, above.flow, gravity)
    (area, _, width), (next_area, _, next_width) = above.section._wetted(depth), below.section._wetted(depth)
    is_short = max(above.length, below.length) <= _LONGEST_SAMPLE * max(width, next_width)
    is_gentle = abs(next_width - width) <= _SHARPEST_FLARE * (above.length + below.length) / 2
    if not (is_short and is_gentle):
        return 0
    return 1 if next_area > area else -1
