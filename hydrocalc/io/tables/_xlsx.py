"""The cells of an XLSX workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from hydrocalc.errors import InputError
from hydrocalc.io.tables._sheet import Cell, Row, Sheet, Unreadable, filled_rows


def workbook_sheets(content: bytes, name: str) -> list[Sheet]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    return [
        Sheet(
            name,
            filled_rows(
                (
                    (n, ["" if c is None else c if isinstance(c, str) else float(c) for c in r])
                    for n, r in enumerate(s.values, 1)
                ),
                name,
            ),
        )
        for s in book
    ]
