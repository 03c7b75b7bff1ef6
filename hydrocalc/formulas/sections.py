"""Cross-sections of channels and conduits.

A depth is measured from the invert. In a closed section a depth past the crown is a pressure head:
the section is then full, and has no free surface.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_non_negative, require_positive

__all__ = ["Circular", "Rectangular", "Section", "Trapezoidal"]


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
        wet = np.minimum(depth, self.rise)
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
