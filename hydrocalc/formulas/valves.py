"""Opening curves of valves: (opening, relative discharge capacity) points from (0, 0) to (1, 1).

At relative capacity τ a valve's loss coefficient is K = K_open / τ².
"""

import math
from collections.abc import Sequence

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import Quantity, require_within

__all__ = ["BUTTERFLY", "BUTTERFLY_OPEN_K", "LINEAR", "NEEDLE", "capacity", "opening_for"]

# A thin disc in a circular pipe: the textbook K, after Weisbach, by degrees from the fully open position.
# The table spans 5° to 70°. Its K at 5° is taken for the open valve, and beyond 70° the capacity is assumed
# to follow the gap round the disc, 1 − sin θ.
BUTTERFLY_OPEN_K = 0.24
_BUTTERFLY_K = {
    70: 751, 65: 256, 60: 118, 55: 58.8, 50: 32.6, 45: 18.7, 40: 10.8,
    35: 6.22, 30: 3.91, 25: 2.51, 20: 1.54, 15: 0.90, 10: 0.52, 0: BUTTERFLY_OPEN_K,
}  # fmt: skip
_GAP = {angle: 1 - math.sin(math.radians(angle)) for angle in range(88, 69, -2)}
_BUTTERFLY_K = {angle: _BUTTERFLY_K[70] * (_GAP[70] / gap) ** 2 for angle, gap in _GAP.items()} | _BUTTERFLY_K

LINEAR = ((0.0, 0.0), (1.0, 1.0))
BUTTERFLY = (
    (0.0, 0.0),
    *((1 - angle / 90, (BUTTERFLY_OPEN_K / k) ** 0.5) for angle, k in _BUTTERFLY_K.items()),
)
# The ring between a conical needle and its seat: τ = s (2 − s) at stroke s.
NEEDLE = tuple((step / 20, step / 20 * (2 - step / 20)) for step in range(21))


def capacity(curve: Sequence[tuple[float, float]], opening: Quantity) -> Quantity:
    """Relative discharge capacity at `opening`, from 0 (shut) to 1 (fully open).

    Examples
    --------
    >>> print(f"K = {BUTTERFLY_OPEN_K / capacity(BUTTERFLY, 0.5) ** 2:.1f}")
    K = 18.7
    """
    require_within(0, 1, opening=opening)
    return np.interp(opening, *_columns(curve))


def opening_for(curve: Sequence[tuple[float, float]], relative_capacity: Quantity) -> Quantity:
    """The opening that gives `relative_capacity`: the inverse of `capacity`.

    Examples
    --------
    >>> print(f"{opening_for(NEEDLE, 0.75):.2f}")
    0.50
    """
    require_within(0, 1, relative_capacity=relative_capacity)
    return np.interp(relative_capacity, *_columns(curve)[::-1])


def _columns(curve: Sequence[tuple[float, float]]) -> np.ndarray:
    points = np.array(curve, dtype=float)
    spans = points.ndim == 2 and points[0].tolist() == [0, 0] and points[-1].tolist() == [1, 1]
    if not (spans and (np.diff(points, axis=0) >= 0).all()):
        raise InputError("curve: expected (opening, capacity) points that rise from (0, 0) to (1, 1)")
    return points.T
