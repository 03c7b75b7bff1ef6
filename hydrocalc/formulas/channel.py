"""Free-surface flow in a prismatic section, with the Chézy-Strickler resistance law.

Throughout, `depth` is in metres above the invert, `flow` in m³/s, `ks` is the Gauckler-Strickler
coefficient in m^(1/3)/s (1/n of Manning), and `slope` is the fall of the invert in m/m.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from hydrocalc.errors import InputError, SolverError
from hydrocalc.formulas._arguments import Quantity, require_finite, require_non_negative, require_positive
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.formulas.sections import Section

__all__ = [
    "capacity",
    "chezy_coefficient",
    "critical_depth",
    "froude_number",
    "full_flow",
    "normal_depth",
    "normal_depths",
    "specific_energy",
    "specific_force",
    "uniform_flow",
]


def chezy_coefficient(ks: Quantity, hydraulic_radius: Quantity) -> Quantity:
    """Chézy's χ [m^(1/2)/s] after Gauckler-Strickler: χ = ks R^(1/6).

    Holds for fully rough turbulent flow.

    Examples
    --------
    >>> print(f"{chezy_coefficient(90, 0.5):.2f}")
    80.18
    """
    require_positive(ks=ks)
    require_non_negative(hydraulic_radius=hydraulic_radius)
    return ks * np.power(hydraulic_radius, 1 / 6)


def uniform_flow(section: Section, depth: Quantity, ks: Quantity, slope: Quantity) -> Quantity:
    """Flow [m³/s] that runs uniformly at a depth: Q = A χ √(R i). Over many depths, the rating curve.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Rectangular
    >>> print(f"{uniform_flow(Rectangular(2.0), 1.0, 75, 0.001):.3f}")
    2.988
    """
    require_positive(slope=slope)
    radius = section.hydraulic_radius(depth)
    return section.area(depth) * chezy_coefficient(ks, radius) * np.sqrt(radius * slope)


def full_flow(section: Section, ks: Quantity, slope: Quantity) -> Quantity:
    """Flow [m³/s] in a closed section that is just full, with the piezometric line along its crown.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Circular
    >>> print(f"{full_flow(Circular(2.0), 90, 0.0008):.2f}")
    5.04
    """
    if math.isinf(section.rise):
        raise InputError(f"section: expected a closed one, got {section}, which is never full")
    return uniform_flow(section, section.rise, ks, slope)


def capacity(section: Section, ks: Quantity, slope: Quantity) -> Quantity:
    """The largest uniform flow [m³/s] with a free surface; infinite in an open channel.

    A pipe reaches it at 94 % of its diameter, where it carries 7.6 % more than when full.
    A wave that touches the crown takes that margin away, so a design should not count on it.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Circular
    >>> print(f"{capacity(Circular(2.0), 90, 0.0008):.2f}")
    5.42
    """
    require_positive(ks=ks, slope=slope)
    if math.isinf(section.rise):
        return math.inf * np.multiply(ks, slope)  # in the shape of the arguments
    return uniform_flow(section, section._best_depth, ks, slope)


def normal_depths(section: Section, flow: float, ks: float, slope: float) -> tuple[float, ...]:
    """Every depth [m] at which one flow runs uniformly with a free surface, lowest first.

    A pipe has two between its full flow and its capacity, and none above its capacity.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Circular
    >>> for flow in (2.85, 5.2, 5.7):
    ...     print([round(depth, 3) for depth in normal_depths(Circular(2.0), flow, 90, 0.0008)])
    [1.077]
    [1.704, 1.989]
    []
    """
    require_positive(flow=flow)
    if flow > capacity(section, ks, slope):
        return ()

    def excess(depth: float) -> float:
        area, perimeter, _ = section._wetted(depth)
        return ks * area * (area / perimeter) ** (2 / 3) * math.sqrt(slope) - flow

    best, crown = section._best_depth, section.rise
    if math.isfinite(best) and excess(best) <= 0:  # the capacity itself, within rounding
        return (best,)
    # Conveyance drops where a berm is first wetted, so the search stops at the first kink that suffices.
    lower = _root(excess, _SHALLOW, next((kink for kink in section._kinks if excess(kink) >= 0), best))
    if best + _SHALLOW < crown and excess(crown) < 0:
        return lower, _root(excess, best, crown)
    return (lower,)


def normal_depth(section: Section, flow: Quantity, ks: Quantity, slope: Quantity) -> Quantity:
    """Depth [m] of uniform flow. Where a pipe has two, the lower, which is the stable one.

    Raises `SolverError` above the capacity; `normal_depths` tells the cases apart without raising.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Circular
    >>> normal_depth(Circular(2.0), [2.85, 3.35], 90, 0.0008).round(2).tolist()
    [1.08, 1.19]
    """
    require_positive(flow=flow, ks=ks, slope=slope)

    def lowest(flow: float, ks: float, slope: float) -> float:
        if depths := normal_depths(section, flow, ks, slope):
            return depths[0]
        limit = capacity(section, ks, slope)
        raise SolverError(f"{section}: no normal depth for {flow:g} m³/s, the capacity is {limit:.4g} m³/s")

    return np.vectorize(lowest, otypes=[float])(flow, ks, slope)[()]


def critical_depth(section: Section, flow: Quantity, *, gravity: float = GRAVITY) -> Quantity:
    """Depth [m] of least specific energy, where Q² B = g A³.

    In a box culvert too low for that depth the least energy is at the roof, whose height is returned.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Rectangular
    >>> print(f"{critical_depth(Rectangular(2.0), 5.7):.3f}")
    0.939
    """
    require_positive(flow=flow, gravity=gravity)

    return np.vectorize(lambda each: _critical(section, each, gravity), otypes=[float])(flow)[()]


def _critical(section: Section, flow: float, gravity: float) -> float:
    def excess(depth: float) -> float:
        area, _, width = section._wetted(depth)
        return gravity * area**3 - flow**2 * width

    if not section._kinks:
        return _root(excess, _SHALLOW, section.rise)
    # With berms the energy has several minima. Between two kinks it may rise before it falls.
    depths = [np.linspace(low + _SHALLOW, high, 12) for low, high in pairwise((0.0, *section._kinks))]
    samples = np.concatenate(depths)
    is_slow = np.append(excess(samples) >= 0, True)  # type: ignore[arg-type]
    bounds = np.append(samples, math.inf)
    minima = [_root(excess, *bounds[at : at + 2]) for at in np.flatnonzero(~is_slow[:-1] & is_slow[1:])]
    return min(minima, key=lambda depth: specific_energy(section, flow, depth, gravity=gravity))


def froude_number(section: Section, flow: Quantity, depth: Quantity, *, gravity: float = GRAVITY) -> Quantity:
    """Fr = |V| / √(g A / B): below 1 in subcritical flow, and zero in a full section.

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Rectangular
    >>> print(f"{froude_number(Rectangular(2.0), 5.7, 0.84):.2f}")
    1.18
    """
    area = _flow_area(section, flow, depth)
    return np.abs(flow) / area * np.sqrt(section.top_width(depth) / (gravity * area))


def specific_energy(
    section: Section, flow: Quantity, depth: Quantity, *, gravity: float = GRAVITY
) -> Quantity:
    """Total head [m] above the invert: E = h + V² / (2 g).

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Rectangular
    >>> print(f"{specific_energy(Rectangular(2.0), 5.7, 0.84):.2f}")
    1.43
    """
    return depth + (flow / _flow_area(section, flow, depth)) ** 2 / (2 * gravity)


def specific_force(
    section: Section, flow: Quantity, depth: Quantity, *, gravity: float = GRAVITY
) -> Quantity:
    """Thrust and momentum flux over ρ g [m³], which a hydraulic jump conserves: A ζ + Q² / (g A).

    Examples
    --------
    >>> from hydrocalc.formulas.sections import Rectangular
    >>> print(f"{specific_force(Rectangular(2.0), 5.7, 1.0):.3f}")
    2.656
    """
    area = _flow_area(section, flow, depth)
    return section.first_moment(depth) + np.square(flow) / (gravity * area)


def _flow_area(section: Section, flow: Quantity, depth: Quantity) -> Quantity:
    require_finite(flow=flow)
    require_positive(depth=depth)
    return section.area(depth)


_SHALLOW = 1e-9  # m: the least depth searched, since a dry section has no velocity


def _root(excess: Callable[[float], float], low: float, high: float) -> float:
    """The depth between two at which `excess` is zero. With no upper bound, `excess` must be rising."""
    from scipy.optimize import brentq

    if math.isinf(high):
        high = 2 * low + 1
        while excess(high) < 0:
            high *= 2
    try:
        return brentq(excess, low, high, xtol=1e-12)
    except ValueError:
        raise SolverError(f"no depth between {low:g} and {high:g} m carries this flow") from None
