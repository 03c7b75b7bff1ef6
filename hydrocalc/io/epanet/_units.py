"""EPANET's units and built-in constants, in SI."""

from typing import Any, NamedTuple

FOOT = 0.3048
EPANET_GRAVITY = 32.2 * FOOT
EPANET_VISCOSITY = 1.1e-5 * FOOT**2  # what a relative viscosity of 1 stands for

_GALLON = 231 * (FOOT / 12) ** 3
_DAY = 86_400


class Units(NamedTuple):
    """The SI value of a file's unit for each quantity."""

    name: str
    flow: float
    length: float = 1.0
    diameter: float = 1e-3


# In the order of the toolkit's codes.
UNITS = (
    Units("CFS", FOOT**3, FOOT, FOOT / 12),
    Units("GPM", _GALLON / 60, FOOT, FOOT / 12),
    Units("MGD", 1e6 * _GALLON / _DAY, FOOT, FOOT / 12),
    Units("IMGD", 4546.09 / _DAY, FOOT, FOOT / 12),
    Units("AFD", 43_560 * FOOT**3 / _DAY, FOOT, FOOT / 12),
    Units("LPS", 1e-3),
    Units("LPM", 1e-3 / 60),
    Units("MLD", 1e3 / _DAY),
    Units("CMH", 1 / 3600),
    Units("CMD", 1 / _DAY),
    Units("CMS", 1.0),
)


def strickler_times_manning(diameter: Any) -> Any:
    """Ks n for equal loss. It would be 1, but EPANET rounds 1.486 to 1.49 and 4/3 to 1.333."""
    return 1.49 * FOOT ** (1 / 3) * (diameter / FOOT / 4) ** ((1.333 - 4 / 3) / 2)
