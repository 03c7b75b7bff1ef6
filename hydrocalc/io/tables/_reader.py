"""From a file to a checked table."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.io._text import decode, quoted, read_bytes
from hydrocalc.io.tables._field import Field
from hydrocalc.io.tables._header import Column, Layout, find_layout
from hydrocalc.io.tables._sheet import MAX_MB, MERGED, Cell, Row, Sheet, cell_name, text_sheets
from hydrocalc.io.tables._values import blank_value, cell_value, decimal_marks, may_be_thousands

# "Somma" must stand alone, as it also begins the names of towns.
_TOTAL = re.compile(
    r"(sub)?(total[eis]?|tot|sommano)\b|(somma|sum|Σ)\W*$|(lunghezza|sviluppo) totale", re.IGNORECASE
)
_REMARK = re.compile(r"[#*]|(not[ae]|notes|n\.?b|fonte|source)\b", re.IGNORECASE)
_MARKED = re.compile(r"[a-df-zµ+]", re.IGNORECASE)  # a unit, DN, or the plus of a chainage
_DITTOS = ('"', "''", "”", "“", "〃", "»", "idem", "id.", "c.s.", "ditto")


@dataclass(frozen=True)
class Table:
    """A table with what its file said. `values` is indexed by the rows' numbers in the file.

    `form` tells which set of fields it has. `headers` gives each field found its header and unit, and
    `cells` its cells as written, by row.
    """

    name: str
    form: int
    values: pd.DataFrame
    headers: dict[str, tuple[str, str | None]]
    cells: dict[str, dict[int, Cell]]
    ignored: list[str]

    def refuse(self, bad: pd.Series, problem: str) -> None:
        """An error that names the first bad row, if there is one."""
        if bad.any():
            raise InputError(f"{self.name}, row {bad.idxmax()}: {problem}")

    def has_no_unit(self, field: str) -> bool:
        """Whether the column is there, and neither its header nor a cell states a unit."""
        if field not in self.headers or self.headers[field][1] is not None:
            return False
        return not any(isinstance(cell, str) and _MARKED.search(cell) for cell in self.cells[field].values())


def read_table(path: str | PathLike[str], fields: Sequence[Field], *, numbered: bool = False) -> pd.DataFrame:
    """Read a CSV, TSV, XLSX, XLS or ODS table: one column for each field, in the field's unit.

    Title, blank, unit and totals rows are recognised. What is wrong or ambiguous is an `InputError`
    that names the cell. The result's `attrs["ignored"]` lists the headers that match no field, and
    `attrs["headers"]` gives each field found its header and its unit, or None if it states none.
    With `numbered` the index holds each row's number in the file, for later messages.
    """
    table = read_any_form(Path(path), [fields])
    frame = table.values if numbered else table.values.reset_index(drop=True)
    frame.attrs.update(ignored=table.ignored, headers=table.headers)
    return frame


def read_any_form(path: Path, forms: Sequence[Sequence[Field]]) -> Table:
    """A table that has the columns of one of `forms`."""
    form, layout = find_layout(_sheets(path), forms, path.name)
    rows = _data_rows(layout)
    _repeat_merged(layout, rows)
    values = _values(layout, rows)
    layout = replace(layout, columns=[column for column in layout.columns if column.field.name in values])
    for field in layout.missing(forms[form]):
        values[field.name] = [blank_value(field)] * len(rows)
    index = pd.Index([number for number, _ in rows], name="row")
    return Table(
        path.name,
        form,
        pd.DataFrame({field.name: values[field.name] for field in forms[form]}, index=index),
        {column.field.name: (column.title, column.unit) for column in layout.columns},
        {each.field.name: {number: cells[each.index] for number, cells in rows} for each in layout.columns},
        layout.ignored(rows),
    )


def _sheets(path: Path) -> list[Sheet]:
    """Each kind of workbook imports its library only when it is met."""
    content = read_bytes(path, MAX_MB)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from hydrocalc.io.tables._xls import xls_sheets

        return xls_sheets(content, path.name)
    if not content.startswith(b"PK\x03\x04"):
        return text_sheets(decode(content, path.name), path.name)
    if b"opendocument.spreadsheet" in content[:200] or path.suffix.lower() == ".ods":
        from hydrocalc.io.tables._ods import ods_sheets

        return ods_sheets(content, path.name)
    from hydrocalc.io.tables._xlsx import xlsx_sheets

    return xlsx_sheets(content, path.name)


def _repeat_merged(layout: Layout, rows: list[Row]) -> None:
    """Only a property such as a diameter repeats: a merged length would be counted twice."""
    for index in (column.index for column in layout.columns if column.field.repeats):
        for (_, above), (_, cells) in pairwise(rows):
            if cells[index] is MERGED or str(cells[index]).lower() in _DITTOS:
                cells[index] = above[index]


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
        if required and all(re.fullmatch("[-–—=]+", str(cell)) for cell in filled):  # a rule, or no units
            continue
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
    anywhere = set().union(*(marks[c.index] for c in _numeric(layout) if not c.field.lenient))
    values = {}
    for column in layout.columns:
        try:
            values[column.field.name] = _column_values(
                layout.sheet, rows, column, marks.get(column.index) or anywhere
            )
        except InputError as error:
            if not column.field.lenient:
                raise
            if column.field.kind is str or not column.field.instead_of:  # a spare one is no loss
                warn(
                    "table.column",
                    "{error}; the column is left out",
                    "Nel file {file} la colonna «{title}» non è leggibile e non è stata usata.",
                    error=str(error),
                    file=layout.sheet.place,
                    title=column.title,
                )
    return values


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
    if (at := may_be_thousands([cells[column.index] for _, cells in rows], values, column)) is not None:
        warn(
            "table.thousands",
            "{file}, cell {cell}: {text!r} is read as {value:g} m; if it means {other:g}, write it with no mark",
            "Nel file {file}, alla cella {cell}, «{text}» è stato letto come {value:g} m e non come {other:g} m.",
            file=sheet.place,
            cell=cell_name(rows[at][0], column.index),
            text=rows[at][1][column.index],
            value=values[at],
            other=1000 * values[at],
        )
    return values
