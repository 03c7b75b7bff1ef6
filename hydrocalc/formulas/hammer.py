"""Water hammer by formula, and the surge that Italian rules allow."""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_finite, require_non_negative, require_positive
from hydrocalc.formulas.constants import GRAVITY, WATER_BULK_MODULUS, WATER_DENSITY

__all__ = [
    "ALLOWED_SURGE_TABLE",
    "allowed_surge",
    "celerity",
    "closure_surge",
    "is_slow_closure",
    "joukowsky_surge",
    "michaud_surge",
    "phase_time",
]

# D.M. LL.PP. 12/12/1985: (static head, allowed surge) in metres of water, with 1 kgf/cm² = 10 m.
ALLOWED_SURGE_TABLE = ((60.0, 30.0), (100.0, 40.0), (200.0, 50.0), (300.0, 60.0))


def celerity(
    diameter: Quantity,
    thickness: Quantity,
    elastic_modulus: Quantity,
    *,
    bulk_modulus: Quantity = WATER_BULK_MODULUS,
    density: Quantity = WATER_DENSITY,
) -> Quantity:
    """Speed [m/s] of a pressure wave in a thin elastic pipe: a = √(ε/ρ) / √(1 + ε D / (E s)).

    Parameters
    ----------
    diameter, thickness : bore and wall thickness [m]
    elastic_modulus : Young's modulus of the wall [Pa]
    bulk_modulus, density : of the liquid [Pa], [kg/m³]

    Examples
    --------
    >>> print(f"{celerity(1.8, 0.18, 3.3e10):.2f} {celerity(1.8, 0.02, 2.1e11):.2f}")
    1122.22 1042.95
    """
    require_positive(diameter=diameter, thickness=thickness, elastic_modulus=elastic_modulus)
    require_positive(bulk_modulus=bulk_modulus, density=density)
    return np.sqrt(bulk_modulus / density / (1 + bulk_modulus * diameter / (elastic_modulus * thickness)))


def phase_time(length: Quantity, wave_speed: Quantity) -> Quantity:
    """Time [s] that a wave takes along a pipe of `length` [m] and back: T = 2 L / a.

    Examples
    --------
    >>> print(f"{phase_time(12933, 1122.22):.2f}")
    23.05
    """
    require_positive(length=length, wave_speed=wave_speed)
    return 2 * length / wave_speed


def is_slow_closure(length: Quantity, wave_speed: Quantity, closure_time: Quantity) -> Quantity:
    """Whether the reflected wave is back before the closure ends: Tc > 2 L / a.

    Examples
    --------
    >>> print(is_slow_closure(460, 1000, 10))
    True
    """
    require_non_negative(closure_time=closure_time)
    return closure_time > phase_time(length, wave_speed)


def joukowsky_surge(wave_speed: Quantity, velocity: Quantity) -> Quantity:
    """Head rise [m] when `velocity` [m/s] is stopped within the phase time: ΔH = a v / g.

    Examples
    --------
    >>> print(f"{joukowsky_surge(1000, 1):.1f}")
    101.9
    """
    require_positive(wave_speed=wave_speed)
    require_finite(velocity=velocity)
    return wave_speed * velocity / GRAVITY


def michaud_surge(length: Quantity, velocity: Quantity, closure_time: Quantity) -> Quantity:
    """Head rise [m] when the flow falls linearly to zero: ΔH = 2 L v / (g Tc).

    Holds for a slow closure, Tc > 2 L / a, and neglects friction. A valve that moves at a steady
    speed cuts most of the flow at the end of its stroke, and can give several times as much.

    Parameters
    ----------
    length : pipe length [m]
    velocity : initial velocity [m/s]
    closure_time : [s], positive

    Examples
    --------
    >>> print(f"{michaud_surge(460, 6.11, 10):.1f}")
    57.3
    """
    require_positive(length=length, closure_time=closure_time)
    require_finite(velocity=velocity)
    return 2 * length * velocity / (GRAVITY * closure_time)


def closure_surge(
    length: Quantity, wave_speed: Quantity, velocity: Quantity, closure_time: Quantity
) -> Quantity:
    """Head rise [m] by Michaud for a slow closure, and by Joukowsky for a rapid one.

    Examples
    --------
    >>> print(closure_surge(1000, 1000, 1, np.array([0, 2, 4])).round(1))
    [101.9 101.9  51. ]
    """
    require_non_negative(closure_time=closure_time)
    # At Tc = 2 L / a the two formulas meet.
    return michaud_surge(length, velocity, np.maximum(closure_time, phase_time(length, wave_speed)))


def allowed_surge(static_head: Quantity) -> Quantity:
    """Largest surge [m] that the D.M. 12/12/1985 allows under a static pressure head [m].

    Linear within each band of `ALLOWED_SURGE_TABLE`. The table ends at 300 m; above that its last
    value is kept, which is on the safe side.

    Examples
    --------
    >>> print(allowed_surge(np.array([20, 80, 250])))
    [30. 35. 55.]
    """
    require_finite(static_head=static_head)
    return np.interp(static_head, *np.transpose(ALLOWED_SURGE_TABLE))
