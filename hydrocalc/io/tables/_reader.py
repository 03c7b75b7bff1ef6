"""From a file to a checked table."""

import math
import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.io._text import decode, quoted, read_bytes
from hydrocalc.io.tables._field import Field
from hydrocalc.io.tables._header import Column, Layout, find_layout
from hydrocalc.io.tables._sheet import MAX_MB, Cell, Row, Sheet, cell_name, text_sheets
from hydrocalc.io.tables._values import blank_value, cell_value, decimal_marks

# "Somma" must stand alone, as it also begins the names of towns.
_TOTAL = re.compile(
    r"(sub)?(total[eis]?|tot|sommano)\b|(somma|sum|Σ)\W*$|(lunghezza|sviluppo) totale", re.IGNORECASE
)
_REMARK = re.compile(r"[#*]|(not[ae]|notes|n\.?b|fonte|source)\b", re.IGNORECASE)


def read_table(path: str | PathLike[str], fields: Sequence[Field], *, numbered: bool = False) -> pd.DataFrame:
    """Read a CSV, TSV or XLSX table: one column for each field, in the field's unit.

    Title, blank, unit and totals rows are recognised. What is wrong or ambiguous is an `InputError`
    that names the cell. The result's `attrs["ignored"]` lists the headers that match no field, and
    `attrs["headers"]` gives each field found its header and its unit, or None if it states none.
    With `numbered` the index holds each row's number in the file, for later messages.
    """
    path = Path(path)
    layout = find_layout(_sheets(path), fields, path.name)
    rows = _data_rows(layout)
    values = _values(layout, rows)
    for field in layout.missing(fields):
        values[field.name] = [blank_value(field)] * len(rows)
    index = pd.Index([number for number, _ in rows], name="row") if numbered else None
    table = pd.DataFrame({field.name: values[field.name] for field in fields}, index=index)
    table.attrs["ignored"] = layout.ignored(rows)
    table.attrs["headers"] = {column.field.name: (column.title, column.unit) for column in layout.columns}
    return table


def _sheets(path: Path) -> list[Sheet]:
    content = read_bytes(path, MAX_MB)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name}: an old or password-protected workbook; save it as plain XLSX or CSV")
    if content.startswith(b"PK\x03\x04"):
        from hydrocalc.io.tables._xlsx import workbook_sheets

        return workbook_sheets(content, path.name)
    return text_sheets(decode(content, path.name), path.name)


def _data_rows(layout: Layout) -> list[Row]:
    """The rows below the header, at full width, without remarks, totals and repeated headers."""
    width = len(layout.titles)
    required = [column.index for column in layout.columns if column.field.required]
    rows = []
    for number, cells in layout.body:
        if len(cells) > width and layout.sheet.separator:
            cause = "is a decimal comma splitting a number? " if layout.sheet.separator == "," else ""
            raise InputError(
                f"{layout.sheet.place}, cell {cell_name(number, len(cells) - 1)}: more cells than headers; "
                f"{cause or 'is a header missing? '}Put text with {layout.sheet.separator!r} in double quotes"
            )
        cells += [""] * (width - len(cells))
        filled = [cell for cell in cells if cell != ""]
        is_incomplete = any(cells[index] == "" for index in required)
        is_remark = len(filled) == 1 and _REMARK.match(str(filled[0]))
        if cells != layout.titles and not (is_incomplete and (is_remark or _TOTAL.match(str(filled[0])))):
            rows.append((number, cells))
    return rows[:-1] if _ends_with_totals(layout, rows) else rows


def _ends_with_totals(layout: Layout, rows: list[Row]) -> bool:
    """Whether the last row has no name but "total", and sums a column."""
    if len(rows) < 2:
        return False
    last = rows[-1][1]
    names = [str(last[column.index]) for column in layout.columns if column.field.kind is str]
    is_unnamed = any(column.field.kind is str and column.field.required for column in layout.columns)
    if not (_TOTAL.fullmatch(str(last[0])) or (is_unnamed and not any(names))):
        return False
    for column in _numeric(layout):
        cells = [cells[column.index] for _, cells in rows]
        marks = decimal_marks(cells)
        try:
            *parts, total = (cell_value(cell, column, marks, layout.sheet.separator) for cell in cells)
        except InputError:
            continue
        if total and len(parts) > 1 and math.isclose(sum(parts), total, rel_tol=1e-6):
            return True
    return False


def _numeric(layout: Layout) -> list[Column]:
    return [column for column in layout.columns if column.field.kind in (float, int)]


def _values(layout: Layout, rows: list[Row]) -> dict[str, list[Any]]:
    """Each column's values. A column's own decimal mark counts first, then the table's."""
    marks = {c.index: decimal_marks(cells[c.index] for _, cells in rows) for c in _numeric(layout)}
    anywhere = set().union(*marks.values())
    return {
        column.field.name: _column_values(layout.sheet, rows, column, marks.get(column.index) or anywhere)
        for column in layout.columns
    }


def _column_values(sheet: Sheet, rows: list[Row], column: Column, marks: set[str]) -> list[Any]:
    known: dict[Cell, Any] = {}
    values = []
    for number, cells in rows:
        cell = cells[column.index]
        try:
            if cell not in known:
                known[cell] = cell_value(cell, column, marks, sheet.separator)
            elif column.field.unique and cell != "":
                raise InputError(f"{quoted(cell)} is given twice; expected each once")
        except InputError as error:
            title = " ".join(column.title.split())
            raise InputError(
                f"{sheet.place}, cell {cell_name(number, column.index)} ({title}): {error}"
            ) from None
        values.append(known[cell])
    return values
