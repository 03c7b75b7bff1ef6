"""The head that a culvert needs at its entrance.

Under *inlet control* the entrance alone limits the flow, as a weir or an orifice does. The equations and
their constants are those of the FHWA's *Hydraulic Design of Highway Culverts* (HDS-5), appendix A.
"""

import math
from typing import NamedTuple

import numpy as np

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas import channel
from hydrocalc.formulas._arguments import require_finite, require_positive
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.formulas.sections import Rectangular, Section

__all__ = ["entrance_loss", "inlet_control_head"]

EXIT_LOSS = 1.0  # of the fall in velocity head from the barrel to the channel below: a sudden expansion


class _Entrance(NamedTuple):
    loss: float  # of the barrel's velocity head
    weir_factor: float  # K
    weir_power: float  # M
    orifice_factor: float  # c
    orifice_offset: float  # Y
    slope_factor: float = -0.5


_ROUND = {
    "headwall": _Entrance(0.5, 0.0098, 2.0, 0.0398, 0.67),
    "wingwalls": _Entrance(0.5, 0.0098, 2.0, 0.0398, 0.67),  # they do nothing for a pipe
    "bevelled": _Entrance(0.2, 0.0018, 2.5, 0.0300, 0.74),
    "mitred": _Entrance(0.7, 0.0210, 1.33, 0.0463, 0.75, slope_factor=0.7),
    "projecting": _Entrance(0.9, 0.0340, 1.5, 0.0553, 0.54),
}
_BOX = {
    "headwall": _Entrance(0.5, 0.061, 0.75, 0.0400, 0.80),
    "wingwalls": _Entrance(0.4, 0.026, 1.0, 0.0347, 0.81),
    "projecting": _Entrance(0.7, 0.061, 0.75, 0.0423, 0.82),
}
_TO_FEET = 1.811  # the constants were fitted to Q / (A √D) in feet and seconds
_WEIR_UP_TO, _ORIFICE_FROM = 3.5, 4.0


def _constants(barrel: Section, entrance: str) -> _Entrance:
    if math.isinf(barrel.rise):
        raise InputError("entrance: expected a closed section, as only a culvert has one")
    if entrance not in _ROUND:
        raise unknown_name("entrance", entrance, _ROUND)
    known = _BOX if isinstance(barrel, Rectangular) else _ROUND
    if entrance not in known:
        raise InputError(f"entrance: expected one of {', '.join(known)} for a box, got {entrance!r}")
    return known[entrance]


def entrance_loss(barrel: Section, entrance: str) -> float:
    """The share of the barrel's velocity head that an entrance loses.

    `entrance` is headwall, wingwalls or projecting; for a pipe or an egg, also bevelled or mitred.

    >>> entrance_loss(Rectangular(2.0, height=2.0), "wingwalls")
    0.4
    """
    return _constants(barrel, entrance).loss


def inlet_control_head(
    barrel: Section, entrance: str, flow: float, slope: float, *, gravity: float = GRAVITY
) -> float:
    """Total head [m] over the entrance's invert under inlet control, with x = 1.811 Q / (A √D).

    H / D = Ec / D + K x^M − i / 2 up to x = 3.5, and c x² + Y − i / 2 from x = 4; linear between them.
    It is never less than the critical energy Ec. An egg takes the constants of a pipe.

    >>> from hydrocalc.formulas.sections import Circular
    >>> print(f"{inlet_control_head(Circular(1.0), 'headwall', 2.5, 0.01):.2f}")
    1.99
    """
    require_positive(flow=flow)
    require_finite(slope=slope)
    constants, rise = _constants(barrel, entrance), barrel.rise
    unit_flow = float(barrel.area(rise)) * math.sqrt(rise) / _TO_FEET

    def least_energy(of_flow: float) -> float:
        critical = channel.critical_depth(barrel, of_flow, gravity=gravity)
        return float(channel.specific_energy(barrel, of_flow, critical, gravity=gravity))

    intensity = flow / unit_flow
    low, high = min(intensity, _WEIR_UP_TO), max(intensity, _ORIFICE_FROM)
    as_weir = least_energy(low * unit_flow) / rise + constants.weir_factor * low**constants.weir_power
    as_orifice = constants.orifice_factor * high**2 + constants.orifice_offset
    ratio = float(np.interp(intensity, [_WEIR_UP_TO, _ORIFICE_FROM], [as_weir, as_orifice]))
    return max(rise * (ratio + constants.slope_factor * slope), least_energy(flow))
