"""What the readers of XLSX, XLS and ODS share: limits, and the meaning of a cell that is no plain number."""

import re
import zipfile
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from hydrocalc.errors import InputError
from hydrocalc.io._text import composed, quoted
from hydrocalc.io.tables._sheet import Cell, Row, Sheet, Unreadable, filled_rows

_MAX_UNPACKED_MB = 30
_MAX_PARTS = 1000
_MAX_ELEMENTS = {"rows": (b"<row", 150_000), "texts": (b"<si>", 150_000), "styles": (b"<xf", 70_000)}
UNCALCULATED = Unreadable("a formula with no stored result; open the file in a spreadsheet and save it")


def refuse_swollen(archive: zipfile.ZipFile, name: str) -> None:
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


def unreadable_workbook(place: str, kind: str) -> str:
    return f"{place}: not a readable {kind} workbook; save it again, with no password, as XLSX or CSV"


def named_sheets(
    name: str, sheets: Mapping[str, Any], rows: Callable[[Any, str], Iterable[Row]]
) -> list[Sheet]:
    """`sheets` are a library's visible ones by title, and `rows` reads one. A lone sheet needs no title."""
    places = [f"{name}, sheet {quoted(title)}" if len(sheets) > 1 else name for title in sheets]
    return [
        Sheet(place, filled_rows(rows(sheet, place), place))
        for place, sheet in zip(places, sheets.values(), strict=True)
    ]


def text_cell(text: str) -> str:
    return composed(text).strip()


def error_cell(shown: object) -> Unreadable:
    return Unreadable(f"the cell shows the error {quoted(shown)}")


def date_cell(iso: str) -> Unreadable:
    return Unreadable(
        "the spreadsheet holds a date or time here; format the cell as number or text, and retype", iso
    )


def number_cell(value: float, number_format: str) -> Cell:
    """A percentage is stored as a fraction, whatever unit its header states."""
    return f"{100 * value:.14e}%" if re.search(r"[0#] ?%", number_format) else float(value)
