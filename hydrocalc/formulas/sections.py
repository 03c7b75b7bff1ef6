"""Cross-sections of channels and conduits.

A depth is measured from the invert. In a closed section a depth past the crown is a pressure head:
the section is then full, and has no free surface.
"""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import Quantity, require_finite, require_non_negative, require_positive

__all__ = ["Circular", "Egg", "Rectangular", "Section", "Surveyed", "Trapezoidal"]


class Section(ABC):
    """The geometry of the water in a section. Every method takes a depth [m], or an array of them."""

    @property
    def rise(self) -> float:
        """Height of the crown above the invert [m]; infinite for an open channel."""
        return math.inf

    @property
    def _best_depth(self) -> float:
        """The depth that conveys most with a free surface."""
        return self.rise

    @property
    def _kinks(self) -> tuple[float, ...]:
        """The depths at which a bank changes slope, and conveyance or energy may turn."""
        return ()

    @abstractmethod
    def _wetted(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity]:
        """Area, wetted perimeter and top width, unguarded for use in inner loops."""

    @abstractmethod
    def _moment(self, depth: Quantity) -> Quantity:
        """First moment of the area about the surface, for a depth up to the crown."""

    def area(self, depth: Quantity) -> Quantity:
        """Flow area [m²]."""
        return self._wetted(_checked(depth))[0]

    def wetted_perimeter(self, depth: Quantity) -> Quantity:
        """Length of wall in touch with the water [m]."""
        return self._wetted(_checked(depth))[1]

    def top_width(self, depth: Quantity) -> Quantity:
        """Width of the free surface [m]; zero in a full section."""
        return self._wetted(_checked(depth))[2]

    def hydraulic_radius(self, depth: Quantity) -> Quantity:
        """Area over wetted perimeter [m]; zero in a dry section."""
        area, perimeter, _ = self._wetted(_checked(depth))
        return area / np.where(perimeter > 0, perimeter, 1.0)

    def first_moment(self, depth: Quantity) -> Quantity:
        """Area times the head over its centroid [m³]: the hydrostatic thrust over ρ g."""
        wet = np.minimum(_checked(depth), self.rise)
        return self._moment(wet) + self._wetted(wet)[0] * (depth - wet)


def _checked(depth: Quantity) -> Quantity:
    require_non_negative(depth=depth)
    return np.asarray(depth, dtype=float)[()]


@dataclass(frozen=True)
class Rectangular(Section):
    """An open rectangular channel or, given a `height`, a box culvert.

    >>> print(Rectangular(2.0).hydraulic_radius(1.0), Rectangular(2.0, height=2.0).hydraulic_radius(2.0))
    0.5 0.5
    """

    width: float
    _: KW_ONLY
    height: float | None = None

    def __post_init__(self) -> None:
        require_positive(width=self.width)
        if self.height is not None:
            require_positive(height=self.height)

    @property
    def rise(self) -> float:
        return self.height or math.inf

    @property
    def _best_depth(self) -> float:
        return math.nextafter(self.height, 0) if self.height else math.inf  # the roof is still dry

    def _wetted(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity]:
        wet = min(depth, self.rise) if type(depth) is float else np.minimum(depth, self.rise)
        roof = self.width * (depth >= self.rise)
        return self.width * wet, self.width + 2 * wet + roof, self.width - roof

    def _moment(self, depth: Quantity) -> Quantity:
        return self.width * depth**2 / 2


@dataclass(frozen=True)
class Trapezoidal(Section):
    """An open channel whose banks run `side_slope` metres out for each metre up.

    >>> print(Trapezoidal(bottom_width=3.0, side_slope=1.5).area(2.0))
    12.0
    """

    bottom_width: float
    side_slope: float

    def __post_init__(self) -> None:
        require_non_negative(bottom_width=self.bottom_width, side_slope=self.side_slope)
        if not self.side_slope:
            require_positive(bottom_width=self.bottom_width)

    def _wetted(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity]:
        spread = self.side_slope * depth
        banks = 2 * depth * math.hypot(1, self.side_slope)
        return (self.bottom_width + spread) * depth, self.bottom_width + banks, self.bottom_width + 2 * spread

    def _moment(self, depth: Quantity) -> Quantity:
        return depth**2 * (self.bottom_width / 2 + self.side_slope * depth / 3)


