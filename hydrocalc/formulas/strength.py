"""Stress in a steel pipe, and its fatigue strength after EN 1993-1-9. Stresses are in pascals."""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_finite, require_non_negative, require_positive

__all__ = [
    "CATEGORY_CYCLES",
    "CUT_OFF_CYCLES",
    "KNEE_CYCLES",
    "buckling_pressure",
    "endurance",
    "fatigue_strength",
    "hoop_stress",
    "miner_damage",
    "thickness_factor",
]

CATEGORY_CYCLES = 2e6  # where the curve takes the value of the detail category
KNEE_CYCLES = 5e6  # where its slope passes from 3 to 5
CUT_OFF_CYCLES = 1e8  # from here on it is level


def hoop_stress(pressure: Quantity, diameter: Quantity, thickness: Quantity) -> Quantity:
    """Mariotte's stress [Pa] in a thin wall: σ = p D / (2 s).

    Parameters
    ----------
    pressure : [Pa]
    diameter : inside [m]
    thickness : of the wall, less any corrosion allowance [m]

    Examples
    --------
    >>> print(f"{hoop_stress(4.05e6, 1.5, 0.027) / 1e6:.1f}")
    112.5
    """
    require_finite(pressure=pressure)
    require_positive(diameter=diameter, thickness=thickness)
    return pressure * diameter / (2 * thickness)


def buckling_pressure(
    diameter: Quantity, thickness: Quantity, elastic_modulus: Quantity, *, poisson: float = 0.3
) -> Quantity:
    """The outside pressure [Pa] that flattens a long, round, free pipe: p = 2 E (s / Dm)³ / (1 − ν²).

    Rings, soil and concrete raise it, and an oval section lowers it.

    Parameters
    ----------
    diameter : inside [m]; Dm is that at mid-wall
    thickness : s, less any corrosion allowance [m]
    elastic_modulus : E [Pa]

    Examples
    --------
    >>> print(f"{buckling_pressure(0.99, 0.01, 210e9) / 1e5:.2f}")
    4.62
    """
    require_positive(diameter=diameter, thickness=thickness, elastic_modulus=elastic_modulus)
    return 2 * elastic_modulus * (thickness / (diameter + thickness)) ** 3 / (1 - poisson**2)


def thickness_factor(thickness: Quantity) -> Quantity:
    """The size factor of a butt weld's detail category: ks = (25 mm / t)^0.2, and 1 up to 25 mm.

    Parameters
    ----------
    thickness : t [m]

    Examples
    --------
    >>> print(f"{thickness_factor(0.027):.3f} {thickness_factor(0.020):.3f}")
    0.985 1.000
    """
    require_positive(thickness=thickness)
    return np.minimum(0.025 / thickness, 1.0) ** 0.2


def fatigue_strength(cycles: Quantity, category: Quantity) -> Quantity:
    """The range of direct stress [Pa] that a detail bears for so many cycles: Wöhler's curve.

    Parameters
    ----------
    cycles : positive
    category : ΔσC, the strength at two million cycles [Pa], with any size and safety factor

    Examples
    --------
    >>> print(fatigue_strength(np.array([2e6, 5e6, 1e8, 1e9]), 71e6).round(-5) / 1e6)
    [71.  52.3 28.7 28.7]
    """
    require_positive(cycles=cycles, category=category)
    steep = (CATEGORY_CYCLES / np.minimum(cycles, KNEE_CYCLES)) ** (1 / 3)
    shallow = (KNEE_CYCLES / np.clip(cycles, KNEE_CYCLES, CUT_OFF_CYCLES)) ** (1 / 5)
    return category * steep * shallow


def endurance(stress_range: Quantity, category: Quantity) -> Quantity:
    """The cycles that a detail bears at a stress range: infinite below the cut-off limit.

    Parameters
    ----------
    stress_range : [Pa]
    category : as for `fatigue_strength`

    Examples
    --------
    >>> print(f"{endurance(142e6, 71e6):.0f} {endurance(20e6, 71e6)}")
    250000 inf
    """
    require_positive(stress_range=stress_range)
    ratio = fatigue_strength(KNEE_CYCLES, category) / stress_range
    cycles = KNEE_CYCLES * ratio ** np.where(ratio <= 1, 3, 5)
    return np.where(stress_range < fatigue_strength(CUT_OFF_CYCLES, category), np.inf, cycles)[()]


def miner_damage(cycles: Quantity, stress_ranges: Quantity, category: float) -> float:
    """Palmgren-Miner's sum D = Σ n / N over the blocks of a load history. The detail fails at 1.

    Parameters
    ----------
    cycles : n of each block
    stress_ranges : of each block [Pa]
    category : as for `fatigue_strength`

    Examples
    --------
    >>> print(f"{miner_damage([1e6, 5e4], [71e6, 142e6], 71e6):.2f}")
    0.70
    """
    require_non_negative(cycles=cycles)
    return float(np.sum(np.asarray(cycles) / endurance(np.asarray(stress_ranges), category)))
