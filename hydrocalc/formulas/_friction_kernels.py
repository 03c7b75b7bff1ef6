"""Friction factors without argument checks, for the formulas and for the solvers' inner loops."""

import math
from collections.abc import Callable

import numpy as np

LAMINAR_LIMIT = 2000.0
TURBULENT_LIMIT = 4000.0
ROUGH_CONSTANT = 3.71
HAZEN_WILLIAMS_EXPONENT = 1.852
_VISCOUS_CONSTANT = 2.51 * 2 / math.log(10)
_HALF_LN10 = math.log(10) / 2
_BLOCK = 16_384  # the work arrays of a block stay in the processor's cache

# (Re, ε/D) -> (λ, d ln λ / d ln Re)
TurbulentLaw = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


def solve_colebrook(reynolds: np.ndarray, relative_roughness: np.ndarray) -> np.ndarray:
    """λ to double precision, for two flat arrays of one size."""
    factor = np.empty(reynolds.size)
    for first in range(0, reynolds.size, _BLOCK):
        block = slice(first, first + _BLOCK)
        _solve_block(reynolds[block], relative_roughness[block], factor[block])
    return factor


def _solve_block(reynolds: np.ndarray, relative_roughness: np.ndarray, factor: np.ndarray) -> None:
    """With x = -ln 10 / (2 √λ) the equation is x = ln(a - b x).

    Single precision is several times cheaper and gives seven digits; one Newton step in double
    precision then doubles them.
    """
    a = relative_roughness * (1 / ROUGH_CONSTANT)
    b = _VISCOUS_CONSTANT / reynolds
    a_single, b_single = a.astype(np.float32), b.astype(np.float32)
    x = b_single * 6
    x += a_single
    np.log(x, out=x)
    _newton_step(x, a_single, b_single)
    _newton_step(x, a_single, b_single)
    factor[:] = x
    _newton_step(factor, a, b)
    factor *= factor
    np.divide(_HALF_LN10**2, factor, out=factor)


def _newton_step(x: np.ndarray, a: np.ndarray, b: np.ndarray) -> None:
    argument = b * x
    np.subtract(a, argument, out=argument)
    step = np.log(argument)
    step -= x
    step *= argument
    argument += b
    step /= argument
    x += step


def colebrook_law(reynolds: np.ndarray, relative_roughness: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    factor = solve_colebrook(reynolds, relative_roughness)
    b = _VISCOUS_CONSTANT / reynolds
    argument = relative_roughness / ROUGH_CONSTANT + b * _HALF_LN10 / np.sqrt(factor)
    return factor, -2 * b / (argument + b)


def swamee_jain_law(reynolds: np.ndarray, relative_roughness: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    viscous = 5.74 / reynolds**0.9
    argument = relative_roughness / 3.7 + viscous
    logarithm = np.log(argument)
    return (_HALF_LN10 / logarithm) ** 2, 1.8 * viscous / (argument * logarithm)


def poiseuille_number(
    law: TurbulentLaw, reynolds: np.ndarray, relative_roughness: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """λ Re, which stays finite at rest, and d ln λ / d ln Re, in every regime."""
    factor, exponent = law(np.maximum(reynolds, TURBULENT_LIMIT), relative_roughness)
    product = factor * reynolds
    slow = np.flatnonzero(reynolds < TURBULENT_LIMIT)
    if slow.size:
        # A cubic meets both laws in value and slope. Its lower end gives the laminar 64 and -1.
        bounded = np.maximum(reynolds[slow], LAMINAR_LIMIT)
        span = TURBULENT_LIMIT - LAMINAR_LIMIT
        t = (bounded - LAMINAR_LIMIT) / span
        low, high = 64 / LAMINAR_LIMIT, factor[slow]
        low_slope = -low * span / LAMINAR_LIMIT
        high_slope = high * exponent[slow] * span / TURBULENT_LIMIT
        square = 3 * (high - low) - 2 * low_slope - high_slope
        cube = 2 * (low - high) + low_slope + high_slope
        cubic = low + t * (low_slope + t * (square + t * cube))
        product[slow] = cubic * bounded
        exponent[slow] = (low_slope + t * (2 * square + 3 * t * cube)) * bounded / (span * cubic)
    return product, exponent