@dataclass(frozen=True)
class Circular(Section):
    """A pipe, part-full or full.

    >>> print(f"{Circular(2.0).area(1.0):.4f}")
    1.5708
    """

    diameter: float

    def __post_init__(self) -> None:
        require_positive(diameter=self.diameter)

    @property
    def rise(self) -> float:
        return self.diameter

    @property
    def _best_depth(self) -> float:
        return 0.9381812161606071 * self.diameter  # the central angle solves 3φ − 5φ cos φ + 2 sin φ = 0

    def central_angle(self, depth: Quantity) -> Quantity:
        """The angle [rad] that the wetted wall subtends at the axis."""
        return 2 * self.wetted_perimeter(depth) / self.diameter

    def _wetted(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity]:
        diameter = self.diameter
        # On the plain floats of a root search, math is several times faster than numpy.
        maths, least = (math, min) if type(depth) is float else (np, np.minimum)
        wet = least(depth, diameter)
        width = 2 * maths.sqrt(wet * (diameter - wet))
        angle = 4 * maths.asin(maths.sqrt(wet / diameter))
        return diameter**2 / 8 * (angle - maths.sin(angle)), diameter * angle / 2, width

    def _moment(self, depth: Quantity) -> Quantity:
        area, _, width = self._wetted(depth)
        return area * (depth - self.diameter / 2) + width**3 / 12


@dataclass(frozen=True)
class Egg(Section):
    """The standard egg-shaped sewer, one and a half times as high as it is wide.

    With R half the width, its crown has radius R, its sides 3 R and its invert R / 2.

    >>> print(f"{Egg(2.0).area(3.0):.3f} {Egg(2.0).wetted_perimeter(3.0):.3f}")
    4.594 7.930
    """

    width: float

    # In units of R: each arc's radius, the offset and height of its centre, and the depths that it spans.
    _ARCS = ((0.5, 0.0, 0.5, 0.0, 0.2), (3.0, -2.0, 2.0, 0.2, 2.0), (1.0, 0.0, 2.0, 2.0, 3.0))

    def __post_init__(self) -> None:
        require_positive(width=self.width)

    @property
    def rise(self) -> float:
        return 1.5 * self.width

    @property
    def _best_depth(self) -> float:
        return 0.9529472 * self.rise

    def _wetted(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity]:
        return self._integrals(depth)[:3]

    def _moment(self, depth: Quantity) -> Quantity:
        area, _, _, about_invert = self._integrals(depth)
        return area * depth - about_invert

    def _integrals(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity, Quantity]:
        """Area, perimeter, top width, and the area's moment about the invert, summed arc by arc."""
        maths, least, most = (math, min, max) if type(depth) is float else (np, np.minimum, np.maximum)
        unit = self.width / 2
        area = wall = half_width = moment = 0.0
        for radius, offset, centre, low, high in self._ARCS:
            top = least(most(depth / unit, low), high)
            start, end = math.asin((low - centre) / radius), maths.asin((top - centre) / radius)
            sector = radius**2 / 2 * (end - start + (maths.sin(2 * end) - math.sin(2 * start)) / 2)
            area += offset * (top - low) + sector
            wall += radius * (end - start)
            half_width += radius * (maths.cos(end) - math.cos(start))
            moment += offset * (top**2 - low**2) / 2 + centre * sector
            moment += radius**3 * (math.cos(start) ** 3 - maths.cos(end) ** 3) / 3
        width = 2 * unit * most(half_width, 0.0) * (depth < self.rise)
        return 2 * unit**2 * area, 2 * unit * wall, width, 2 * unit**3 * moment


