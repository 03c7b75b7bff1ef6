"""The cells of an XLSX workbook: openpyxl streams the values, and a scan finds what it passes over."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

import openpyxl
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from hydrocalc.errors import InputError
from hydrocalc.io._text import quoted
from hydrocalc.io.tables._sheet import (
    MAX_CELLS,
    MAX_COLUMNS,
    MERGED,
    Cell,
    Row,
    Sheet,
    Unreadable,
    filled_rows,
)

_MAX_UNPACKED_MB = 30
_MAX_PARTS = 1000
_MAX_ELEMENTS = {"rows": (b"<row", 150_000), "texts": (b"<si>", 150_000), "styles": (b"<xf", 70_000)}
_LAST_ROW = 1_048_576
_MERGE = re.compile(rb'<(?:\w{1,9}:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_FORMULA = re.compile(
    rb"<(?:\w{1,9}:)?c ([^<>]*)>\s*<(?:\w{1,9}:)?f(?:[^<>]*/>|[^<>]*>[^<]*</[\w:]+>)\s*(?:<[\w:]*v>([^<]*))?"
)
_UNCALCULATED = Unreadable("a formula with no stored result; open the file in a spreadsheet and save it")


def workbook_sheets(content: bytes, name: str) -> list[Sheet]:
    """The visible worksheets."""
    with _refusing_damage(name):
        archive = zipfile.ZipFile(io.BytesIO(content))
        _refuse_swollen(archive, name)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        never_calculated = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        sheets = []
        for sheet in visible:
            place = f"{name}, sheet {quoted(sheet.title)}" if len(visible) > 1 else name
            # In streaming mode openpyxl tells neither of merged cells nor of formulas without a result.
            xml = archive.read(sheet._worksheet_path)
            unreadable = _merged_cells(xml, place) | _uncalculated_cells(xml, never_calculated)
            sheets.append(Sheet(place, filled_rows(_rows(sheet, unreadable, place), place)))
        return sheets


def _refuse_swollen(archive: zipfile.ZipFile, name: str) -> None:
    """Counting bytes and tags takes milliseconds, where parsing them would take minutes."""
    remedy = "copy the table to a new workbook"
    parts = archive.infolist()
    if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > _MAX_UNPACKED_MB * 1_000_000:
        limit = f"{_MAX_UNPACKED_MB} MB or {_MAX_PARTS} parts"
        raise InputError(f"{name}: unpacks to more than the limit of {limit}; {remedy}")
    xml = b"".join(map(archive.read, parts))
    for what, (tag, most) in _MAX_ELEMENTS.items():
        if xml.count(tag) > most:
            raise InputError(f"{name}: stores more than the limit of {most} {what}; {remedy}")


@contextmanager
def _refusing_damage(place: str) -> Iterator[None]:
    """A damaged workbook can raise nearly anything in zipfile, zlib, the XML parser or openpyxl."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that hold no data
            yield
    except InputError:
        raise
    except Exception:
        raise InputError(f"{place}: not a readable XLSX workbook; save it again as XLSX or CSV") from None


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
            cells[coordinate_to_tuple(address[1].decode())] = _UNCALCULATED
    return cells


def _rows(sheet: Any, unreadable: dict[tuple[int, int], Unreadable], place: str) -> Iterator[Row]:
    sheet.reset_dimensions()  # the declared size is often wrong
    rows = enumerate(sheet.iter_rows(), 1)
    seen, width = 0, min(max((column for _, column in unreadable), default=0), MAX_COLUMNS)
    while True:
        with _refusing_damage(place):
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
                cells[index] = mark if mark is _UNCALCULATED or (mark and is_filled) else cell
        yield number, cells


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"the cell shows the error {quoted(value)}")
    if isinstance(value, str | bool):
        return str(value).strip()
    if not isinstance(value, int | float) or not math.isfinite(value):
        return Unreadable(
            "the spreadsheet holds a date or time here; format the cell as number or text, and retype",
            value.isoformat() if isinstance(value, date) else "",
        )
    if re.search(r"[0#] ?%", cell.number_format):
        return f"{100 * value:.14e}%"
    return float(value)
