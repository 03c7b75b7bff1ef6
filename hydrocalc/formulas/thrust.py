"""The thrust of the water's pressure on fittings [N], and a first size for the blocks that hold it.

The flow's momentum is left out: at 2 m/s it adds what 0.04 bar would. With socket joints the pressure acts
on the outside diameter.
"""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_non_negative, require_positive, require_within

__all__ = ["bend_thrust", "block_volume", "end_thrust", "taper_thrust"]


def end_thrust(pressure: Quantity, diameter: Quantity) -> Quantity:
    """On a blank end, a shut valve, or a tee whose branch has this diameter: S = p A.

    Examples
    --------
    >>> print(f"{end_thrust(10e5, 0.4) / 1e3:.1f} kN")
    125.7 kN
    """
    require_non_negative(pressure=pressure)
    require_positive(diameter=diameter)
    return pressure * np.pi * diameter**2 / 4


def bend_thrust(pressure: Quantity, diameter: Quantity, angle: Quantity) -> Quantity:
    """On a bend that turns by `angle` [rad], outwards along its bisector: S = 2 p A sin(θ / 2).

    Examples
    --------
    >>> print(f"{bend_thrust(10e5, 2.0, np.radians(64.3)) / 1e3:.0f} kN")
    3344 kN
    """
    require_within(0, np.pi, angle=angle)
    return 2 * end_thrust(pressure, diameter) * np.sin(angle / 2)


def taper_thrust(pressure: Quantity, diameter: Quantity, other_diameter: Quantity) -> Quantity:
    """On a taper, towards its narrow end: S = p |A₁ − A₂|.

    Examples
    --------
    >>> print(f"{taper_thrust(10e5, 0.3, 0.4) / 1e3:.1f} kN")
    55.0 kN
    """
    return np.abs(end_thrust(pressure, diameter) - end_thrust(pressure, other_diameter))


def block_volume(
    horizontal: Quantity,
    uplift: Quantity = 0.0,
    *,
    friction: float = 0.5,
    safety: float = 1.5,
    unit_weight: float = 24e3,
) -> Quantity:
    """The concrete [m³] that holds a thrust by its weight alone: V = F (H / μ + U) / γ.

    The earth's passive resistance and the weight of pipe, water and backfill are left out, which is safe.

    Parameters
    ----------
    horizontal, uplift : H and U, the thrust's components [N]
    friction : μ, between the block and the ground
    safety : F, against sliding and against lifting
    unit_weight : γ of the concrete [N/m³]; about 14e3 under the water table

    Examples
    --------
    >>> print(f"{block_volume(80e3):.1f} {block_volume(0, 80e3):.1f}")
    10.0 5.0
    """
    require_non_negative(horizontal=horizontal, uplift=uplift)
    require_positive(friction=friction, safety=safety, unit_weight=unit_weight)
    return safety * (horizontal / friction + uplift) / unit_weight
