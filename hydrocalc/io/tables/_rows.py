"""Which of the rows below the header hold data: not the remarks, the totals or a repeated header."""

import math
import re
from itertools import pairwise

from hydrocalc.errors import InputError
from hydrocalc.io.tables._header import Column, Layout
from hydrocalc.io.tables._sheet import MERGED, Cell, Row, cell_name
from hydrocalc.io.tables._values import cell_value, decimal_marks

# "Somma" must stand alone, as it also begins the names of towns.
_TOTAL = re.compile(
    r"(sub)?(total[eis]?|tot|sommano|complessiv[oa])\b|(somma|sum|Σ)\W*$"
    r"|(lunghezza|sviluppo) (totale|complessiv[oa])",
    re.IGNORECASE,
)
_REMARK = re.compile(r"[#*]|(not[ae]|notes|n\.?b|fonte|source)\b", re.IGNORECASE)
_RULE = re.compile("[-–—=]+")  # a line across the table, or a row of units with none
TOTAL_ROUNDING = 0.005  # the share by which a typed total may miss the sum
_DITTOS = ('"', "''", "”", "“", "〃", "»", "idem", "id.", "c.s.", "ditto")


def data_rows(layout: Layout) -> list[Row]:
    """At full width, and with merged cells and ditto marks filled in."""
    rows = []
    for number, cells in layout.body:
        _refuse_overflow(layout, number, cells)
        cells += [""] * (len(layout.titles) - len(cells))
        if cells != layout.titles and not _is_aside(layout, cells):
            rows.append((number, cells))
    rows = _without_summed_lengths(layout, rows)
    if _ends_with_totals(layout, rows):
        rows.pop()
    _repeat_merged(layout, rows)
    return rows


def _refuse_overflow(layout: Layout, number: int, cells: list[Cell]) -> None:
    separator = layout.sheet.separator
    if separator and len(cells) > len(layout.titles):
        cause = "is a decimal comma splitting a number?" if separator == "," else "is a header missing?"
        raise InputError(
            f"{layout.sheet.place}, cell {cell_name(number, len(cells) - 1)}: more cells than headers; "
            f"{cause} Put text with {separator!r} in double quotes"
        )


def _is_aside(layout: Layout, cells: list[Cell]) -> bool:
    """Whether it is a rule, or a remark or a total that could not be a row of data."""
    required = [column.index for column in layout.columns if column.field.required]
    filled = [str(cell) for cell in cells if cell != ""]
    if required and all(map(_RULE.fullmatch, filled)):
        return True
    is_alone = len(filled) == 1
    if not (_TOTAL.match(filled[0]) or (is_alone and _REMARK.match(filled[0]))):
        return False
    is_under_numbers = any(cells[column.index] == filled[0] for column in layout.numeric)
    is_error = filled[0].startswith("#") and filled[0].isupper()  # as #REF!
    return any(cells[index] == "" for index in required) or (is_alone and is_under_numbers and not is_error)


def _is_sum(layout: Layout, column: Column, rows: list[Row], tolerance: float = 1e-6) -> bool:
    """Whether the column's last cell is the sum of the others."""
    cells = [cells[column.index] for _, cells in rows]
    marks = decimal_marks(cells)
    try:
        *parts, total = (cell_value(cell, column, marks, layout.sheet.separator) for cell in cells)
    except InputError:
        return False
    return bool(total) and math.isclose(sum(parts), total, rel_tol=tolerance)


def _without_summed_lengths(layout: Layout, rows: list[Row]) -> list[Row]:
    """A total that fills every column looks like a reach, but is as long as those above it or since the last."""
    lengths = [column for column in layout.numeric if column.field.name == "length_m"]
    if not lengths:
        return rows
    kept: list[Row] = []
    start = 0
    for row in rows:
        if _is_called_total(row[1]) and any(
            _is_sum(layout, lengths[0], [*kept[first:], row], TOTAL_ROUNDING) for first in (start, 0)
        ):
            start = len(kept)
        else:
            kept.append(row)
    return kept


def _is_called_total(cells: list[Cell]) -> bool:
    """Past the first cell the word must stand alone: "totale rifacimento" is a note on a true reach."""
    first, *others = (str(cell) for cell in cells if cell != "")
    return bool(_TOTAL.match(first)) or any(_TOTAL.fullmatch(text.rstrip(".: ")) for text in others)


def _ends_with_totals(layout: Layout, rows: list[Row]) -> bool:
    """Whether the last row has no name but "total", and sums a column."""
    if len(rows) < 3:
        return False
    last = rows[-1][1]
    names = [column for column in layout.columns if column.field.kind is str]
    is_unnamed = any(each.field.required for each in names) and all(last[each.index] == "" for each in names)
    is_total = is_unnamed or bool(_TOTAL.fullmatch(str(last[0])))
    return is_total and any(_is_sum(layout, column, rows) for column in layout.numeric)


def _repeat_merged(layout: Layout, rows: list[Row]) -> None:
    """Only a property such as a diameter repeats: a merged length would be counted twice."""
    for index in (column.index for column in layout.columns if column.field.repeats):
        for (_, above), (_, cells) in pairwise(rows):
            if cells[index] is MERGED or str(cells[index]).lower() in _DITTOS:
                cells[index] = above[index]
