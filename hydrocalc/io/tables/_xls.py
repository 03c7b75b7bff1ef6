"""The cells of an Excel 97–2003 workbook, read by xlrd."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from hydrocalc.errors import InputError
from hydrocalc.io.tables._sheet import MAX_CELLS, MERGED, Cell, Row, Sheet, filled_rows
from hydrocalc.io.tables._workbooks import date_cell, error_cell, number_cell, refusing_damage, sheet_place


def xls_sheets(content: bytes, name: str) -> list[Sheet]:
    """The visible worksheets."""
    with refusing_damage(name, "XLS"):
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    visible = [sheet for sheet in book.sheets() if not sheet.visibility]
    places = [sheet_place(name, sheet.name, len(visible)) for sheet in visible]
    return [
        Sheet(place, filled_rows(_rows(sheet, place), place))
        for sheet, place in zip(visible, places, strict=True)
    ]


def _rows(sheet: Any, place: str) -> Iterator[Row]:
    if sum(bottom - top for top, bottom, _, _ in sheet.merged_cells) > MAX_CELLS // 10:
        raise InputError(f"{place}: more than the limit of {MAX_CELLS // 10} merged cells")
    merged: dict[int, list[int]] = {}
    for top, bottom, left, _ in sheet.merged_cells:
        for row in range(top + 1, bottom):
            merged.setdefault(row, []).append(left)
    for row in range(sheet.nrows):
        with refusing_damage(place, "XLS"):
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
    return cell.value.strip()
