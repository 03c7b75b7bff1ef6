"""The date of a document as people write it: a day, or only a month."""

import re
from contextlib import suppress
from datetime import date

from hydrocalc.errors import InputError
from hydrocalc.io._text import quoted

_MONTHS = (
    "gennaio january", "febbraio february", "marzo march", "aprile april", "maggio may", "giugno june",
    "luglio july", "agosto august", "settembre september", "ottobre october", "novembre november",
    "dicembre december",
)  # fmt: skip
_DAY = r"(?P<day>\d\d?)(?:°|º|st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4})"
_MONTH = r"(?P<month>\d\d?|[a-z]{3,9})"
_ORDERS = (
    (_DAY, _MONTH, _YEAR),
    (_YEAR, _MONTH, _DAY),
    (r"(?P<month>[a-z]{3,9})", _DAY, _YEAR),  # in figures, the month never comes first
    (_MONTH, _YEAR),
    (_YEAR, _MONTH),
)


def document_date(text: str) -> str:
    """A day in ISO form. A month stays as it was written, so that no day is invented for it.

    >>> [document_date(text) for text in ("20 dicembre 2026", "2026/12/20", "Dicembre 2026")]
    ['2026-12-20', '2026-12-20', 'Dicembre 2026']
    """
    day, has_day = _parse(text)
    return day.isoformat() if has_day else " ".join(text.split())


def first_day(text: str) -> date:
    """The day, or the first of the month: a file's metadata cannot hold a month alone."""
    return _parse(text)[0]


def _parse(text: str) -> tuple[date, bool]:
    for order in _ORDERS:
        found = re.fullmatch(r"[\s/.,-]+".join(order), text.strip().lower())
        if found and 1900 <= int(found["year"]) <= 2100:
            day = found.groupdict().get("day")
            with suppress(ValueError):
                return date(int(found["year"]), _month(found["month"]), int(day or 1)), day is not None
    raise InputError(f"expected a date such as 2026-12-20, 20/12/2026 or Dicembre 2026, got {quoted(text)}")


def _month(text: str) -> int:
    for number, names in enumerate(_MONTHS, 1):
        if any(name.startswith(text) for name in names.split()):
            return number
    return int(text)
