"""The cells of an OpenDocument spreadsheet, read by odfdo."""

import io
import math
import zipfile
from collections.abc import Iterator
from typing import Any

from odfdo import Document

from hydrocalc.io._text import refusing_damage
from hydrocalc.io.tables._sheet import MAX_COLUMNS, MERGED, Cell, Row, Sheet
from hydrocalc.io.tables._workbooks import (
    UNCALCULATED,
    date_cell,
    error_cell,
    named_sheets,
    number_cell,
    refuse_swollen,
    text_cell,
    unreadable_workbook,
)


def ods_sheets(content: bytes, name: str) -> list[Sheet]:
    """The visible sheets."""
    with refusing_damage(unreadable_workbook(name, "ODS")):
        refuse_swollen(zipfile.ZipFile(io.BytesIO(content)), name)
        document = Document(io.BytesIO(content))
        tables = enumerate(document.body.tables)
        visible = {str(table.name): table for at, table in tables if document.get_table_displayed(at)}
    return named_sheets(name, visible, _rows)


def _rows(table: Any, place: str) -> Iterator[Row]:
    """The file stores a run of equal rows or cells once; a blank run may reach the end of the sheet."""
    number = 1
    merged_until: dict[int, int] = {}  # the last row of each column's merged range
    for row in table.get_elements("descendant::table:table-row"):
        cells: list[Cell] = []
        with refusing_damage(unreadable_workbook(place, "ODS")):
            repeats = int(row.get_attribute("table:number-rows-repeated") or 1)
            for cell in row.children:
                if spanned := cell.get_attribute("table:number-rows-spanned"):
                    merged_until[len(cells)] = number + int(spanned) - 1
                count = int(cell.get_attribute("table:number-columns-repeated") or 1)
                value = "" if cell.tag == "table:covered-table-cell" else _cell(cell)
                cells += [value] * min(count, MAX_COLUMNS - len(cells))
        if any(cells) or 0.0 in cells:
            for at in range(number, number + repeats):
                merged = {column for column, last in merged_until.items() if last >= at}
                yield (
                    at,
                    [
                        MERGED if cell == "" and column in merged else cell
                        for column, cell in enumerate(cells)
                    ],
                )
        number += repeats


def _cell(cell: Any) -> Cell:
    kind = cell.get_attribute("office:value-type")
    if kind in ("float", "currency", "percentage"):
        value = float(cell.get_attribute("office:value"))
        return (
            number_cell(value, "0%" if kind == "percentage" else "")
            if math.isfinite(value)
            else error_cell(value)
        )
    if kind in ("date", "time"):
        return date_cell(cell.get_attribute("office:date-value") or "")
    if kind == "boolean":
        return str(cell.value)
    text = text_cell("\n".join(paragraph.inner_text for paragraph in cell.get_elements("text:p")))
    if cell.get_attribute("table:formula") and not text and kind is None and not cell.children:
        return UNCALCULATED
    return error_cell(text) if cell.get_attribute("calcext:value-type") == "error" else text
