"""A file's cells before they have any meaning, and the limits on their number."""

import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from hydrocalc.errors import InputError

MAX_MB = 20
MAX_ROWS = 100_000
MAX_COLUMNS = 200
MAX_CELLS = 2_000_000
HEADER_ROWS = 50  # the header is looked for among this many rows with content


@dataclass(frozen=True)
class Unreadable:
    """A spreadsheet cell that holds no usable value. It matters only if its column is read."""

    problem: str
    date: str = ""  # in ISO form, if that is what the cell holds


MERGED = Unreadable("merged with the cell above; unmerge them and give each row its own value")

Cell = str | float | Unreadable  # a blank is ""
Row = tuple[int, list[Cell]]  # its number in the file, and its cells up to the last filled one


@dataclass(frozen=True)
class Sheet:
    """A worksheet, or a text file split at one separator. `rows` skips blank rows and is read once."""

    place: str
    rows: Iterator[Row]
    separator: str = ""


def cell_name(row: int, column: int) -> str:
    """A cell as a spreadsheet names it; `column` counts from zero.

    >>> cell_name(2, 2), cell_name(10, 27)
    ('C2', 'AB10')
    """
    first, last = divmod(column, 26)
    return f"{chr(64 + first) if first else ''}{chr(65 + last)}{row}"


def filled_rows(rows: Iterable[Row], place: str) -> Iterator[Row]:
    """The rows that hold something, within the limits."""
    count = total = 0
    for number, cells in rows:
        while cells and cells[-1] == "":
            cells.pop()
        if not cells:
            continue
        count, total = count + 1, total + len(cells)
        if count > MAX_ROWS or total > MAX_CELLS:
            raise InputError(f"{place}: more than the limit of {MAX_ROWS} rows or {MAX_CELLS} cells")
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"{place}, row {number}: more than the limit of {MAX_COLUMNS} columns")
        yield number, cells


def text_sheets(text: str, name: str) -> list[Sheet]:
    """The ways to split a text: the header will tell which is meant."""
    if text.count("\n") > 11 * MAX_ROWS:  # room for the million blank rows of a spreadsheet's export
        raise InputError(f"{name}: more than the limit of {MAX_ROWS} rows")
    separators = [separator for separator in ",;\t|" if separator in text] or [","]
    return [Sheet(name, filled_rows(_split(text, each, name), name), each) for each in separators]


def _split(text: str, separator: str, name: str) -> Iterator[Row]:
    lines = (line.rstrip(" \n") + "\n" for line in io.StringIO(text))
    number = 0
    try:
        for number, cells in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True), 1):
            if any(separator in cell and "\n" in cell and cell.count(separator) >= 3 for cell in cells):
                raise csv.Error
            yield number, [cell.strip() for cell in cells]
    except csv.Error:
        raise InputError(f"{name}, near row {number}: a quote is not closed, or a cell is too long") from None
