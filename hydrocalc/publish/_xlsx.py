"""Every table of a report in one workbook, with unrounded numbers that show the report's decimals."""

import io
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime
from functools import cache
from itertools import count
from pathlib import Path
from textwrap import shorten
from typing import TYPE_CHECKING, Any

import xlsxwriter

from hydrocalc._language import noted, tr
from hydrocalc.publish._formulas import live_cells
from hydrocalc.report._tables import Table, cell_colours
from hydrocalc.report._wording import DASH

if TYPE_CHECKING:
    from hydrocalc.publish._document import Document

_HEAD = {"bold": True, "bg_color": "#e9f0f6", "bottom": 1, "text_wrap": True, "valign": "bottom"}
_DATUM_COLOUR = "#0000ff"
_LEGEND = noted("I numeri in blu sono dati, e si possono cambiare; quelli in nero sono formule.")
_NOT_LIVE = noted(
    "Valore del calcolo: la formula della colonna non vale per questa riga, che quindi non si aggiorna."
)
_NAME_LENGTH = 31  # Excel's limit
_LITTLE_WORDS = re.compile(
    r"\b(?:(?:de|ne|a|da|su)(?:ll[aeo]|gli|l|i)|of|the|and|at|for|with|on|to|by|from|along"
    r"|di|da|in|per|con|il|lo|la|gli|le|i|e|ed|a) |\b\w*l’"
)
_FIRST_ROW = 4  # below the caption, a gap, the labels and the units


def _number_format(printed: str) -> str:
    decimals = re.search(r"[,.](\d+)", printed)
    digits = f"0.{'0' * len(decimals[1])}" if decimals else "0"
    if "·10" in printed:
        return f"{digits}E+00"
    return f"{digits}%" if "%" in printed else digits


def _with_sheet_columns(table: Table) -> Table:
    if not (added := table.sheet):
        return table
    return replace(
        table,
        labels=table.labels + added["labels"],
        units=table.units + added["units"],
        cells=[printed + more for printed, more in zip(table.cells, added["cells"], strict=True)],
        numbers=[printed + more for printed, more in zip(table.numbers, added["numbers"], strict=True)],
    )


def _write_table(sheet: Any, table: Table, style: Callable[..., Any]) -> None:
    sheet.write_string(0, 0, table.caption, style(bold=True))
    sheet.freeze_panes(_FIRST_ROW, 0)
    steps = {table.sheet["keys"].index(key) for key in table.sheet.get("steps", ())}
    for column, (label, unit, numeric) in enumerate(
        zip(table.labels, table.units, table.numeric, strict=True)
    ):
        head = style(**_HEAD, align="right" if numeric or column in steps else "left")
        sheet.write_string(_FIRST_ROW - 2, column, label, head)
        sheet.write_string(_FIRST_ROW - 1, column, unit and f"[{unit}]", head)
        longest = max(map(len, [*label.split(" "), *(row[column] for row in table.cells)]))
        sheet.set_column(column, column, min(max(longest + 3, 10), 70))
    datum = {"font_color": _DATUM_COLOUR} if table.sheet else {}
    for row, (cells, numbers) in enumerate(zip(table.cells, table.numbers, strict=True), _FIRST_ROW):
        for column, (text, value) in enumerate(zip(cells, numbers, strict=True)):
            if value is not None:
                sheet.write_number(row, column, value, style(num_format=_number_format(text), **datum))
            elif text in cell_colours():
                sheet.write_string(row, column, text, style(bold=True, font_color=cell_colours()[text]))
            elif text not in ("", DASH):
                sheet.write_string(row, column, text)
    if table.note:
        sheet.write_string(_FIRST_ROW + len(table.cells) + 1, 0, table.note)


