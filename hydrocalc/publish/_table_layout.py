"""Column widths, type size and page orientation for a table on A4."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from hydrocalc.publish._document import Item
from hydrocalc.publish._pictures import Picture
from hydrocalc.publish._prose import Heading
from hydrocalc.report._tables import Table

PORTRAIT_PT, LANDSCAPE_PT = 482, 728  # A4 less margins of 20 mm
# These leave room for a heading and a caption.
PICTURE_PT = {"portrait": (PORTRAIT_PT, 610), "landscape": (LANDSCAPE_PT, 385)}
_SIZES_PT = (9.0, 8.5, 8.0, 7.5, 7.0)
_PADDING_EM = 0.85
_TEXT_INDENT_EM = 0.5  # parts a text from the number on its left
_WRAPPED_EM = 11  # text is not wrapped narrower than this while smaller type can avoid it
_LONGEST_WORD_EM = 34
_SHORT_LETTERS = 1000
_EM = dict.fromkeys(" \xa0\u202f,.;:'′″()[]ijlftrI/·", 0.3) | dict.fromkeys("mwMW%—€", 0.85)


@dataclass(frozen=True)
class Layout:
    """`shares` are the columns' parts of the text width."""

    size: float
    shares: list[float]
    landscape: bool


def is_short(table: Table) -> bool:
    """Whether it is kept on one page."""
    letters = len(table.note) + sum(len(cell) for row in table.cells for cell in row)
    return len(table.cells) <= 10 and letters < _SHORT_LETTERS


@lru_cache(maxsize=10_000)  # each format measures every cell
def _width(text: str) -> float:
    """In ems, near enough for the text faces of both the PDF and the DOCX."""
    return sum(_EM.get(letter) or (0.66 if letter.isupper() else 0.5) for letter in text)


def _column_widths(table: Table, column: int, numeric: bool) -> tuple[float, float]:
    """The narrowest that clips no word, and the width at which no cell wraps."""
    cells = {row[column] for row in table.cells} | {f"[{table.units[column]}]"}
    head = max(_width(word) * 1.1 for word in table.labels[column].split(" "))
    word = max(_width(word) for cell in cells for word in cell.split(" "))
    least = min(max(head, word), _LONGEST_WORD_EM)
    padding = _PADDING_EM + (0 if numeric else _TEXT_INDENT_EM)
    return least + padding, max(least, *map(_width, cells)) + padding


def lay_out(table: Table, *, scale: float = 1.0) -> Layout:
    """The largest type that fits upright, or else on a landscape page. `scale` allows for a wider face."""
    least, full = zip(*(_column_widths(table, *column) for column in enumerate(table.numeric)), strict=True)
    readable = [max(low, min(high, _WRAPPED_EM)) for low, high in zip(least, full, strict=True)]
    choices = [(size, PORTRAIT_PT, readable) for size in _SIZES_PT] + [
        (_SIZES_PT[-1], PORTRAIT_PT, list(least))
    ]
    choices += [(size, LANDSCAPE_PT, readable) for size in _SIZES_PT]
    smallest = (min(_SIZES_PT[-1], LANDSCAPE_PT / scale / sum(least)), LANDSCAPE_PT, list(least))
    size, page, base = next((each for each in choices if each[0] * scale * sum(each[2]) <= each[1]), smallest)
    wanted = sum(full) - sum(base)
    granted = min(1.0, (page / size / scale - sum(base)) / wanted) if wanted else 0
    widths = [low + granted * (high - low) for low, high in zip(base, full, strict=True)]
    return Layout(size, [width / sum(widths) for width in widths], page == LANDSCAPE_PT)


def _turns_page(picture: Picture) -> bool:
    return picture.is_plan and picture.width > max(picture.height, PORTRAIT_PT)


def size_on_page(picture: Picture) -> tuple[float, float]:
    """Width and height in points."""
    return picture.size_within(*PICTURE_PT["landscape" if _turns_page(picture) else "portrait"])


def _is_wide(content: object, scale: float) -> bool:
    if isinstance(content, Picture):
        return _turns_page(content)
    return isinstance(content, Table) and lay_out(content, scale=scale).landscape


def by_orientation(items: Sequence[Item], *, scale: float = 1.0) -> Iterator[tuple[bool, list[Item]]]:
    """Runs of items, each with whether its pages are landscape.

    A heading or a lone paragraph turns with the table after it, rather than be left behind.
    """
    wide = [_is_wide(item.content, scale) for item in items]
    for index in reversed(range(len(items) - 1)):
        content, after = items[index].content, items[index + 1].content
        opens_section = (
            index > 0 and isinstance(items[index - 1].content, Heading) and isinstance(after, Table | Picture)
        )
        is_lone = isinstance(content, dict) and (opens_section or (index > 0 and wide[index - 1]))
        wide[index] |= wide[index + 1] and (isinstance(content, Heading) or is_lone)
    for landscape, run in groupby(zip(wide, items, strict=True), lambda pair: pair[0]):
        yield landscape, [item for _, item in run]
