"""Head loss in full circular pipes. Every law is given as Darcy's friction factor λ."""

import numpy as np

from hydrocalc.formulas import _friction_kernels as kernels
from hydrocalc.formulas._arguments import (
    Quantity,
    require_finite,
    require_non_negative,
    require_positive,
    require_within,
)
from hydrocalc.formulas.constants import GRAVITY, WATER_VISCOSITY

__all__ = [
    "bazin",
    "colebrook",
    "darcy_loss",
    "friction_factor",
    "fully_rough",
    "hazen_williams",
    "local_loss",
    "mean_velocity",
    "reynolds",
    "strickler",
    "swamee_jain",
]

_LARGEST_REYNOLDS = 1e20


def mean_velocity(flow: Quantity, diameter: Quantity) -> Quantity:
    """Mean velocity [m/s] of `flow` [m³/s] in a full pipe of `diameter` [m], with the flow's sign.

    Examples
    --------
    >>> print(f"{mean_velocity(0.2, 0.9):.3f}")
    0.314
    """
    require_finite(flow=flow)
    require_positive(diameter=diameter)
    return flow / (np.pi * diameter**2 / 4)


def reynolds(velocity: Quantity, diameter: Quantity, *, viscosity: Quantity = WATER_VISCOSITY) -> Quantity:
    """Reynolds number: Re = |v| D / ν.

    Parameters
    ----------
    velocity : [m/s], of either sign
    diameter : [m]
    viscosity : kinematic [m²/s]

    Examples
    --------
    >>> print(f"{reynolds(-2.0, 0.5, viscosity=1e-6):.0f}")
    1000000
    """
    require_finite(velocity=velocity)
    require_positive(diameter=diameter, viscosity=viscosity)
    return np.abs(velocity) * diameter / viscosity


def colebrook(reynolds: Quantity, relative_roughness: Quantity) -> Quantity:
    """λ from Colebrook-White, solved to double precision: 1/√λ = -2 log(2.51/(Re √λ) + ε/(3.71 D)).

    Holds for turbulent flow; `friction_factor` covers every regime.

    Parameters
    ----------
    reynolds : from 2000 up
    relative_roughness : ε/D, from 0 to 1

    Examples
    --------
    >>> print(f"{colebrook(1e5, 1e-4):.6f}")
    0.018512
    """
    numbers, roughness, shape = _pairs(reynolds, relative_roughness, kernels.LAMINAR_LIMIT)
    return kernels.solve_colebrook(numbers, roughness).reshape(shape)[()]


def friction_factor(reynolds: Quantity, relative_roughness: Quantity) -> Quantity:
    """λ in any regime: 64/Re up to Re = 2000, Colebrook from 4000, and a smooth cubic between.

    At rest λ has no meaning and 0 is returned, so that `darcy_loss` gives no loss.

    Parameters
    ----------
    reynolds : its sign, that of a reverse flow, is ignored
    relative_roughness : ε/D, from 0 to 1

    Examples
    --------
    >>> friction_factor([0, 1000, -1e5], 1e-4).round(4).tolist()
    [0.0, 0.064, 0.0185]
    """
    require_finite(reynolds=reynolds)
    numbers, roughness, shape = _pairs(np.abs(reynolds), relative_roughness, 0)
    product, _ = kernels.poiseuille_number(kernels.colebrook_law, numbers, roughness)
    return np.divide(product, numbers, out=np.zeros(numbers.size), where=numbers > 0).reshape(shape)[()]


def swamee_jain(reynolds: Quantity, relative_roughness: Quantity) -> Quantity:
    """λ from the explicit fit to Colebrook that EPANET uses: λ = 0.25 / log²(ε/(3.7 D) + 5.74/Re^0.9).

    The arguments are those of `colebrook`.

    Examples
    --------
    >>> print(f"{swamee_jain(1e5, 1e-4):.6f}")
    0.018452
    """
    numbers, roughness, shape = _pairs(reynolds, relative_roughness, kernels.LAMINAR_LIMIT)
    return kernels.swamee_jain_law(numbers, roughness)[0].reshape(shape)[()]


