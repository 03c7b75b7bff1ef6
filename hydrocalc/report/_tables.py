"""A table of a report: its cells as printed text, beside the unrounded numbers for the spreadsheet."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from numbers import Real
from typing import Any, NamedTuple

from hydrocalc._language import noted, tr
from hydrocalc.errors import unknown_name
from hydrocalc.report._tones import TONES
from hydrocalc.report._units import printed_unit
from hydrocalc.report._wording import DASH, number, plain
from hydrocalc.report.glossary import Quantity, quantity
from hydrocalc.report.sheets import Sheet

_VERDICT_WORDS = {
    "passed": noted("soddisfatta"),
    "to_confirm": noted("da confermare"),
    "failed": noted("NON soddisfatta"),
}
ColumnSpec = str | tuple[Any, ...]
Columns = Mapping[Any, ColumnSpec] | Sequence[str | Quantity]  # spelt out, or from the glossary


def verdict_words(verdict: str) -> str:
    return tr(_VERDICT_WORDS[verdict]).replace(" ", "\xa0")


def cell_colours() -> dict[str, str]:
    """The colour of a cell that holds just this text."""
    return {verdict_words(verdict): TONES[verdict] for verdict in ("failed", "to_confirm")}


class Number(NamedTuple):
    """A cell that has its own decimals, or Python format."""

    value: float | None
    digits: int | str


class _Column(NamedTuple):
    label: str
    unit: str = ""
    digits: int | str = ""
    scale: float = 1


@dataclass(frozen=True)
class Table:
    """`cells` is what is printed; `numbers` has the value behind each cell, or None where it is text."""

    id: str | None  # with None it has no number
    caption: str
    labels: list[str]
    units: list[str]
    cells: list[list[str]]
    numbers: list[list[float | None]]
    note: str = ""
    annex: bool = False
    sheet: dict[str, Any] = field(default_factory=dict)  # the formulas, as `_sheet_data` gives them

    @property
    def numeric(self) -> list[bool]:
        """Which columns are set flush right: those with a unit, or with more numbers than texts."""
        return [bool(unit) or self._is_mostly_numbers(column) for column, unit in enumerate(self.units)]

    def _is_mostly_numbers(self, column: int) -> bool:
        """A bound, such as "< 0,01", counts as one."""
        is_number = [
            numbers[column] is not None or cells[column].startswith("<")
            for cells, numbers in zip(self.cells, self.numbers, strict=True)
            if cells[column] not in ("", DASH)
        ]
        return 2 * sum(is_number) > len(is_number)

    def first_rows(self, count: int) -> "Table":
        if len(self.cells) <= count:
            return self
        note = tr("Prime {count} righe su {total}.").format(count=count, total=len(self.cells))
        note = f"{note} {self.note}".strip()
        return replace(self, cells=self.cells[:count], numbers=self.numbers[:count], note=note)

    def html(self, name: str = "Tabella") -> str:
        """The table for a notebook or a web page; `name` opens its caption."""
        left = ["" if numeric else ' style="text-align:left"' for numeric in self.numeric]
        head = "".join(
            f"<th{align}>{escape(label)}{f'<br><small>[{escape(unit)}]</small>' if unit else ''}</th>"
            for label, unit, align in zip(self.labels, self.units, left, strict=True)
        )
        rows = "".join(
            "<tr>"
            + "".join(f"<td{align}>{_html_cell(cell)}</td>" for cell, align in zip(row, left, strict=True))
            + "</tr>"
            for row in self.cells
        )
        note = f"<p><small>{escape(self.note)}</small></p>" if self.note else ""
        label = f"<b>{name}.</b> " if name and self.id is not None else ""
        caption = f"<p>{label}{escape(self.caption)}</p>" if label or self.caption else ""
        return (
            f'<div class="table mathjax_ignore" id="{escape(self.id or "")}">{caption}'
            f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>{note}</div>"
        )


def _html_cell(text: str) -> str:
    if text in cell_colours():
        return f'<b style="color:{cell_colours()[text]}">{text}</b>'
    return escape(text, quote=False)


def _cell(value: Any, column: _Column) -> tuple[str, float | None]:
    digits = column.digits
    if isinstance(value, Number):
        value, digits = value
    if hasattr(value, "item"):  # a numpy scalar
        value = value.item()
    if isinstance(value, bool):
        return (tr("sì") if value else "no"), None
    if value is None or type(value).__name__ == "NAType" or (isinstance(value, float) and math.isnan(value)):
        return DASH, None
    if isinstance(value, Real):
        scaled: Any = value if column.scale == 1 else value * column.scale
        return number(scaled, digits), float(scaled)
    if column.label == tr("Unità"):
        return printed_unit(plain(value)), None
    return plain(value), None


def value_cell(value: Any) -> Any:
    """A parameter or an input as one cell."""
    if isinstance(value, list | tuple):
        return "; ".join(
            number(item) if isinstance(item, int | float) else str(value_cell(item)) for item in value
        )
    return DASH if value == "" else value


def fields_of(row: Any, keys: Iterable[str]) -> Mapping[str, Any]:
    """A dictionary or a row of a DataFrame as it is; of any other object, those of `keys` that it has."""
    if hasattr(row, "keys"):
        return dict(row)
    return {key: getattr(row, key) for key in keys if hasattr(row, key)}


def quantities_of(columns: Sequence[str | Quantity]) -> list[Quantity]:
    return [quantity(each) if isinstance(each, str) else each for each in columns]


def _specs(columns: Columns) -> dict[Any, _Column]:
    if isinstance(columns, Mapping):
        return {
            key: _Column(spec) if isinstance(spec, str) else _Column(*spec) for key, spec in columns.items()
        }
    return {
        each.name: _Column(each.symbol or each.label, each.unit, each.digits, each.scale)
        for each in quantities_of(columns)
    }


def _records(data: Any, keys: Iterable[str], optional: Iterable[str] = ()) -> Sequence[Mapping[str, Any]]:
    if not hasattr(data, "to_dict"):
        return [fields_of(row, [*keys, *optional]) for row in data]
    known = [*map(str, data.columns), "index"]
    for key in keys:
        if key != "index" and key not in data.columns:
            raise unknown_name("column", key, known)
    return [{"index": index, **row} for index, row in zip(data.index, data.to_dict("records"), strict=True)]


def _sheet_data(
    sheet: Sheet, printed: Mapping[Any, _Column], records: Sequence[Mapping[str, Any]]
) -> dict[str, Any]:
    """The columns that only the sheet has, each distinct set of formulas once, and which set each row uses."""
    by_row = [tuple(row.get("formulas", sheet.formulas).items()) for row in records]
    distinct = list(dict.fromkeys(by_row))
    given = {key for row in records for key in row}
    computed = {key for formulas in distinct for key, _ in formulas}
    added = {
        key: spec
        for key, spec in _specs(sheet.columns).items()
        if key not in printed and key in given | computed
    }
    steps = {key: number(0.0, added[key].digits) for key in added if key not in given}  # with their decimals
    rows = [
        [_cell(row.get(key, None if key in steps else ""), spec) for key, spec in added.items()]
        for row in records
    ]
    columns = {**printed, **added}
    return {
        "keys": list(columns),
        "scales": [float(column.scale) for column in columns.values()],
        "labels": [plain(column.label) for column in added.values()],
        "units": [plain(column.unit) for column in added.values()],
        "cells": [[text for text, _ in row] for row in rows],
        "numbers": [[value for _, value in row] for row in rows],
        "steps": steps,
        "constants": {
            name: [label, unit, float(value)] for name, (label, unit, value) in sheet.constants.items()
        },
        "formulas": [[pair for pair in formulas if pair[0] in columns] for formulas in distinct],
        "rows": [distinct.index(formulas) for formulas in by_row],
    }


def make_table(
    id: str | None,
    caption: str,
    data: Any,
    columns: Columns,
    *,
    note: str = "",
    annex: bool = False,
    sheet: Sheet | None = None,
) -> Table:
    """A table from a DataFrame, dictionaries or objects, with the given columns in the given order."""
    specs = _specs(columns)
    data = data if hasattr(data, "to_dict") else list(data)
    records = _records(data, specs)
    for key in specs:
        if records and not any(key in row for row in records):
            raise unknown_name("column", key, map(str, records[0]), id or caption)
    rows = [[_cell(row.get(key), column) for key, column in specs.items()] for row in records]
    return Table(
        id,
        plain(caption),
        labels=[plain(column.label) for column in specs.values()],
        units=["" if column.unit == "-" else printed_unit(plain(column.unit)) for column in specs.values()],
        cells=[[text for text, _ in row] for row in rows],
        numbers=[[value for _, value in row] for row in rows],
        note=plain(note),
        annex=annex,
        sheet=_sheet_data(sheet, specs, _records(data, specs, [*sheet.columns, "formulas"])) if sheet else {},
    )
