"""Numbers as people type them: decimal point or comma, thousands marks, exponents."""

import math
import re

from hydrocalc.errors import InputError
from hydrocalc.io._text import quoted

__all__ = ["parse_number"]

_LONGEST = 64
_SPACERS = re.compile("[ \u00a0\u2009\u202f'’˙]")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)


def parse_number(text: object, *, decimal: str | None = None) -> float:
    """The finite number that a text spells. Anything else is an `InputError`.

    A lone point or comma is the decimal mark, unless `decimal` names the other one
    and the digits fall in groups of three.

    >>> [parse_number(text) for text in ("5,7", "1.200", "1e-4", "1.250,50", "12 400")]
    [5.7, 1.2, 0.0001, 1250.5, 12400.0]
    >>> parse_number("1.200", decimal=",")
    1200.0
    """
    spelt = _SPACERS.sub(" ", str(text).strip()).replace("\u2212", "-")
    number = math.nan
    if len(spelt) <= _LONGEST:
        plain, grouped = _PLAIN.fullmatch(spelt), _GROUPED.fullmatch(spelt)
        if grouped and (not plain or decimal not in (None, grouped[2])):
            number = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
        elif plain:
            number = float(spelt.replace(",", "."))
    if not math.isfinite(number):
        raise InputError(f"expected a number, got {quoted(text)}")
    return number