def fully_rough(relative_roughness: Quantity) -> Quantity:
    """λ at Colebrook's limit for large Reynolds numbers: 1/√λ = -2 log(ε/(3.71 D)).

    Examples
    --------
    >>> print(f"{fully_rough(1e-3):.6f}")
    0.019623
    """
    require_positive(relative_roughness=relative_roughness)
    require_within(0, 1, relative_roughness=relative_roughness)
    return 0.25 / np.log10(np.divide(relative_roughness, kernels.ROUGH_CONSTANT)) ** 2


def bazin(diameter: Quantity, gamma: Quantity, *, gravity: float = GRAVITY) -> Quantity:
    """λ = 8 g / χ² for Chézy's coefficient after Bazin, χ = 87 / (1 + γ/√R), with R = D/4.

    Parameters
    ----------
    diameter : [m]
    gamma : Bazin's roughness [m^½]

    Examples
    --------
    >>> print(f"{bazin(1.0, 0.16):.5f}")
    0.01807
    """
    require_positive(diameter=diameter, gravity=gravity)
    require_non_negative(gamma=gamma)
    return 8 * gravity * ((1 + gamma / np.sqrt(diameter / 4)) / 87) ** 2


def strickler(diameter: Quantity, ks: Quantity, *, gravity: float = GRAVITY) -> Quantity:
    """λ = 8 g / χ² for Chézy's coefficient after Strickler, χ = Ks R^(1/6), with R = D/4.

    Parameters
    ----------
    diameter : [m]
    ks : Strickler's coefficient [m^⅓/s], the inverse of Manning's n

    Examples
    --------
    >>> print(f"{strickler(4.0, 80):.5f}")
    0.01226
    """
    require_positive(diameter=diameter, ks=ks, gravity=gravity)
    return 8 * gravity / (ks**2 * np.cbrt(diameter / 4))


def hazen_williams(flow: Quantity, diameter: Quantity, c: Quantity, *, gravity: float = GRAVITY) -> Quantity:
    """λ that gives Hazen-Williams' slope, J = 10.667 Q^1.852 / (C^1.852 D^4.871).

    Parameters
    ----------
    flow : [m³/s], positive
    diameter : [m]
    c : Hazen-Williams' coefficient

    Examples
    --------
    >>> print(f"{hazen_williams(0.1, 0.3, 130):.4f}")
    0.0189
    """
    require_positive(flow=flow, diameter=diameter, c=c, gravity=gravity)
    slope = 10.667 * (flow / c) ** kernels.HAZEN_WILLIAMS_EXPONENT / diameter**4.871
    return slope * 2 * gravity * diameter / mean_velocity(flow, diameter) ** 2


def darcy_loss(
    factor: Quantity, length: Quantity, diameter: Quantity, velocity: Quantity, *, gravity: float = GRAVITY
) -> Quantity:
    """Friction loss [m] after Darcy-Weisbach, with the velocity's sign: ΔH = λ (L/D) v |v| / (2 g).

    Parameters
    ----------
    factor : Darcy's λ
    length, diameter : [m]
    velocity : [m/s]

    Examples
    --------
    >>> print(f"{darcy_loss(0.02, 1000, 0.5, -2.0):.3f}")
    -8.155
    """
    require_non_negative(factor=factor, length=length)
    require_positive(diameter=diameter)
    return local_loss(factor * length / diameter, velocity, gravity=gravity)


def local_loss(k: Quantity, velocity: Quantity, *, gravity: float = GRAVITY) -> Quantity:
    """Local loss [m] for a coefficient `k`, with the sign of `velocity` [m/s]: ΔH = K v |v| / (2 g).

    Examples
    --------
    >>> print(f"{local_loss(0.5, 2.0):.3f}")
    0.102
    """
    require_non_negative(k=k)
    require_finite(velocity=velocity)
    require_positive(gravity=gravity)
    return k * np.abs(velocity) * velocity / (2 * gravity)


def _pairs(
    reynolds: Quantity, relative_roughness: Quantity, lowest_reynolds: float
) -> tuple[np.ndarray, np.ndarray, tuple[int, ...]]:
    """Both arguments checked, broadcast and flattened, and their common shape."""
    require_within(lowest_reynolds, _LARGEST_REYNOLDS, reynolds=reynolds)
    require_within(0, 1, relative_roughness=relative_roughness)
    numbers, roughness = np.broadcast_arrays(
        np.asarray(reynolds, float), np.asarray(relative_roughness, float)
    )
    return numbers.ravel(), roughness.ravel(), numbers.shape
