"""The frictionless swing of a rigid column against an air vessel."""

import math

from hydrocalc.formulas._arguments import require_positive

__all__ = ["air_swing"]


def air_swing(energy_ratio: float, exponent: float) -> tuple[float, float]:
    """The least and the greatest volume of air, over that at rest, after the pumps stop at once.

    They are the roots of σ = x − 1 + (x^(1−n) − 1) / (n − 1), in which the column's kinetic energy is spent.
    σ = L Q² / (2 g A H U) is that energy over the absolute head H and the volume U of the air at rest.

    Examples
    --------
    >>> print("{:.3f} {:.3f}".format(*air_swing(0.13, 1.41)))
    0.640 1.508
    """
    from scipy.optimize import brentq

    require_positive(energy_ratio=energy_ratio, exponent=exponent)

    def surplus(log_volume: float) -> float:
        work = math.expm1((1 - exponent) * log_volume) / (exponent - 1) if exponent != 1 else -log_volume
        return math.expm1(log_volume) + work - energy_ratio

    reach = 1.0
    while min(surplus(-reach), surplus(min(reach, 50))) < 0:
        reach *= 2
    return math.exp(brentq(surplus, -reach, 0)), math.exp(brentq(surplus, 0, min(reach, 50)))
