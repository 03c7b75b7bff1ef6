"""A reach of a channel as it is built, whatever flows in it."""

import math
from dataclasses import KW_ONLY, dataclass, replace

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import require_non_negative, require_positive
from hydrocalc.formulas.sections import Circular, Egg, Rectangular, Surveyed, Trapezoidal
from hydrocalc.solvers._reach import Prism

_SIZE_FIELDS = {Circular: "diameter", Egg: "width", Rectangular: "width", Trapezoidal: "bottom_width"}
_STEEP = 0.1  # beyond this slope a vertical depth is no longer the pressure head, within 1 %


@dataclass(frozen=True)
class ChannelReach(Prism):
    """A stretch with one section, slope and Strickler coefficient. SI units.

    `inflow` joins at its start. `bank_height` is that of an open section, if known. A `pressurised` reach is
    meant to run full, as an inverted siphon is. `max_velocity` and `max_shear` are what its lining bears, if
    that differs from the channel's criteria.
    """

    _: KW_ONLY
    inflow: float = 0.0
    bank_height: float | None = None
    pressurised: bool = False
    max_velocity: float | None = None
    max_shear: float | None = None

    def _validate(self) -> None:
        super()._validate()
        require_non_negative(inflow=self.inflow)
        if self.bank_height is not None:
            require_positive(bank_height=self.bank_height)
        if self.pressurised and not self.is_closed:
            raise InputError("expected a closed section, as an open one cannot run under pressure")

    @property
    def is_steep(self) -> bool:
        """Whether it is too steep for the theory of small slopes."""
        return self.slope > _STEEP and not self.pressurised

    @property
    def is_closed(self) -> bool:
        return math.isfinite(self.section.rise)

    @property
    def shape(self) -> str:
        """One of rectangle, box, trapezoid, circle, egg and surveyed."""
        if isinstance(self.section, Rectangular):
            return "box" if self.is_closed else "rectangle"
        return {Trapezoidal: "trapezoid", Circular: "circle", Egg: "egg"}.get(type(self.section), "surveyed")

    @property
    def size(self) -> float:
        """The diameter or the width [m]: of the bottom in a trapezoid, and NaN in a surveyed section."""
        return getattr(self.section, _SIZE_FIELDS.get(type(self.section), ""), math.nan)

    def _resized(self, size: float) -> "ChannelReach":
        return replace(self, section=replace(self.section, **{_SIZE_FIELDS[type(self.section)]: size}))  # type: ignore[type-var]

    @property
    def height(self) -> float:
        """Of the crown, or of the lower bank, over the invert [m]; NaN if unknown."""
        if self.is_closed:
            return self.section.rise
        if self.bank_height:
            return self.bank_height
        return self.section.bank_height if isinstance(self.section, Surveyed) else math.nan
