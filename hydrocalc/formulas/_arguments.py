"""The argument type of the formulas, and the guards on it."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from hydrocalc.errors import InputError

# A float or an array of floats. A union would force a cast on every scalar caller.
Quantity: TypeAlias = Any


def _require(expected: str, holds: Callable[[float], bool], arguments: dict[str, Quantity]) -> None:
    """`holds` is true on an interval, so the extremes decide. That keeps large arrays cheap to check."""
    for name, value in arguments.items():
        try:
            array = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{name}: expected {expected}, got {value!r}") from None
        for extreme in (array.min(), array.max()) if array.size > 1 else array.flat:
            if not (math.isfinite(extreme) and holds(extreme)):
                raise InputError(f"{name}: expected {expected}, got {extreme:g}")


def require_finite(**arguments: Quantity) -> None:
    """Refuse NaN and infinity, by argument name."""
    _require("a finite number", math.isfinite, arguments)


def require_positive(**arguments: Quantity) -> None:
    """Refuse anything but finite numbers above zero, by argument name."""
    _require("a positive number", lambda value: value > 0, arguments)


def require_non_negative(**arguments: Quantity) -> None:
    """Refuse anything but finite numbers from zero up, by argument name."""
    _require("zero or a positive number", lambda value: value >= 0, arguments)


def require_within(lowest: float, highest: float, /, **arguments: Quantity) -> None:
    """Refuse anything but numbers from `lowest` to `highest`, by argument name."""
    expected = f"a number from {lowest:g} to {highest:g}"
    _require(expected, lambda value: lowest <= value <= highest, arguments)
