"""From a file to a checked table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.io._text import decode, quoted, read_bytes
from hydrocalc.io.tables._field import Field, FullField
from hydrocalc.io.tables._header import Column, Layout, find_layout
from hydrocalc.io.tables._rows import data_rows
from hydrocalc.io.tables._sheet import MAX_MB, Cell, Row, Sheet, cell_name, text_sheets
from hydrocalc.io.tables._values import (
    blank_value,
    cell_value,
    decimal_marks,
    may_be_thousands,
    may_lack_unit,
)

# A number with a unit, with DN, or with the plus of a chainage.
_MARKED = re.compile(r"\d\s*[a-df-zµ%‰+]|[a-df-z]\W*\d", re.IGNORECASE)
_COMMENTED = re.compile(r"#(?!N/[AD]$|.*[!?]$)")  # but not a spreadsheet's error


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


def doubt_unused_columns(file: str, ignored: Sequence[str]) -> None:
    """Warn of the headers that match no field, unless a # before them says that this is meant."""
    if unused := [title for title in ignored if not title.startswith("#")]:
        warn(
            "columns.unused",
            "{file}: these columns are not used: {columns}; put # before a header to confirm it",
            "Colonne del file {file} non utilizzate nel calcolo: {columns}.",
            file=file,
            columns=[f"«{title}»" for title in unused],
        )


def read_table(path: str | PathLike[str], fields: Sequence[Field], *, numbered: bool = False) -> pd.DataFrame:
    """Read a CSV, TSV, XLSX, XLS or ODS table: one column for each field, in the field's unit.

    Title, blank, unit and totals rows are recognised. What is wrong or ambiguous is an `InputError`
    that names the cell. The result's `attrs["ignored"]` lists the headers that match no field, and
    `attrs["headers"]` gives each field found its header and its unit, or None if it states none.
    With `numbered` the index holds each row's number in the file, for later messages.
    """
    table = load_table(path, fields)
    frame = table.values if numbered else table.values.reset_index(drop=True)
    frame.attrs.update(ignored=table.ignored, headers=table.headers)
    return frame


def load_table(file: str | PathLike[str], *alternatives: Sequence[Field]) -> Table:
    """A table that has one of these sets of fields."""
    path = Path(file)
    forms = [[FullField(**vars(field)) for field in fields] for fields in alternatives]
    form, layout = find_layout(_sheets(path), forms, path.name)
    rows = data_rows(layout)
    _doubt_commented(layout.sheet, rows)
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


def _doubt_commented(sheet: Sheet, rows: list[Row]) -> None:
    """A # before a full row does not take it out, as it may begin a name."""
    numbers = [number for number, cells in rows if _COMMENTED.match(str(cells[0])) and any(cells[1:])]
    if 0 < len(numbers) < len(rows):
        warn(
            "table.remark",
            "{file}, row {row}: it begins with #, but is read like the others; delete the row, or the #",
            "Nel file {file} la riga {row} inizia con #, ma è stata letta come le altre.",
            file=sheet.place,
            row=str(numbers[0]),
        )


def _values(layout: Layout, rows: list[Row]) -> dict[str, list[Any]]:
    """Each column's values. A column's own decimal mark counts first, then the table's."""
    marks = {
        column.index: decimal_marks(cells[column.index] for _, cells in rows) for column in layout.numeric
    }
    anywhere = {mark for column in layout.numeric if not column.field.lenient for mark in marks[column.index]}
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
    if (bare := may_lack_unit(known, column)) is not None:
        warn(
            "table.unit",
            "{file}: {text} under {title!r} is read in {unit}, but other cells state another unit; "
            "state the unit in the header",
            "Nel file {file} il valore {text} della colonna «{title}» è stato letto in {unit}, ma altre celle "
            "indicano un'unità diversa.",
            file=sheet.place,
            text=bare,
            title=column.title,
            unit=column.field.unit,
        )
    return values
