"""The build's own doubts: what the notebook shows, and the documents cannot."""

import html
import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from hydrocalc._language import tr
from hydrocalc.doubts import Doubt
from hydrocalc.io._markdown import CODE
from hydrocalc.io._notebook import opening_line
from hydrocalc.publish._glyphs import PLACEHOLDER, unprintable

_LIVE_TAG = re.compile(
    rf"{CODE}|\\[\\<]|<(?P<tag>iframe|video|audio|object|embed|canvas|svg|script)\b",
    re.IGNORECASE | re.MULTILINE,
)


def has_live_html(text: str) -> bool:
    return any(found["tag"] for found in _LIVE_TAG.finditer(text))


def _named(cell: Mapping[str, Any]) -> dict[str, str]:
    """In English and in Italian. A text of the workbook stands in for a cell as {"file": its name}."""
    if "file" in cell:
        return {"place": cell["file"], "luogo": cell["file"]}
    opening = opening_line(cell)
    return {"place": f"the cell that begins `{opening}`", "luogo": opening}


def live_output(cell: Mapping[str, Any]) -> Doubt:
    return Doubt(
        "output.left_out",
        "{place} shows something interactive, such as a plotly figure or a widget, which the documents "
        "leave out; show it as a picture, or tag the cell no-report",
        "Un contenuto interattivo del quaderno di calcolo («{luogo}») non è riprodotto in questo documento.",
        _named(cell),
    )


def missing_picture(cell: Mapping[str, Any], source: str) -> Doubt:
    return Doubt(
        "picture.left_out",
        "the picture {source} in {place} cannot be read, and is left out; "
        "save it as a JPEG, PNG or SVG file beside the text that names it",
        "L'immagine «{source}» non è disponibile, e non è riprodotta in questo documento.",
        {"source": source, **_named(cell)},
    )


def left_out_of_word(file: str, things: list[str]) -> Doubt:
    return Doubt(
        "text.left_out",
        "{file} has what the documents cannot show ({things}); paste each as a PNG or JPEG picture",
        "Alcuni elementi grafici del file {file} non sono riprodotti in questo documento.",
        {"file": file, "things": ", ".join(things)},
    )


def missing_glyphs(text: str) -> list[Doubt]:
    characters = unprintable(html.unescape(text))
    if not characters:
        return []
    codes = [f"U+{ord(character):04X}" for character in characters[:8]]
    names = [
        f"{code} {unicodedata.name(each, '')}".strip() for code, each in zip(codes, characters, strict=False)
    ]
    more = ", …" if len(characters) > len(codes) else ""
    doubt = Doubt(
        "glyph.missing",
        "the PDF's fonts cannot draw {names}; it shows {placeholder} instead, so write that text another way",
        "Nel PDF il segno {placeholder} sostituisce i caratteri non riproducibili ({codes}).",
        {"names": ", ".join(names) + more, "codes": ", ".join(codes) + more, "placeholder": PLACEHOLDER},
    )
    return [doubt]


def as_warning(doubt: Doubt) -> dict[str, str]:
    """As results.json lists it. The fields of these doubts are all text."""
    return {"code": doubt.code, "message": doubt.message, "text": tr(doubt.italian).format_map(doubt.fields)}