@dataclass(frozen=True)
class Surveyed(Section):
    """An open channel through points (offset, elevation) [m], from one bank to the other.

    Depths count from the lowest point. Above its end points the banks are taken as vertical.

    >>> ditch = Surveyed(((0, 12), (3, 10), (6, 10), (9, 12)))
    >>> print(ditch.area(2.0), ditch.bank_height)
    12.0 2.0
    """

    points: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        require_finite(points=self.points)
        if np.ndim(self.points) != 2 or np.shape(self.points)[1] != 2 or len(self.points) < 3:
            raise InputError("points: expected at least three, each an offset and an elevation")
        object.__setattr__(self, "points", tuple((float(x), float(z)) for x, z in self.points))
        run, low, _ = self._segments
        if (run < 0).any():
            raise InputError("points: expected offsets that never decrease from one bank to the other")
        if self.bank_height <= 0 or not run[low == 0].any():
            raise InputError("points: expected a bed with some width, lower than both end points")

    @cached_property
    def outline(self) -> tuple[np.ndarray, np.ndarray]:
        """The offsets of the points, and their heights above the lowest [m]."""
        offsets, elevations = np.array(self.points).T
        return offsets, (elevations - elevations.min()).round(9)

    @property
    def bank_height(self) -> float:
        """Height of the lower end point above the bed [m]: the depth at which the water spills."""
        return float(self.outline[1][[0, -1]].min())

    @property
    def _kinks(self) -> tuple[float, ...]:
        return tuple(np.unique(self.outline[1])[1:].tolist())

    @cached_property
    def _segments(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Between each point and the next: the run, the lower height and the climb."""
        offsets, heights = self.outline
        return np.diff(offsets), np.minimum(heights[:-1], heights[1:]), np.abs(np.diff(heights))

    def _submerged(self, depth: Quantity) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each segment: its wet share, and the depth of water at both ends of that share."""
        _, low, climb = self._segments
        deep = np.maximum(np.asarray(depth)[..., None] - low, 0.0)
        share = np.minimum(deep, climb) / np.where(climb > 0, climb, 1.0) + ((climb == 0) & (deep > 0))
        return share, deep, np.maximum(deep - climb, 0.0)

    def _wetted(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity]:
        if type(depth) is not float:
            return self._summed(depth)
        # Between two kinks the width and the perimeter are linear, which a root search can use.
        floors, bands = self._bands
        band = max(bisect_left(floors, depth) - 1, 0)
        (area, perimeter, width, wall_rate, flare), above = bands[band], depth - floors[band]
        return (
            area + (width + flare * above / 2) * above,
            perimeter + wall_rate * above,
            width + flare * above,
        )

    @cached_property
    def _bands(self) -> tuple[list[float], list[list[float]]]:
        """The floor of each band of depth; just above it, area, perimeter, width and the rates of those two."""
        floors = np.array([0.0, *self._kinks])
        half = np.diff(floors, append=floors[-1] + 1) / 2
        middle, upper = (
            np.array(self._summed(floors + half)[1:]),
            np.array(self._summed(floors + 1.5 * half)[1:]),
        )
        rates = (upper - middle) / (half / 2)
        columns = self._summed(floors)[0], *(middle - rates * half), *rates
        return floors.tolist(), np.transpose(columns).tolist()

    def _summed(self, depth: Quantity) -> tuple[Quantity, Quantity, Quantity]:
        run, _, climb = self._segments
        share, deep, shallow = self._submerged(depth)
        walls = sum(np.maximum(depth - end, 0.0) for end in self.outline[1][[0, -1]])
        return (share * (deep + shallow) / 2) @ run, share @ np.hypot(run, climb) + walls, share @ run

    def _moment(self, depth: Quantity) -> Quantity:
        share, deep, shallow = self._submerged(depth)
        return (share * (deep**2 + deep * shallow + shallow**2) / 6) @ self._segments[0]
