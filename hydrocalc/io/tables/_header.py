"""Finding the header row, and the column and unit of each field."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from itertools import chain, islice, pairwise, zip_longest

from hydrocalc.errors import InputError
from hydrocalc.io._text import quoted
from hydrocalc.io._units import same_kind, split_suffix, unit_symbol
from hydrocalc.io.tables._field import FullField
from hydrocalc.io.tables._sheet import HEADER_ROWS, MERGED, Cell, Row, Sheet, cell_name

_LONGEST_TITLE = 120
_FILLERS = frozenset(("di", "del", "della", "dei", "delle", "of", "the"))
_STARTS_AS_NUMBER = re.compile(r"[+-]?[.,]?\d")
_BRACKETED = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)
_TRAILING = re.compile(r"(.*?\S)[\s,]+(?:in\s+)?(m\s*s\.?l\.?m\.?|\S+)", re.DOTALL | re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """Where a field is in the file. `unit` is as written, None if none is."""

    field: FullField
    index: int
    title: str
    unit: str | None


@dataclass(frozen=True)
class Layout:
    """A sheet with its header understood. `body` holds the rows below the header."""

    sheet: Sheet
    row: int
    titles: list[Cell]
    columns: list[Column]
    body: Iterator[Row]

    @property
    def numeric(self) -> list[Column]:
        return [column for column in self.columns if column.field.kind in (float, int)]

    def ignored(self, rows: Sequence[Row] = ()) -> list[str]:
        """The headers that name no field, and the empty header cells (as "F1") above values in `rows`."""
        titles = {at: text for at, text in enumerate(self.titles) if text and isinstance(text, str)}
        filled = {at for _, cells in rows for at, cell in enumerate(cells) if cell != ""}
        unused = (filled | titles.keys()) - {column.index for column in self.columns}
        return [titles.get(at) or cell_name(self.row, at) for at in sorted(unused)]

    def missing(self, fields: Sequence[FullField]) -> list[FullField]:
        """The fields that no header names."""
        found = {column.field.name for column in self.columns}
        return [field for field in fields if field.name not in found]

    def lacking(self, fields: Sequence[FullField], *, strictly: bool = False) -> list[FullField]:
        """The required fields that no column gives or stands for; `strictly`, lenient ones do not count."""
        others = [column.field for column in self.columns if not (strictly and column.field.lenient)]
        covered = {name for field in others for name in field.instead_of}
        return [field for field in self.missing(fields) if field.required and field.name not in covered]


@lru_cache(maxsize=20_000)  # a table of reaches knows some thousands of headers
def plain_words(text: str) -> str:
    """A text without case, accents, punctuation or filler words."""
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    words = re.findall(r"[^\W_]+|[⌀∅]", letters.casefold())
    return "".join(word for word in words if word not in _FILLERS) or "".join(words)  # "Di" is a diameter


def find_layout(
    sheets: Sequence[Sheet], forms: Sequence[Sequence[FullField]], name: str
) -> tuple[int, Layout]:
    """Which of `forms` the table has, and the sheet, or the way to split a text, that names most of its fields.

    A table in the first form that needs no lenient column goes before any other.
    """
    known = [_known_titles(fields) for fields in forms]
    found, errors = [], []
    for sheet in sheets:
        try:
            top = list(islice(sheet.rows, HEADER_ROWS))
        except InputError as error:  # perhaps only the wrong separator, or a sheet about something else
            errors.append(error)
            continue
        if top:
            found += [(form, _best_row(sheet, top, fields, known[form])) for form, fields in enumerate(forms)]
    complete = [(form, layout) for form, layout in found if not layout.lacking(forms[form])]
    if complete and not any(field.required for fields in forms for field in fields):  # as any sheet would do
        most = max(len(layout.columns) for _, layout in complete)
        complete = [(form, layout) for form, layout in complete if len(layout.columns) == most]
    usual = [(0, each) for form, each in complete if form == 0 and not each.lacking(forms[0], strictly=True)]
    if errors and not complete:
        raise errors[0]
    if not found:
        raise InputError(f"{name}: the file is empty")
    places = list(dict.fromkeys(layout.sheet.place for _, layout in usual or complete))
    if len(places) > 1:
        raise InputError(f"{places[0]} and {places[1]} both hold the table; keep one")
    form, layout = max(usual or complete or found, key=lambda each: len(each[1].columns))
    layout = _with_stand_ins(layout, forms[form])
    _check_columns(layout, forms[form], known[form])
    return form, _with_units(_without_repeats(layout))


def _with_stand_ins(layout: Layout, fields: Sequence[FullField]) -> Layout:
    """The first column that stands for a required field must be readable, and full if it is the only one."""
    needed = {}
    for absent in (field for field in layout.missing(fields) if field.required):
        given = [column.field for column in layout.columns if absent.name in column.field.instead_of]
        if given:
            first = min(given, key=fields.index)
            needed[first.name] = replace(first, lenient=False, required=len(given) == 1)
    columns = [
        replace(column, field=needed.get(column.field.name, column.field)) for column in layout.columns
    ]
    return replace(layout, columns=columns)


def _without_repeats(layout: Layout) -> Layout:
    """Of two lenient columns with one meaning, the first is read."""
    first = {column.field.name: column for column in reversed(layout.columns)}
    return replace(
        layout, columns=[column for column in layout.columns if first[column.field.name] is column]
    )


def _known_titles(fields: Sequence[FullField]) -> dict[str, FullField]:
    stems = {plain_words(split_suffix(field.name)[0]): field for field in fields if field.unit}
    return stems | {plain_words(title): field for field in fields for title in (*field.aliases, field.name)}


def _best_row(
    sheet: Sheet, top: list[Row], fields: Sequence[FullField], known: dict[str, FullField]
) -> Layout:
    """The row, or the pair of rows, that names most fields."""
    exact = {field.name: field for field in fields}

    def read_as(at: int, titles: list[Cell]) -> Layout:
        matches = (_match(cell, index, exact, known) for index, cell in enumerate(titles))
        return Layout(
            sheet, top[at][0], titles, list(filter(None, matches)), chain(top[at + 1 :], sheet.rows)
        )

    layouts = [read_as(at, cells) for at, (_, cells) in enumerate(top)]
    for at, (upper, lower) in enumerate(pairwise(layouts[:]), 1):
        if not any(map(_is_number, lower.titles)):
            both = read_as(at, _stacked(upper.titles, lower.titles))
            unnamed, used = both.missing(fields), {column.index for column in both.columns}
            alone = [each for each in lower.columns if each.field in unnamed and each.index not in used]
            layouts.append(replace(both, columns=both.columns + alone))
    return max(layouts, key=lambda layout: len({column.field.name for column in layout.columns}))


def _stacked(upper: list[Cell], lower: list[Cell]) -> list[Cell]:
    """A header in two rows, where a title such as "Quota (m)" spans the "monte" and "valle" below it."""
    titles: list[Cell] = []
    spanning = ""
    for cells in zip_longest(upper, lower):
        above, below = (cell[:_LONGEST_TITLE] if isinstance(cell, str) else "" for cell in cells)
        spanning = above or (spanning if below else "")
        bracketed = _BRACKETED.fullmatch(spanning) if below else None
        titles.append(
            f"{bracketed[1]} {below} ({bracketed[2]})" if bracketed else f"{spanning} {below}".strip()
        )
    return titles


def _match(
    title: Cell, index: int, exact: dict[str, FullField], known: dict[str, FullField]
) -> Column | None:
    if not isinstance(title, str) or not 0 < len(title) <= _LONGEST_TITLE or title[0] == "#":
        return None
    if title in exact:
        return Column(exact[title], index, title, split_suffix(title)[1] or None)
    for words, unit in _readings(title):
        with_unit = known.get(plain_words(f"{words} {unit_symbol(unit or '')}"))  # "Ks (mm)" is no Strickler
        is_in_its_unit = with_unit and with_unit.unit and with_unit.unit == unit_symbol(unit or "")
        field = with_unit if is_in_its_unit else known.get(plain_words(words))
        if field and not (field.kind is str and unit and unit_symbol(unit)):  # "a (m/s)" names no node
            return Column(field, index, title, unit)
    return None


def _readings(title: str) -> Iterator[tuple[str, str | None]]:
    """The ways to read a header as words and a unit, the likeliest first."""
    title = re.sub(r"\^\(([^()]*)\)", r"^\1", title)  # an exponent's brackets, inside the unit's
    bracketed = _BRACKETED.fullmatch(title)
    if bracketed and unit_symbol(bracketed[2]) is not None:
        yield bracketed[1], bracketed[2]
    stem, suffix = split_suffix(title)
    if suffix:
        yield stem, suffix
    trailing = _TRAILING.fullmatch(title)
    if trailing and unit_symbol(trailing[2]) and trailing[2].lower().strip(".") != "in":  # "D in" is no inch
        yield trailing[1], trailing[2]
    yield title, None
    if bracketed:
        yield bracketed[1], bracketed[2]


def _check_columns(layout: Layout, fields: Sequence[FullField], known: dict[str, FullField]) -> None:
    place = f"{layout.sheet.place}, row {layout.row}"
    required = layout.lacking(fields)
    names = {field.name for field in required}
    if required:
        absent = {field.name for field in fields if names & {field.name, *field.instead_of}}
    else:  # a misspelt optional column would otherwise be dropped without a word
        optional = (field for field in layout.missing(fields) if not field.required)
        absent = {field.name for field in optional if not (field.lenient or field.instead_of)}
    wanted = {words: field for words, field in known.items() if field.name in absent}
    for title in layout.ignored():
        words = plain_words(next(_readings(title[:_LONGEST_TITLE]))[0])
        nearest = get_close_matches(words, known, n=1, cutoff=0.85)
        if nearest and nearest[0] in wanted and title[0] != "#":
            meant = wanted[nearest[0]].name
            raise InputError(
                f"{place}: unknown column {quoted(title)}: did you mean {meant!r}? If not, put # before it"
            )
    if not layout.columns:
        expected = ", ".join(field.name for field in required or fields)
        raise InputError(f"{layout.sheet.place}: no header row found; expected the columns {expected}")
    if required:
        _refuse_transposed(layout, place)
        others = [
            field.aliases[0] for field in fields if field.aliases and required[0].name in field.instead_of
        ]
        expected = " or ".join(
            map(repr, dict.fromkeys((required[0].name, *required[0].aliases[:2], *others[:4])))
        )
        raise InputError(f"{place}: expected a column {expected}")
    seen: dict[str, Column] = {}
    for column in layout.columns:
        first = seen.setdefault(column.field.name, column)
        if first is not column and not column.field.lenient:
            both = f"{quoted(first.title)} and {quoted(column.title)}"
            raise InputError(f"{place}: columns {both} both mean {column.field.name!r}; put # before one")


def _refuse_transposed(layout: Layout, place: str) -> None:
    """Makers' catalogues and surveyors' profiles print each quantity along a row."""
    column = layout.columns[-1]
    if sum(map(_is_number, layout.titles[column.index :])) >= 3:
        raise InputError(
            f"{place}: the values of {quoted(column.title)} run along the row; expected them down a column. "
            "Copy the table, and use Paste Special with Transpose"
        )


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(_STARTS_AS_NUMBER.match(str(cell)))


def _with_units(layout: Layout) -> Layout:
    """Takes in the row of units, if there is one, and settles each numeric column's unit."""
    below = list(islice(layout.body, 1))
    number, cells = below[0] if below else (0, [])
    written = {at: cell for at, cell in enumerate(cells) if cell not in ("", MERGED)}
    strict = [column for column in layout.numeric if not column.field.lenient]
    if _are_units([written[column.index] for column in strict if column.index in written]):
        below = []
    else:
        written = {}
    columns = []
    for column in layout.columns:
        try:
            is_numeric = column in layout.numeric
            columns.append(
                _settled(column, written.get(column.index), number, layout) if is_numeric else column
            )
        except InputError:
            if not column.field.lenient:
                raise
    return replace(layout, columns=columns, body=chain(below, layout.body))


