"""Loss coefficients that depend on a fitting's geometry: ΔH = K v² / (2 g). Angles are in degrees.

The coefficients that are plain numbers are in `hydrocalc.formulas.fittings`.
"""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_positive, require_within

__all__ = [
    "RACK_BAR_SHAPES",
    "bend_k",
    "butterfly_valve_k",
    "contraction_k",
    "expansion_k",
    "gate_k",
    "transition_k",
    "trash_rack_k",
]

# Kirschmer's shape factor β of a bar's cross-section.
RACK_BAR_SHAPES = {
    "rectangular": 2.42,
    "round_nose": 1.83,
    "round_nose_and_tail": 1.67,
    "round_nose_short_taper": 1.035,
    "round_nose_long_taper": 0.92,
    "streamlined": 0.76,
    "circular": 1.79,
}


def _area_ratio(small_diameter: Quantity, large_diameter: Quantity) -> Quantity:
    require_positive(small_diameter=small_diameter, large_diameter=large_diameter)
    require_within(0, 1, **{"small_diameter / large_diameter": small_diameter / large_diameter})
    return (small_diameter / large_diameter) ** 2


def contraction_k(small_diameter: Quantity, large_diameter: Quantity, half_angle: Quantity) -> Quantity:
    """K of a conical contraction, on the velocity in the small section (Crane, Technical Paper 410).

    K = 0.8 sin δ (1 − a/A) up to δ = 22.5°, and 0.5 √(sin δ) (1 − a/A) beyond.

    Parameters
    ----------
    small_diameter, large_diameter : [m]
    half_angle : δ, between wall and axis [°]; 90 is a sudden contraction

    Examples
    --------
    >>> print(f"{contraction_k(1.7, 2.4, 10):.3f}")
    0.069
    """
    require_within(0, 90, half_angle=half_angle)
    sine = np.sin(np.radians(half_angle))
    shape = np.where(np.less_equal(half_angle, 22.5), 0.8 * sine, 0.5 * np.sqrt(sine))
    return shape * (1 - _area_ratio(small_diameter, large_diameter))


def expansion_k(
    small_diameter: Quantity, large_diameter: Quantity, half_angle: Quantity, *, factor: Quantity = 1.0
) -> Quantity:
    """K of a conical expansion, on the velocity in the small section (Sinniger and Hager).

    K = φ (1 − a/A)², with φ = E (δ/90° + sin 2δ) up to δ = 30°, and E (5/4 − δ/360°) beyond.

    Parameters
    ----------
    small_diameter, large_diameter : [m]
    half_angle : δ, between wall and axis [°]; 90 is a sudden expansion
    factor : E; with 1, a sudden expansion loses what Borda's formula says

    Examples
    --------
    >>> print(f"{expansion_k(2.1, 3.3, 10, factor=0.75):.4f}")
    0.1203
    """
    require_within(0, 90, half_angle=half_angle)
    require_positive(factor=factor)
    gradual = half_angle / 90 + np.sin(np.radians(2 * half_angle))
    shape = np.where(np.less_equal(half_angle, 30), gradual, 5 / 4 - half_angle / 360)
    return factor * shape * (1 - _area_ratio(small_diameter, large_diameter)) ** 2


def bend_k(diameter: Quantity, radius: Quantity, angle: Quantity) -> Quantity:
    """K of a circular bend: (0.131 + 0.1632 (D/R)^3.5) θ / 90°.

    Parameters
    ----------
    diameter : [m]
    radius : of the bend's axis [m], at least half the diameter
    angle : θ, the change of direction [°]

    Examples
    --------
    >>> print(f"{bend_k(3, 9, 30):.5f}")
    0.04483
    """
    require_positive(diameter=diameter, radius=radius)
    require_within(0, 2, **{"diameter / radius": diameter / radius})
    require_within(0, 180, angle=angle)
    return (0.131 + 0.1632 * (diameter / radius) ** 3.5) * angle / 90


def transition_k(mean_k: Quantity, pipe_area: Quantity, other_area: Quantity) -> Quantity:
    """K of a round-to-square or square-to-round transition, on the velocity in the pipe.

    Parameters
    ----------
    mean_k : the tabulated K, which refers to the mean of the velocities at the two ends
    pipe_area, other_area : the sections at the two ends [m²]

    Examples
    --------
    >>> print(f"{transition_k(0.10, 3.14, 4.0):.3f}")
    0.080
    """
    require_positive(mean_k=mean_k, pipe_area=pipe_area, other_area=other_area)
    return mean_k * ((1 + pipe_area / other_area) / 2) ** 2


def gate_k(opening: Quantity) -> Quantity:
    """K of a part-open gate or stoplog in a full conduit, on the velocity in the conduit.

    The jet contracts by Weisbach's Cc = 0.63 + 0.37 a³ and then loses (1 / (Cc a) − 1)², after Borda.
    The slots, which alone remain when the gate is fully open, are not included.

    Parameters
    ----------
    opening : a, the open share of the section, above 0 and up to 1

    Examples
    --------
    >>> print(f"{gate_k(0.5):.2f}")
    3.83
    """
    require_positive(opening=opening)
    require_within(0, 1, opening=opening)
    return (1 / ((0.63 + 0.37 * opening**3) * opening) - 1) ** 2


def trash_rack_k(shape_factor: Quantity, thickness: Quantity, spacing: Quantity, angle: Quantity) -> Quantity:
    """K of a clean trash rack, on the approach velocity (Kirschmer): β (s/b)^(4/3) sin α.

    Parameters
    ----------
    shape_factor : β, see `RACK_BAR_SHAPES`
    thickness : s, of a bar [m]
    spacing : b, clear between bars [m]
    angle : α, from the horizontal [°]

    Examples
    --------
    >>> print(f"{trash_rack_k(RACK_BAR_SHAPES['rectangular'], 0.01, 0.08, 90):.3f}")
    0.151
    """
    require_positive(shape_factor=shape_factor, thickness=thickness, spacing=spacing)
    require_within(0, 90, angle=angle)
    return shape_factor * (thickness / spacing) ** (4 / 3) * np.sin(np.radians(angle))


def butterfly_valve_k(relative_thickness: Quantity) -> tuple[Quantity, Quantity]:
    """The lowest and highest K of a fully open butterfly valve, interpolated in the design table.

    Parameters
    ----------
    relative_thickness : the disc's thickness over the diameter, from 0.10 to 0.25

    Examples
    --------
    >>> print("{:.2f} to {:.2f}".format(*butterfly_valve_k(0.15)))
    0.10 to 0.16
    """
    thicknesses = (0.10, 0.15, 0.20, 0.25)
    require_within(thicknesses[0], thicknesses[-1], relative_thickness=relative_thickness)
    return (
        np.interp(relative_thickness, thicknesses, (0.05, 0.10, 0.17, 0.25)),
        np.interp(relative_thickness, thicknesses, (0.10, 0.16, 0.24, 0.35)),
    )
