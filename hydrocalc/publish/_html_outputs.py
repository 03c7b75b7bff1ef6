"""The tables and the words in an output's HTML, such as a DataFrame's or a Styler's."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from itertools import product
from typing import Any

from hydrocalc.report._tables import Number, Table, make_table

_NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.(\d+))?(e[+-]\d+)?")
_UNSEEN = ("script", "style")
_BLOCKS = ("p", "div", "br", "li", "h1", "h2", "h3", "h4")


def _value(cell: str) -> Any:
    """A number keeps the digits that it was printed with."""
    if found := _NUMBER.fullmatch(cell):
        return Number(float(cell), f".{len(found[1] or '')}{'e' if found[2] else 'f'}")
    return None if cell in ("NaN", "nan", "NaT", "None", "<NA>") else cell


@dataclass
class _Grid:
    """A table as it is read. A merged cell is repeated in each place that it covers."""

    caption: list[str] = field(default_factory=list)
    cells: dict[tuple[int, int], list[str]] = field(default_factory=dict)
    rows: int = 0
    head_rows: int = 1

    def add_cell(self, attributes: dict[str, str | None]) -> list[str]:
        down, across = (int(attributes.get(span) or 1) for span in ("rowspan", "colspan"))
        top, left = self.rows - 1, 0
        while (top, left) in self.cells:
            left += 1
        words: list[str] = []
        for row, column in product(range(down), range(across)):
            self.cells[top + row, left + column] = words
        return words

    def table(self) -> Table:
        columns = range(max(column for _, column in self.cells) + 1)
        rows = [
            ["".join(self.cells.get((row, column), ())).strip() for column in columns]
            for row in range(self.rows)
        ]
        labels = {
            column: " ".join(row[column] for row in rows[: self.head_rows]).strip() for column in columns
        }
        body = [dict(enumerate(map(_value, row))) for row in rows[self.head_rows :]]
        return make_table("", "".join(self.caption).strip(), body, labels)


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[list[str] | _Grid] = []
        self.grid: _Grid | None = None
        self.words = self._paragraph()  # where the next text goes

    def _paragraph(self) -> list[str]:
        words: list[str] = []
        self.parts.append(words)
        return words

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self.words = []
        elif tag == "table":
            self.grid, self.words = _Grid(), []
            self.parts.append(self.grid)
        elif self.grid is None:
            self.words = self._paragraph() if tag in _BLOCKS else self.words
        elif tag == "caption":
            self.words = self.grid.caption
        elif tag == "tr":
            self.grid.rows += 1
        elif tag in ("td", "th"):
            self.words = self.grid.add_cell(dict(attrs))
        elif tag in _BLOCKS:
            self.words.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == "thead" and self.grid:
            self.grid.head_rows = self.grid.rows
        elif tag == "table" or (tag in _UNSEEN and self.grid is None):
            self.grid, self.words = None, self._paragraph()

    def handle_data(self, data: str) -> None:
        self.words.append(data)


def read_html(markup: str) -> list[str | Table]:
    """Each paragraph and each table, in order."""
    reader = _Reader()
    reader.feed(markup)
    reader.close()
    parts: list[str | Table] = []
    for part in reader.parts:
        if isinstance(part, _Grid):
            if any(part.cells.values()):
                parts.append(part.table())
        elif text := " ".join("".join(part).split()):
            parts.append(text)
    return parts
