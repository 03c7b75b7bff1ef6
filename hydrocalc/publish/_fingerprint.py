"""A mark in each document's properties that says what it was made from, so that a stale one can be told."""

import hashlib
import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hydrocalc.io._notebook import Cell, cell_source
from hydrocalc.publish._outputs import Equation, Markdown, Piece, Verdict
from hydrocalc.report._numbering import with_numbers
from hydrocalc.report._tables import Table


def _printed(piece: Piece) -> Any:
    """Without the unrounded numbers and the drawings, which differ a little from one machine to another."""
    match piece:
        case Markdown():
            return piece.text
        case Equation():
            return piece.lines
        case Table():
            return [piece.caption, piece.labels, piece.cells, piece.note]
        case Verdict():
            return vars(piece)
    return None


def fingerprint(cells: Sequence[Cell], pieces: Sequence[Piece], results: Mapping[str, Any]) -> str:
    sources = [with_numbers(cell_source(cell), lambda _: 0) for cell in cells]  # which a refresh renumbers
    parts = [sources, list(map(_printed, pieces)), results["parameters"], results["provenance"]]
    return f"hydrocalc-{hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:24]}"


def bears(document: Path, mark: str) -> bool:
    content = document.read_bytes()
    if document.suffix in (".docx", ".xlsx"):
        try:
            content = zipfile.ZipFile(io.BytesIO(content)).read("docProps/core.xml")
        except (zipfile.BadZipFile, KeyError):
            return False
    return mark.encode() in content
