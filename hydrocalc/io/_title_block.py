"""The title block of a report: one small YAML file with title, parties, logo and revisions."""

import os
from dataclasses import dataclass, field, fields
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from hydrocalc.errors import InputError, located, unknown_name
from hydrocalc.io._dates import document_date, first_day
from hydrocalc.io._text import quoted
from hydrocalc.io.yaml_files import read_yaml

_REVISION_KEYS = ("number", "date", "description", "prepared", "checked", "approved")
_SOURCE_KEYS = ("title", "issuer", "date")
_LOGO_SIGNATURES = {".png": b"\x89PNG", ".jpg": b"\xff\xd8", ".jpeg": b"\xff\xd8", ".svg": b"<svg"}


@dataclass(frozen=True)
class TitleBlock:
    """Every field is text; `date` is an ISO day or a month as written, and `logo` a path once it has been read."""

    title: str = ""
    subtitle: str = ""
    project: str = ""
    client: str = ""
    code: str = ""
    date: str = ""
    prepared: str = ""
    checked: str = ""
    approved: str = ""
    logo: str = ""
    revisions: list[dict[str, str]] = field(default_factory=list)
    source: dict[str, str] = field(default_factory=dict)

    @property
    def timestamp(self) -> str:
        """The date as an ISO day, for a file's metadata only."""
        return first_day(self.date).isoformat() if self.date else ""


def read_title_block(path: Path) -> TitleBlock:
    """The title block in a YAML file. Its logo is looked for beside it."""
    content = dict(read_yaml(path, as_text=True))
    revisions, source = content.pop("revisions", None) or [], content.pop("source", None)
    if not isinstance(revisions, list):
        raise InputError(f"{path.name}: revisions: expected a list, one `- number: ...` for each")
    texts = _texts(content, tuple(entry.name for entry in fields(TitleBlock)), path.name)
    if texts.get("date"):
        with located(f"{path.name}: date"):
            texts["date"] = document_date(texts["date"])
    if texts.get("logo"):
        texts["logo"] = str(_logo(path, texts["logo"]))
    return TitleBlock(
        **texts,
        revisions=[_texts(row, _REVISION_KEYS, f"{path.name}: revision") for row in revisions],
        source=_texts(source, _SOURCE_KEYS, f"{path.name}: source") if source else {},
    )


def _texts(content: Any, keys: tuple[str, ...], place: str) -> dict[str, str]:
    if not isinstance(content, dict):
        raise InputError(f"{place}: expected the keys {', '.join(keys)}")
    for key, value in content.items():
        if key not in keys:
            raise unknown_name("key", key, keys, place)
        if isinstance(value, list | dict):
            raise InputError(f"{place}: {key}: expected one text; put it in quotes")
    return {key: "" if value is None else " ".join(str(value).split()) for key, value in content.items()}


def _logo(title_block: Path, name: str) -> Path:
    logo = title_block.parent / name
    if not os.path.isfile(logo):  # noqa: PTH113 (Path's raises on a long name)
        raise InputError(f"{title_block.name}: logo: file not found: {quoted(name)}")
    signature = _LOGO_SIGNATURES.get(logo.suffix.lower())
    if signature is None or signature not in logo.read_bytes()[:4096]:
        raise InputError(f"{title_block.name}: logo: expected a PNG, JPEG or SVG picture, got {name}")
    return logo


def today() -> date:
    """The date of a report that gives none. SOURCE_DATE_EPOCH overrides the clock."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    return datetime.fromtimestamp(int(epoch), UTC).date() if epoch.isdigit() else date.today()
