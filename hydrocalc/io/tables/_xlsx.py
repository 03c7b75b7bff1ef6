"""The cells of an XLSX workbook: openpyxl streams the values, and a scan finds what it passes over."""

import io
import math
import re
import zipfile
from collections.abc import Iterator
from datetime import date
from typing import Any

import openpyxl
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from hydrocalc.errors import InputError
from hydrocalc.io._text import refusing_damage
from hydrocalc.io.tables._sheet import (
    MAX_CELLS,
    MAX_COLUMNS,
    MERGED,
    Cell,
    Row,
    Sheet,
    Unreadable,
)
from hydrocalc.io.tables._workbooks import (
    UNCALCULATED,
    date_cell,
    error_cell,
    named_sheets,
    number_cell,
    refuse_swollen,
    text_cell,
    unreadable_workbook,
)

_LAST_ROW = 1_048_576
_MERGE = re.compile(rb'<(?:\w{1,9}:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(
    rb"<(?:\w{1,9}:)?c ([^<>]*)>\s*<(?:\w{1,9}:)?f(?:[^<>]*/>|[^<>]*>[^<]*</[\w:]+>)\s*(?:<[\w:]*v>([^<]*))?"
)


def xlsx_sheets(content: bytes, name: str) -> list[Sheet]:
    """The visible worksheets."""
    with refusing_damage(unreadable_workbook(name, "XLSX")):
        archive = zipfile.ZipFile(io.BytesIO(content))
        refuse_swollen(archive, name)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        never_calculated = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        visible = {sheet.title: sheet for sheet in book.worksheets if sheet.sheet_state == "visible"}

        def rows(sheet: Any, place: str) -> Iterator[Row]:
            # In streaming mode openpyxl tells neither of merged cells nor of formulas without a result.
            xml = archive.read(sheet._worksheet_path)
            return _rows(sheet, _merged_cells(xml, place) | _uncalculated_cells(xml, never_calculated), place)

        return named_sheets(name, visible, rows)


def _merged_cells(xml: bytes, place: str) -> dict[tuple[int, int], Unreadable]:
    """The cells below the first of a merged range: repeating its value could count a length twice."""
    ranges = [range_boundaries(match.decode()) for match in _MERGE.findall(xml)]
    if sum(bottom - top for _, top, _, bottom in ranges) > MAX_CELLS // 10:
        raise InputError(f"{place}: more than the limit of {MAX_CELLS // 10} merged cells")
    return {(row, left): MERGED for left, top, _, bottom in ranges for row in range(top + 1, bottom + 1)}


def _uncalculated_cells(xml: bytes, never_calculated: bool) -> dict[tuple[int, int], Unreadable]:
    """Programs that write formulas without computing them leave no result, or a zero."""
    cells = {}
    for attributes, result in _FORMULA.findall(xml):
        is_missing = (not result and b't="str"' not in attributes) or (never_calculated and result == b"0")
        if is_missing and (address := re.search(rb'\br="(\w+)"', attributes)):
            cells[coordinate_to_tuple(address[1].decode())] = UNCALCULATED
    return cells


def _rows(sheet: Any, unreadable: dict[tuple[int, int], Unreadable], place: str) -> Iterator[Row]:
    sheet.reset_dimensions()  # the declared size is often wrong
    rows = enumerate(sheet.iter_rows(), 1)
    seen, width = 0, min(max((column for _, column in unreadable), default=0), MAX_COLUMNS)
    while True:
        with refusing_damage(unreadable_workbook(place, "XLSX")):
            number, row = next(((number, row) for number, row in rows if row or number > _LAST_ROW), (0, ()))
            if not number:
                return
            seen += len(row)
            if number > _LAST_ROW or seen > 5 * MAX_CELLS:
                raise InputError(f"{place}: formatted far past the limits; copy the table to a new workbook")
            cells = [_cell(cell) for cell in row[:MAX_COLUMNS]]
        if unreadable:
            is_filled = any(cell != "" for cell in cells)
            cells += [""] * (width - len(cells))
            for index, cell in enumerate(cells):
                mark = unreadable.get((number, index + 1))
                cells[index] = mark if mark is UNCALCULATED or (mark and is_filled) else cell
        yield number, cells


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return error_cell(value)
    if isinstance(value, str | bool):
        return text_cell(str(value))
    if not isinstance(value, int | float) or not math.isfinite(value):
        return date_cell(value.isoformat() if isinstance(value, date) else "")
    return number_cell(value, cell.number_format)
