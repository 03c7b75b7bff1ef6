"""Air valves: the air that they pass, the float that shuts them, and the size of their orifices."""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_non_negative, require_positive
from hydrocalc.formulas.constants import AIR_DENSITY, GRAVITY, WATER_DENSITY

__all__ = [
    "air_pressure_head",
    "air_velocity",
    "filling_orifice",
    "float_closing_force",
    "largest_release_orifice",
    "quiet_release_orifice",
]

_FILLING_AIR_SPEED = 195.0  # m/s in the orifice
_QUIET_DIAMETER_RATIO = 63.0


def air_velocity(flow: Quantity, diameter: Quantity, *, count: Quantity = 1) -> Quantity:
    """Air speed [m/s] in each of `count` orifices of `diameter` [m] that share `flow` [m³/s].

    Examples
    --------
    >>> print(f"{air_velocity(6.7, 0.2, count=3):.1f}")
    71.1
    """
    require_non_negative(flow=flow)
    require_positive(diameter=diameter, count=count)
    return flow / (count * np.pi * diameter**2 / 4)


def air_pressure_head(velocity: Quantity, loss_coefficient: Quantity) -> Quantity:
    """Pressure difference [m of water] across an air valve: z = ξ ρ v² / (2 g) / 1000.

    The air is taken as incompressible, which holds to a few per cent up to about 100 m/s.

    Parameters
    ----------
    velocity : air speed in the orifice [m/s]
    loss_coefficient : ξ of the valve, for the direction of flow

    Examples
    --------
    >>> print(f"{air_pressure_head(71.1, 1.5):.2f}")
    0.50
    """
    require_non_negative(velocity=velocity, loss_coefficient=loss_coefficient)
    millimetres = loss_coefficient * AIR_DENSITY * velocity**2 / (2 * GRAVITY)
    return millimetres / 1000


def float_closing_force(
    pressure_head: Quantity, orifice_diameter: Quantity, immersed_volume: Quantity, weight: Quantity
) -> Quantity:
    """Net force [N] that holds the float against the orifice: p A + γ V − G. Below zero it opens.

    Parameters
    ----------
    pressure_head : pressure in the valve's body [m of water]
    orifice_diameter : [m]
    immersed_volume : part of the float that is under water [m³]
    weight : of the float [N]

    Examples
    --------
    >>> print(f"{float_closing_force(20, 0.005, 0, 10):.2f}")
    -6.16
    """
    require_non_negative(pressure_head=pressure_head, immersed_volume=immersed_volume)
    require_positive(orifice_diameter=orifice_diameter, weight=weight)
    area = np.pi * orifice_diameter**2 / 4
    return WATER_DENSITY * GRAVITY * (pressure_head * area + immersed_volume) - weight


def largest_release_orifice(pressure_head: Quantity, weight: Quantity) -> Quantity:
    """Diameter [m] above which `pressure_head` [m] holds a dry float of `weight` [N] shut: p A = G.

    Examples
    --------
    >>> print(f"{largest_release_orifice(20, 10):.4f}")
    0.0081
    """
    require_positive(pressure_head=pressure_head, weight=weight)
    return np.sqrt(4 * weight / (np.pi * WATER_DENSITY * GRAVITY * pressure_head))


def quiet_release_orifice(pipe_diameter: Quantity) -> Quantity:
    """Largest release orifice [m] whose closing gives no appreciable surge, by the rule d ≤ D / 63.

    Examples
    --------
    >>> print(f"{quiet_release_orifice(1.8):.4f}")
    0.0286
    """
    require_positive(pipe_diameter=pipe_diameter)
    return pipe_diameter / _QUIET_DIAMETER_RATIO


def filling_orifice(pipe_diameter: Quantity, filling_velocity: Quantity) -> Quantity:
    """Smallest orifice [m] that lets the air out of a pipe filled at v [m/s]: d / D = √(v / 195).

    Examples
    --------
    >>> print(f"{filling_orifice(1.8, 0.5):.3f}")
    0.091
    """
    require_positive(pipe_diameter=pipe_diameter)
    require_non_negative(filling_velocity=filling_velocity)
    return pipe_diameter * np.sqrt(filling_velocity / _FILLING_AIR_SPEED)
