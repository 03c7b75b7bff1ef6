"""What the readers of XLSX, XLS and ODS share: limits, and the meaning of a cell that is no plain number."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from hydrocalc.errors import InputError
from hydrocalc.io._text import quoted
from hydrocalc.io.tables._sheet import Cell, Unreadable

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


@contextmanager
def refusing_damage(place: str, kind: str) -> Iterator[None]:
    """A damaged workbook can raise nearly anything in zipfile, zlib, the XML parser or its library."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that hold no data
            yield
    except InputError:
        raise
    except Exception:
        raise InputError(
            f"{place}: not a readable {kind} workbook; save it again, with no password, as XLSX or CSV"
        ) from None


def sheet_place(name: str, title: str, visible_sheets: int) -> str:
    return f"{name}, sheet {quoted(title)}" if visible_sheets > 1 else name


def error_cell(shown: object) -> Unreadable:
    return Unreadable(f"the cell shows the error {quoted(shown)}")


def date_cell(iso: str) -> Unreadable:
    return Unreadable(
        "the spreadsheet holds a date or time here; format the cell as number or text, and retype", iso
    )


def number_cell(value: float, number_format: str) -> Cell:
    """A percentage is stored as a fraction, whatever unit its header states."""
    return f"{100 * value:.14e}%" if re.search(r"[0#] ?%", number_format) else float(value)
