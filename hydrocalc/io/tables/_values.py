"""From the cells of one column to its values."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._text import quoted
from hydrocalc.io._units import same_kind, unit_symbol
from hydrocalc.io.numbers import parse_number
from hydrocalc.io.tables._field import FullField
from hydrocalc.io.tables._header import Column, plain_words
from hydrocalc.io.tables._sheet import Cell, Unreadable

_QUANTITY = re.compile(
    r"(?:(DN|DE|DI|OD|PN|PFA)\.?|[Øø⌀∅Φφ]|SDR)?\s*([+\-−]?[.,]?\d(?:[\d.,\s'’˙]*\d)?[.,]?(?:e[+-]?\d+)?)\s*(\D.*)?",
    re.IGNORECASE,
)
_AMBIGUOUS = re.compile(r"[+\-−]?[1-9]\d{0,2}([.,])\d{3}")
_CHAINAGE = re.compile(r"(?:km|pk|progr?\.?)?\s*(-?)(\d{1,4})\s*\+\s*(\d{3}(?:[.,]\d+)?)", re.IGNORECASE)
_DASHES = ("-", "–", "—")
_BOOLEANS = {
    **dict.fromkeys(("yes", "y", "true", "si", "s", "vero", "x", "1"), True),
    **dict.fromkeys(("no", "n", "false", "falso", "0"), False),
}


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that some cells use beyond doubt."""
    marks = set()
    for cell in set(cells):
        match = _QUANTITY.fullmatch(cell[:80]) if isinstance(cell, str) else None
        found = re.findall("[.,]", match[2]) if match and not _AMBIGUOUS.fullmatch(match[2]) else []
        if found:
            repeated = found.count(found[-1]) > 1
            marks.add({".": ",", ",": "."}[found[-1]] if repeated else found[-1])
    return marks


def may_be_thousands(cells: Sequence[Cell], values: Sequence[Any], column: Column) -> int | None:
    """The first of a column's metres that was read as 1.2, if nothing in the column tells it from 1200."""
    field = column.field
    if (column.unit or field.unit) != "m" or field.unit != "m" or field.maximum is None:
        return None
    alike = [at for at, cell in enumerate(cells) if isinstance(cell, str) and re.search(r"[.,]\d{3}$", cell)]
    largest = min(field.maximum / 1000, 100)
    if alike and all(_AMBIGUOUS.fullmatch(str(cells[at])) and abs(values[at]) < largest for at in alike):
        return alike[0]
    return None


def may_lack_unit(cells: Iterable[Cell], column: Column) -> str | None:
    """A bare number under a header with no unit, where another cell is as "1,2 km"."""
    field = column.field
    if column.unit is not None or not field.unit:
        return None
    texts = [
        cell if isinstance(cell, str) else f"{cell:g}" for cell in cells if not isinstance(cell, Unreadable)
    ]
    numbers = [match for text in texts if (match := _QUANTITY.fullmatch(text[:80]))]
    units = {unit_symbol(match[3]) for match in numbers if match[3]}
    factors = same_kind(field.unit)
    if all(factors.get(unit or "", 1) == 1 for unit in units - {"in"}):  # inches do stand beside mm
        return None
    return next(
        (match[0] for match in numbers if match[0] == match[2] and re.search("[1-9]", match[0])), None
    )


def blank_value(field: FullField) -> Any:
    """What stands for an optional field's empty cell."""
    if field.default is not None:
        return field.default
    return field.kind() if field.kind in (str, bool) else math.nan


def cell_value(cell: Cell, column: Column, marks: set[str], separator: str) -> Any:
    """A cell's value. `marks` are the decimal marks that its neighbours use."""
    field = column.field
    if isinstance(cell, Unreadable):
        if field.dates and cell.date:
            return cell.date
        raise InputError(cell.problem)
    if field.blanks and str(cell).lower() in field.blanks:
        cell = ""
    if cell == "" or (cell in _DASHES and field.kind is not str):
        if field.required:
            raise InputError("expected a value, but the cell is empty")
        return blank_value(field)
    if field.kind in (float, int):
        return _bounded(*_quantity(cell, column, marks, separator), field)
    text = cell if isinstance(cell, str) else f"{cell:.15g}"
    if field.kind is bool:
        if plain_words(text) not in _BOOLEANS:
            raise InputError(f"expected yes or no, got {quoted(text)}")
        return _BOOLEANS[plain_words(text)]
    if not field.choices or text in field.choices:
        return text
    for choice in field.choices:
        if choice.casefold() == text.casefold():
            return choice
    raise unknown_name("value", text, field.choices)


def _quantity(cell: str | float, column: Column, marks: set[str], separator: str) -> tuple[float, str]:
    """A cell's number as written, and its unit."""
    unit = column.field.unit if column.unit is None else column.unit
    if not isinstance(cell, str):
        return cell, unit
    if column.field.chainage and (chainage := _CHAINAGE.fullmatch(cell[:80])):
        return float("".join(chainage.groups()).replace(",", ".")), "m"
    match = _QUANTITY.fullmatch(cell) if len(cell) < 80 else None
    if match and match[3]:
        unit = unit_symbol(match[3]) or "?"
    elif match and match[1]:
        unit = "bar" if match[1].upper() in ("PN", "PFA") else "mm"
    if not match or unit not in same_kind(column.field.unit):
        in_unit = f" in {column.unit or column.field.unit}" if column.field.unit else ""
        raise InputError(f"expected a number{in_unit}, got {quoted(cell)}")
    ambiguous = _AMBIGUOUS.fullmatch(match[2])
    decimal = _decimal_mark(match[2], ambiguous[1], marks, separator) if ambiguous else None
    return parse_number(match[2], decimal=decimal), unit


def _decimal_mark(digits: str, mark: str, marks: set[str], separator: str) -> str:
    if len(marks) == 1:
        return next(iter(marks))
    if not marks and (separator, mark) in ((",", "."), (";", ",")):
        return mark
    whole, fraction = digits.replace(mark, ""), digits.replace(mark, ",").rstrip("0").rstrip(",")
    fraction += "0" if len(fraction) == len(digits) else ""
    raise InputError(
        f"{digits!r} is ambiguous, as {mark!r} may mark thousands or decimals; write {whole} or {fraction}"
    )


def _bounded(number: float, unit: str, field: FullField) -> float | int:
    factors = same_kind(field.unit)
    # Fifteen digits undo the rounding of the conversion: 0.08625 km is exactly 86.25 m.
    value = number if unit == field.unit else float(f"{number * factors[unit]:.15g}")
    low = -1e300 if field.minimum is None else field.minimum
    high = 1e300 if field.maximum is None else field.maximum
    if field.positive and value <= 0:
        raise InputError(f"expected a positive number, got {number:g}")
    if not low <= value <= high:
        bound = f"at least {low:g}" if value < low else f"at most {high:g}"
        problem = f"expected {bound} {field.unit}".rstrip() + f", got {number:g} {unit}".rstrip()
        likely = [
            other
            for other in ("mm", "m", "l/s")
            if other in factors and low <= number * factors[other] <= high
        ]
        if likely:
            problem += f": is it in {likely[0]}? State the unit in the header"
        elif value > high and field.too_large:
            problem += f": {field.too_large}"
        raise InputError(problem)
    if field.kind is int and (value != round(value) or abs(value) > 1e15):
        raise InputError(f"expected a whole number, got {number:g}")
    return field.kind(value)
