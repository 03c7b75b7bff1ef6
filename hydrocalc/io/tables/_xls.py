"""The cells of an Excel 97–2003 workbook, read by xlrd."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc, CompDocError

from hydrocalc.errors import InputError
from hydrocalc.io._text import refusing_damage
from hydrocalc.io.tables._sheet import MAX_CELLS, MERGED, Cell, Row, Sheet
from hydrocalc.io.tables._workbooks import (
    date_cell,
    error_cell,
    named_sheets,
    number_cell,
    text_cell,
    unreadable_workbook,
)

_STREAM = 2  # the kind of a directory entry that has content


def xls_sheets(content: bytes, name: str) -> list[Sheet]:
    """The visible worksheets."""
    with refusing_damage(unreadable_workbook(name, "XLS")):
        _refuse_loop(content)
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    return named_sheets(name, {sheet.name: sheet for sheet in book.sheets() if not sheet.visibility}, _rows)


def _refuse_loop(content: bytes) -> None:
    """xlrd would follow a damaged chain of short sectors round and round, until no memory is left."""
    file = CompDoc(content, logfile=io.StringIO())
    for entry in file.dirlist:
        if entry.etype == _STREAM and entry.tot_size < file.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while 0 <= sector < len(file.SSAT):
                if sector in seen:
                    raise CompDocError
                seen.add(sector)
                sector = file.SSAT[sector]


def _rows(sheet: Any, place: str) -> Iterator[Row]:
    if sum(bottom - top for top, bottom, _, _ in sheet.merged_cells) > MAX_CELLS // 10:
        raise InputError(f"{place}: more than the limit of {MAX_CELLS // 10} merged cells")
    merged: dict[int, list[int]] = {}
    for top, bottom, left, _ in sheet.merged_cells:
        for row in range(top + 1, bottom):
            merged.setdefault(row, []).append(left)
    for row in range(sheet.nrows):
        with refusing_damage(unreadable_workbook(place, "XLS")):
            cells = [_cell(cell, sheet.book) for cell in sheet.row(row)]
        if any(cell != "" for cell in cells):
            for column in merged.get(row, ()):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = MERGED
        yield row + 1, cells


def _cell(cell: Any, book: Any) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return number_cell(cell.value, getattr(number_format, "format_str", None) or "")
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code[cell.value])
        case xlrd.XL_CELL_DATE:
            return date_cell(xlrd.xldate_as_datetime(cell.value, book.datemode).isoformat())
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
    return text_cell(cell.value)