def _write_formulas(sheet: Any, table: Table, style: Callable[..., Any]) -> None:
    """Over the numbers that they give, which stay as their stored values."""
    sheet.write_string(1, 0, tr(_LEGEND), style(italic=True))
    places = {}
    for row, (name, (label, unit, value)) in enumerate(
        table.sheet["constants"].items(), _FIRST_ROW + len(table.cells) + 3
    ):
        sheet.write_string(row, 0, f"{label} [{unit}]" if unit else label, style(text_wrap=True))
        sheet.write_number(row, 1, value, style(font_color=_DATUM_COLOUR))
        places[name] = f"$B${row + 1}"
    for cell in live_cells(table, _FIRST_ROW, places):
        printed = table.sheet["steps"].get(
            table.sheet["keys"][cell.column], table.cells[cell.row][cell.column]
        )
        look = style(num_format="General" if printed == DASH else _number_format(printed))
        if cell.formula:
            stored = "" if cell.value is None else cell.value
            sheet.write_formula(_FIRST_ROW + cell.row, cell.column, cell.formula, look, stored)
        else:
            sheet.write_comment(_FIRST_ROW + cell.row, cell.column, tr(_NOT_LIVE))


def write_workbook(sheets: Mapping[str, Table], title: str, date: str, keywords: str = "") -> bytes:
    """A sheet for each table, after an index if there are several. Text is never read as a formula."""
    buffer = io.BytesIO()
    book = xlsxwriter.Workbook(buffer, {"in_memory": True})
    book.set_properties({"title": title, "created": datetime.fromisoformat(date), "keywords": keywords})
    style = cache(lambda **properties: book.add_format(properties))
    if len(sheets) != 1:
        index = book.add_worksheet(tr("Indice"))
        index.write_string(0, 0, title, style(bold=True))
        index.set_column(0, 0, _NAME_LENGTH + 2)
        for row, (name, table) in enumerate(sheets.items(), 2):
            index.write_url(row, 0, f"internal:'{name}'!A1", string=name)
            index.write_string(row, 1, table.caption)
    for name, table in sheets.items():
        sheet, whole = book.add_worksheet(name), _with_sheet_columns(table)
        _write_table(sheet, whole, style)
        if table.sheet:
            _write_formulas(sheet, whole, style)
    book.close()
    return buffer.getvalue()


def _sheet_name(label: str, caption: str) -> str:
    """The label, and as much of the caption as fits. What follows a comma tells like tables apart.

    >>> _sheet_name("T3", "Perdite di carico nei tronchi dell'adduttrice [m/km]")
    'T3 Perdite carico tronchi'
    >>> _sheet_name("T6", "Perdite di carico e quote piezometriche, tubi usati")
    'T6 Perdite carico, tubi usati'
    """
    words = " ".join(re.sub(r"[\[\]*?/\\]", " ", caption.replace(":", ", ")).split()).replace("'", "’")
    if len(f"{label} {words}") <= _NAME_LENGTH:
        return f"{label} {words}".strip()
    subject, _, case = _LITTLE_WORDS.sub("", words).partition(", ")
    case = shorten(case.replace(",", ""), _NAME_LENGTH // 2 + 2, placeholder="")
    ending = f", {case}" if case else ""
    beginning = shorten(f"{label} {subject}", _NAME_LENGTH - len(ending), placeholder="")
    return (beginning + ending).rstrip(" ;.(–")


def to_xlsx(document: "Document", _folder: Path) -> bytes:
    """A sheet is named for its table: T3 is Tabella 3, A1 an annex, and S1 a table with no number."""
    sheets = {}
    unnumbered = count(1)
    for item in document.items:
        if isinstance(table := item.content, Table):
            label = f"T{item.number}" if item.number else f"S{next(unnumbered)}"
            fallback = tr("Sintesi") if item in document.synthesis else tr("Tabella")
            sheets[_sheet_name(label, table.caption or fallback)] = table
    for number, table in enumerate(document.annexes, 1):
        sheets[_sheet_name(f"A{number}", table.caption)] = table
    block = document.title_block
    return write_workbook(sheets, block.title, block.timestamp, document.fingerprint)
