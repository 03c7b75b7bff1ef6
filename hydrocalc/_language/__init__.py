"""The language of a report. Its texts are written in Italian, and `en/*.po` give each in English.

The package marks its texts with `tr`. A notebook marks nothing: its sentences and quoted texts are looked up as it
runs, and one that is in no catalogue stays as written.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path

SHARED = (
    "report",
    "documents",
    "plots",
    "warnings",
    "chapters",
    "glossary",
)  # the catalogues of every notebook
LABEL_PARTS = re.compile(r"([:;,] )")


@dataclass(frozen=True)
class Edition:
    """`catalogues` are that of a notebook, and then those of its cases."""

    language: str = "it"
    catalogues: tuple[str, ...] = ()


# A kernel may run each cell in a context of its own, so the edition lives in a list that they share.
_holder: ContextVar[list[Edition]] = ContextVar("edition", default=[Edition()])  # noqa: B039


def current() -> Edition:
    return _holder.get()[0]


def use(edition: Edition) -> None:
    """Write in this edition from now on or, inside `using`, until that block ends."""
    _holder.get()[0] = edition


@contextmanager
def using(edition: Edition) -> Iterator[None]:
    token = _holder.set([edition])
    try:
        yield
    finally:
        _holder.reset(token)


@cache
def translations(language: str, catalogue: str) -> dict[str, str]:
    path = Path(__file__).with_name(language) / f"{catalogue}.po"
    if not path.is_file():
        return {}
    import polib

    return {entry.msgid: entry.msgstr for entry in polib.pofile(str(path)).translated_entries()}


def look_up(text: str, *catalogues: str) -> str:
    """The text as the first of these catalogues to hold it gives it, or else as it is."""
    found = (translations(current().language, catalogue).get(text) for catalogue in catalogues)
    return next(filter(None, found), text)


def tr(text: str) -> str:
    """A text of the package in the report's language. Fill its `{fields}` afterwards."""
    return text if current().language == "it" else look_up(text, *current().catalogues, *SHARED)


def tr_quoted(text: str) -> str:
    """A quoted text of the notebook. It may be a key or a name, so no other catalogue is asked."""
    return look_up(text, *current().catalogues[:1])


def noted(text: str) -> str:
    """Marks a text for the catalogue where it is written, to be given to `tr` where it is used."""
    return text


def tr_data(text: str) -> str:
    """A text of a case's data files. A label such as "scenario, reach: quantity" goes part by part."""
    cases = current().catalogues[1:]
    if (whole := look_up(text, *cases)) != text:
        return whole
    return "".join(look_up(part, *cases) for part in LABEL_PARTS.split(text))


def decimal_mark() -> str:
    return "," if current().language == "it" else "."
