"""Guards on the fields of an element. Plain comparisons keep them cheap for large networks."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf
from typing import Any

from hydrocalc.errors import InputError

_JUST_UNDER_ZERO = -5e-324


def refusal(element: Any, field: str, expected: str) -> InputError:
    """The error for a bad field, naming the element."""
    name = f" {element.name!r}" if hasattr(element, "name") else ""
    return InputError(
        f"{type(element).__name__}{name}, {field}: expected {expected}, got {getattr(element, field)!r}"
    )


def _above(element: object, fields: Sequence[str], bound: float, expected: str) -> None:
    for field in fields:
        try:
            good = bound < getattr(element, field) < inf
        except (TypeError, ValueError):
            good = False
        if not good:
            raise refusal(element, field, expected)


def finite(element: object, *fields: str) -> None:
    _above(element, fields, -inf, "a finite number")


def positive(element: object, *fields: str) -> None:
    _above(element, fields, 0, "a positive number")


def non_negative(element: object, *fields: str) -> None:
    _above(element, fields, _JUST_UNDER_ZERO, "zero or a positive number")


def given(element: object, *fields: str) -> list[str]:
    """Those of the optional fields that are not None."""
    return [field for field in fields if getattr(element, field) is not None]


def named(element: Any) -> None:
    if not isinstance(element.name, str) or not element.name:
        raise refusal(element, "name", "some text")


def points(element: object, field: str, expected: str) -> tuple[list[float], list[float]]:
    """The two columns of a table of finite pairs, of which the first must rise."""
    try:
        first, second = (list(column) for column in zip(*getattr(element, field), strict=True))
        good = all(-inf < value < inf for value in first + second) and rising(first)
    except (TypeError, ValueError):
        good = False
    if not good:
        raise refusal(element, field, expected)
    return first, second


def rising(values: Sequence[float]) -> bool:
    return all(low < high for low, high in pairwise(values))


def listed(names: Sequence[str]) -> str:
    """The first few names, for a message."""
    return ", ".join(map(repr, names[:3])) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