def _settled(column: Column, below_title: Cell | None, row: int, layout: Layout) -> Column:
    """The column with the unit of its header, or of the cell below that."""
    places = {layout.row: column.unit, row: None if below_title == "-" else below_title}
    units = {_unit(str(text), column, at, layout) for at, text in places.items() if text is not None}
    if len(units) > 1:
        place = f"{layout.sheet.place}, cell {cell_name(row, column.index)}"
        raise InputError(f"{place}: this unit contradicts the header {quoted(column.title)}; keep one")
    return replace(column, unit=units.pop() if units else None)


def _are_units(cells: list[Cell]) -> bool:
    texts = [cell for cell in cells if isinstance(cell, str) and not _STARTS_AS_NUMBER.match(cell)]
    return len(texts) == len(cells) and any(unit_symbol(text) or text[0] in "[(" for text in texts)


def _unit(text: str, column: Column, row: int, layout: Layout) -> str:
    symbol, allowed = unit_symbol(text), same_kind(column.field.unit)
    if column.title == column.field.name and row == layout.row and symbol not in allowed:
        return column.field.unit  # the name only looks as if it ended in a unit, as k_s does
    if symbol is None:
        symbol = text.strip("[]() ")
    if symbol not in allowed:
        expected = ", ".join(allowed) if column.field.unit else "a pure number"
        raise InputError(
            f"{layout.sheet.place}, cell {cell_name(row, column.index)}: "
            f"{quoted(text)} is no unit for {column.field.name!r}; expected {expected}"
        )
    return symbol
