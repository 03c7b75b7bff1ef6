"""A reach of a channel as it is built, whatever flows in it."""

import math
from dataclasses import KW_ONLY, dataclass

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import require_non_negative, require_positive
from hydrocalc.formulas.sections import Section, Surveyed


@dataclass(frozen=True)
class ChannelReach:
    """A stretch with one section, slope and Strickler coefficient. SI units.

    `inflow` joins at its start. `bank_height` is that of an open section, if known. A `pressurised` reach is
    meant to run full, as an inverted siphon is. `k`, `joint_k` and `entrance` are as for the solver's `Reach`.
    """

    name: str
    section: Section
    length: float
    upstream_invert: float
    downstream_invert: float
    ks: float
    _: KW_ONLY
    inflow: float = 0.0
    bank_height: float | None = None
    k: float = 0.0
    joint_k: float | None = None
    entrance: str = ""
    pressurised: bool = False

    def __post_init__(self) -> None:
        try:
            require_positive(length=self.length, ks=self.ks)
            require_non_negative(inflow=self.inflow)
            if self.bank_height is not None:
                require_positive(bank_height=self.bank_height)
            if self.pressurised and not self.is_closed:
                raise InputError("expected a closed section, as an open one cannot run under pressure")
        except InputError as error:
            raise InputError(f"reach {self.name!r}: {error}") from None

    @property
    def slope(self) -> float:
        return (self.upstream_invert - self.downstream_invert) / self.length

    @property
    def is_closed(self) -> bool:
        return math.isfinite(self.section.rise)

    @property
    def height(self) -> float:
        """Of the crown, or of the lower bank, over the invert [m]; NaN if unknown."""
        if self.is_closed:
            return self.section.rise
        if self.bank_height:
            return self.bank_height
        return self.section.bank_height if isinstance(self.section, Surveyed) else math.nan
