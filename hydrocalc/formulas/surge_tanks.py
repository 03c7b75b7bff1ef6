"""Closed forms for one tunnel between a reservoir and a surge tank of constant area."""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_non_negative, require_positive
from hydrocalc.formulas.constants import GRAVITY

__all__ = ["admissible_flow", "first_upsurge", "frictionless_amplitude", "oscillation_period", "thoma_area"]


def oscillation_period(
    length: Quantity, tunnel_area: Quantity, tank_area: Quantity, *, gravity: float = GRAVITY
) -> Quantity:
    """Period [s] of the frictionless oscillation: T = 2π √(L As / (g A)).

    Parameters
    ----------
    length : of the tunnel [m]
    tunnel_area, tank_area : [m²]

    Examples
    --------
    >>> print(f"{oscillation_period(5000, 5, 50):.0f}")
    449
    """
    require_positive(length=length, tunnel_area=tunnel_area, tank_area=tank_area)
    return 2 * np.pi * np.sqrt(length * tank_area / (gravity * tunnel_area))


def frictionless_amplitude(
    flow: Quantity, length: Quantity, tunnel_area: Quantity, tank_area: Quantity, *, gravity: float = GRAVITY
) -> Quantity:
    """Amplitude [m] after the flow stops at once, with no friction: Z = Q √(L / (g A As)).

    Parameters
    ----------
    flow : [m³/s]
    length : of the tunnel [m]
    tunnel_area, tank_area : [m²]

    Examples
    --------
    >>> print(f"{frictionless_amplitude(10, 5000, 5, 50):.2f}")
    14.28
    """
    require_non_negative(flow=flow)
    period = oscillation_period(length, tunnel_area, tank_area, gravity=gravity)
    return flow * period / (2 * np.pi * tank_area)


def first_upsurge(amplitude: Quantity, head_loss: Quantity) -> Quantity:
    """Rise [m] above the reservoir after the flow stops at once, with quadratic friction.

    It is the exact root z of 1 − z/λ = exp(−(z + ΔH)/λ), with λ = Z² / (2 ΔH).

    Parameters
    ----------
    amplitude : Z, the frictionless amplitude [m]
    head_loss : ΔH, in the tunnel before the manoeuvre [m], positive

    Examples
    --------
    >>> print(f"{first_upsurge(14.28, 5):.2f}")
    11.16
    """
    from scipy.special import lambertw

    require_positive(amplitude=amplitude, head_loss=head_loss)
    scale = amplitude**2 / (2 * head_loss)
    rise = scale * (1 + lambertw(-np.exp(-1 - head_loss / scale)).real)
    # Lambert's function loses its digits at the branch point, where the series is exact.
    return np.where(head_loss < 1e-4 * amplitude, amplitude - 2 * head_loss / 3, rise)[()]


def thoma_area(
    length: Quantity,
    tunnel_area: Quantity,
    resistance: Quantity,
    net_head: Quantity,
    *,
    gravity: float = GRAVITY,
) -> Quantity:
    """The least tank area [m²] that damps small oscillations at constant power: L / (2 g A K H).

    Parameters
    ----------
    length : of the tunnel [m]
    tunnel_area : [m²]
    resistance : K, the tunnel's head loss over the square of the flow [s²/m⁵]
    net_head : H, the gross head less the tunnel's loss and three times the penstock's [m]

    Examples
    --------
    >>> print(f"{thoma_area(5000, 5, 0.05, 100):.1f}")
    10.2
    """
    require_positive(length=length, tunnel_area=tunnel_area, resistance=resistance, net_head=net_head)
    return length / (2 * gravity * tunnel_area * resistance * net_head)


def admissible_flow(freeboard: Quantity, resistance: Quantity) -> Quantity:
    """The steady flow [m³/s] towards the reservoir that fills the tank to its crest: Q = √(f / K).

    Parameters
    ----------
    freeboard : f, from the reservoir's level up to the tank's crest [m]
    resistance : K, the tunnel's head loss over the square of the flow [s²/m⁵]

    Examples
    --------
    >>> print(f"{admissible_flow(8.8, 0.1935):.1f}")
    6.7
    """
    require_non_negative(freeboard=freeboard)
    require_positive(resistance=resistance)
    return np.sqrt(freeboard / resistance)
