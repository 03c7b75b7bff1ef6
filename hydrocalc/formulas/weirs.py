"""Rectangular weirs, free or drowned. Heads count from the crest; the approach velocity is neglected."""

import numpy as np

from hydrocalc.formulas._arguments import Quantity, require_finite, require_non_negative, require_positive
from hydrocalc.formulas._weir_kernels import VILLEMONTE_EXPONENT, upstream_head
from hydrocalc.formulas.constants import GRAVITY

__all__ = ["villemonte", "weir_flow", "weir_head"]


def villemonte(head: Quantity, tailwater: Quantity) -> Quantity:
    """The share of the free flow that a drowned weir passes: (1 - (h₂/h₁)^1.5)^0.385.

    Parameters
    ----------
    head : upstream level over the crest [m], positive
    tailwater : downstream level over the crest [m], at most `head`; negative when the weir is free

    Examples
    --------
    >>> print(f"{villemonte(0.4, 0.2):.3f}")
    0.845
    """
    require_positive(head=head)
    require_finite(tailwater=tailwater)
    require_non_negative(**{"head - tailwater": np.subtract(head, tailwater)})
    return (1 - (np.maximum(tailwater, 0) / head) ** 1.5) ** VILLEMONTE_EXPONENT


def weir_flow(
    head: Quantity,
    length: Quantity,
    coefficient: Quantity,
    *,
    tailwater: Quantity = 0.0,
    gravity: float = GRAVITY,
) -> Quantity:
    """Flow [m³/s] over a weir: Q = μ L h √(2 g h), times `villemonte` when it is drowned.

    It is zero when both levels are under the crest, and negative when the tailwater is the higher.

    Parameters
    ----------
    head : upstream level over the crest [m]
    length : of the crest [m]
    coefficient : μ
    tailwater : downstream level over the crest [m]

    Examples
    --------
    >>> print(f"{weir_flow(0.25, 10, 0.4):.3f} {weir_flow(0.2, 10, 0.4, tailwater=0.25):.3f}")
    2.215 -1.365
    """
    require_finite(head=head, tailwater=tailwater)
    high, low = np.maximum(head, tailwater), np.minimum(head, tailwater)
    share = villemonte(np.where(high > 0, high, 1.0), low)
    free = _capacity(length, coefficient, gravity) * np.maximum(high, 0) ** 1.5
    return np.sign(np.subtract(head, tailwater)) * share * free + 0.0  # no negative zero


def weir_head(
    flow: Quantity,
    length: Quantity,
    coefficient: Quantity,
    *,
    tailwater: Quantity = 0.0,
    gravity: float = GRAVITY,
) -> Quantity:
    """Upstream level over the crest [m] that passes `flow` [m³/s]: the inverse of `weir_flow`.

    Examples
    --------
    >>> print(f"{weir_head(2.215, 10, 0.4):.3f} {weir_head(2.215, 10, 0.4, tailwater=0.3):.3f}")
    0.250 0.360
    """
    require_non_negative(flow=flow)
    require_finite(tailwater=tailwater)
    head, _, _ = upstream_head(flow / _capacity(length, coefficient, gravity), tailwater)
    return np.where(np.greater(flow, 0), head, np.maximum(tailwater, 0.0))[()]


def _capacity(length: Quantity, coefficient: Quantity, gravity: float) -> Quantity:
    require_positive(length=length, coefficient=coefficient, gravity=gravity)
    return np.sqrt(2 * gravity) * coefficient * length
