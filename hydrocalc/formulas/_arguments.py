"""The argument type of the formulas, and the guards on it."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from hydrocalc.errors import InputError

# A float or an array of floats. A union would force a cast on every scalar caller.
Quantity: TypeAlias = Any


def _require(
    expected: str, holds: Callable[[np.ndarray], np.ndarray], arguments: dict[str, Quantity]
) -> None:
    for name, value in arguments.items():
        try:
            array = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{name}: expected {expected}, got {value!r}") from None
        good = np.isfinite(array) & holds(array)
        if not good.all():
            raise InputError(f"{name}: expected {expected}, got {array[~good].flat[0]:g}")


def require_finite(**arguments: Quantity) -> None:
    """Refuse NaN and infinity, by argument name."""
    _require("a finite number", np.isfinite, arguments)


def require_positive(**arguments: Quantity) -> None:
    """Refuse anything but finite numbers above zero, by argument name."""
    _require("a positive number", lambda array: array > 0, arguments)


def require_non_negative(**arguments: Quantity) -> None:
    """Refuse anything but finite numbers from zero up, by argument name."""
    _require("zero or a positive number", lambda array: array >= 0, arguments)
