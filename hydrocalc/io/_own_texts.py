"""The engineer's own files in a workbook: texts, photos and plans for named places, and the firm's Word template."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from hydrocalc._language import noted
from hydrocalc.doubts import warn
from hydrocalc.io._markdown import PICTURE_SOURCE
from hydrocalc.io._text import decode, read_bytes
from hydrocalc.io._workbook import portable_name


class Place(NamedTuple):
    italian: str  # a file's name may begin with this as well
    heading: str  # in a notebook that has no such place


PLACES = {
    "introduction": Place("premessa", noted("Premessa del progettista")),
    "description": Place("descrizione", noted("Descrizione delle opere")),
    "standards": Place("norme", noted("Altre norme applicate")),
    "conclusions": Place("conclusioni", noted("Considerazioni del progettista")),
    "annexes": Place("allegati", noted("Allegati")),
}
PHOTOS = (".jpg", ".jpeg", ".png", ".svg", ".gif", ".webp", ".tif", ".tiff", ".bmp")
_MARKDOWN = (".md", ".txt")
_UNREADABLE = (".doc", ".odt", ".rtf", ".pages", ".heic", ".dwg", ".dxf")
_COMMENT = re.compile(r"<!--(.*?)-->", re.DOTALL)
_NAME = re.compile(
    r"(?P<place>[a-z]+)[-_. ]*(?:(?P<order>\d{1,3})(?:[-_. ]+|$))?(?P<caption>.*)", re.IGNORECASE
)
_MAX_MB = 20


@dataclass(frozen=True)
class OwnFile:
    """`template` is the text of a Markdown file, with its comments as Jinja's; it is None for any other."""

    path: Path
    caption: str
    template: str | None

    @property
    def linked(self) -> list[Path]:
        """The pictures that its text names, and that exist."""
        sources = (unquote(found["source"]) for found in PICTURE_SOURCE.finditer(self.template or ""))
        paths = (self.path.parent / re.sub(r"#page=.*", "", source).replace("\\", "/") for source in sources)
        return list(filter(os.path.isfile, paths))  # Path's test raises on a long name


@dataclass(frozen=True)
class OwnTexts:
    by_place: dict[str, list[OwnFile]]
    word_template: Path | None

    @property
    def paths(self) -> list[Path]:
        """Every file that reaches the documents."""
        files = [file for place in self.by_place.values() for file in place]
        paths = [path for file in files for path in (file.path, *file.linked)]
        return [*paths, self.word_template] if self.word_template else paths


def _candidates(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.glob("*")):
        is_known = path.suffix.lower() in (*_MARKDOWN, ".docx", ".pdf", *PHOTOS, *_UNREADABLE)
        if is_known and path.is_file() and not path.name.lower().startswith((".", "~", "readme")):
            yield path


def _warn_unused(path: Path) -> None:
    advice = f"begin its name with one of {', '.join(PLACES)}"
    if path.suffix.lower() in _UNREADABLE:
        advice = "save it as Markdown, DOCX, PDF, JPEG or PNG"
    warn(
        "text.unused",
        "{file} is not in the report; {advice}",
        "Il file {file} non è stato inserito in questo documento.",
        file=portable_name(path),
        advice=advice,
    )


def _read_folder(folder: Path) -> dict[str, list[OwnFile]]:
    names = {name: place for place, entry in PLACES.items() for name in (place, entry.italian)}
    placed: list[tuple[int, str, OwnFile]] = []
    strays = []
    for path in _candidates(folder):
        parts, suffix = _NAME.fullmatch(path.stem), path.suffix.lower()
        if parts and parts["place"].lower() in names and suffix not in _UNREADABLE:
            text = decode(read_bytes(path, _MAX_MB), path.name) if suffix in _MARKDOWN else None
            if text is None or _COMMENT.sub("", text).strip():
                template = text and _COMMENT.sub(r"{/*\1*/}", text)
                file = OwnFile(path, parts["caption"].replace("_", " "), template)
                placed.append((int(parts["order"] or 0), names[parts["place"].lower()], file))
        elif suffix not in PHOTOS:  # of which a folder may hold more than the report needs
            strays.append(path)
    linked = {path.resolve() for _, _, file in placed for path in file.linked}
    for path in strays:
        if path.resolve() not in linked:
            _warn_unused(path)
    by_place: dict[str, list[OwnFile]] = {}
    for _, place, file in sorted(
        placed, key=lambda entry: (entry[0], bool(entry[2].caption), entry[2].path.name)
    ):
        if file.path.resolve() not in linked:
            by_place.setdefault(place, []).append(file)
    return by_place


def find_own_texts(workbook: Path, notebook: str) -> OwnTexts:
    """The files of texts/. For a place that texts/NOTEBOOK/ has files for, those alone."""
    by_place = _read_folder(workbook / "texts") | _read_folder(workbook / "texts" / notebook)
    templates = (workbook / f"template.{suffix}" for suffix in ("docx", "dotx"))
    return OwnTexts(by_place, next((path for path in templates if path.is_file()), None))
