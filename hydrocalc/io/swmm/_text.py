"""The syntax of a SWMM input file: sections, rows and identifiers."""

import re
import unicodedata
from collections import defaultdict

# The engine resolves some references while it reads, so sections keep the order of its own editor.
_SECTIONS = {
    "OPTIONS": "Option Value",
    "JUNCTIONS": "Name Invert MaxDepth InitDepth SurDepth Ponded",
    "OUTFALLS": "Name Invert Type Stage",
    "STORAGE": "Name Floor MaxDepth InitDepth Shape Curve",
    "CONDUITS": "Name From To Length Manning InInvert OutInvert InitFlow",
    "WEIRS": "Name From To Type Crest Coefficient",
    "OUTLETS": "Name From To Sill Type Curve Gated",
    "XSECTIONS": "Link Shape Height Width Geom3 Geom4",
    "LOSSES": "Link Entry Exit Average FlapGate",
    "CONTROLS": "Rules",
    "INFLOWS": "Node Constituent Series",
    "CURVES": "Name Type X Y",
    "TIMESERIES": "Name Hours Value",
    "REPORT": "Object Selection",
}
_TITLE = (
    "[TITLE]\nWritten by hydrocalc. The events start at 00:00 on 1 January; what precedes is a warm-up.\n"
)


class InputText:
    """Collects the rows of an input file, and hands out identifiers that the engine accepts."""

    def __init__(self) -> None:
        self._rows: dict[str, list[str]] = defaultdict(list)
        self._taken: set[str] = set()

    def identifier(self, name: str) -> str:
        """A new ASCII word that resembles `name`. The engine ignores case, so these differ without it."""
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        word = stem = re.sub(r"[^A-Za-z0-9]+", "_", plain).strip("_")[:40] or "X"
        count = 1
        while word.upper() in self._taken:
            count += 1
            word = f"{stem}.{count}"
        self._taken.add(word.upper())
        return word

    def add(self, section: str, *cells: str | float) -> None:
        words = (cell if isinstance(cell, str) else f"{cell:.10g}" for cell in cells)
        self._rows[section].append(" ".join(f"{word:<14}" for word in words).rstrip())

    def __str__(self) -> str:
        sections = (
            "\n".join([f"[{section}]", f";;{columns}", *self._rows[section], ""])
            for section, columns in _SECTIONS.items()
            if section in self._rows
        )
        return "\n".join([_TITLE, *sections])
