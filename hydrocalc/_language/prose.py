"""Markdown, with or without Jinja, cut into sentences and translated one sentence at a time."""

import re
from collections.abc import Iterator
from functools import cache

from hydrocalc._language import SHARED, Edition, current, tr, translations

_BREAK, _VALUE = "\x01", "\x02"  # what stands for markup while sentences are looked for
_BREAKS = re.compile(
    r"\{/\*.*?\*/\}|<!--.*?-->|```.*?```|\$\$.*?\$\$(\s*\{#[^}]*\})?"
    r"|\{\{-?\s*(show\.|chapter\(|cite\(|findings\().*?\}\}"
    r"|^[ \t]*(\{%(?:(?!%\}).)*%\}[ \t]*)+$",
    re.DOTALL | re.MULTILINE,
)
_VALUES = re.compile(r"\{\{.*?\}\}|\{%.*?%\}|\$[^$\n]+\$|\(#[^)]*\)", re.DOTALL)
_BOUNDARY = re.compile(
    rf"{_BREAK}+|\n[ \t]*\n|^[ \t]*(?P<heading>#+ (?P<words>.*))|^[ \t]*([-*]|\d+\.) |^(?=\|)"
    # A full stop, but not that of an initial or of an abbreviation.
    r"|(?<![A-Z])(?<!\bp)(?<!\bn)(?<!\bSc)(?<!\btab)(?<!\bart)(?<!\brev)"
    rf"(?P<stop>[.?!][*»)]*)\s+(?=[A-ZÀ-Ý*«{_VALUE}])",
    re.MULTILINE,
)


def _spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each sentence, heading and list item begins and ends."""
    mask = _BREAKS.sub(lambda found: _BREAK * len(found[0]), text)
    mask = _VALUES.sub(lambda found: _VALUE * len(found[0]), mask)
    start, pieces = 0, []
    for found in _BOUNDARY.finditer(mask):
        pieces.append((start, found.end("stop") if found["stop"] else found.start()))
        if found["heading"]:
            pieces.append(found.span("words"))
        start = found.end()
    for first, last in [*pieces, (start, len(mask))]:
        piece = mask[first:last]
        if re.search(r"[^\W\d_]", piece):
            yield first + len(piece) - len(piece.lstrip()), first + len(piece.rstrip())


def sentences(text: str) -> list[str]:
    """The units of translation.

    >>> sentences("## Il D.M. 1985\\n\\nVale {{ q|unit('m s.l.m.') }}.\\n{% if q %}\\nBasta. È poco.\\n{% endif %}")
    ['Il D.M. 1985', "Vale {{ q|unit('m s.l.m.') }}.", 'Basta.', 'È poco.']
    """
    return [" ".join(text[first:last].split()) for first, last in _spans(text)]


def heading_anchor(words: str) -> str:
    """What a link to a heading has after its #."""
    return re.sub(r"\W+", "-", words).strip("-")


@cache
def _anchors(edition: Edition) -> dict[str, str]:
    pairs = (
        pair
        for name in reversed([*edition.catalogues[:1], *SHARED])  # as `tr` asks them, the first winning
        for pair in translations(edition.language, name).items()
    )
    return {heading_anchor(italian).lower(): heading_anchor(other) for italian, other in pairs}


def translated(text: str) -> str:
    """The text in the report's language, with its links to headings following them."""
    if current().language == "it":
        return text
    for first, last in reversed(list(_spans(text))):
        sentence = " ".join(text[first:last].split())
        if tr(sentence) != sentence:
            text = text[:first] + tr(sentence) + text[last:]
    anchors = _anchors(current())
    return re.sub(
        r"(?<=\]\(#)[^)]+", lambda link: anchors.get(heading_anchor(link[0]).lower(), link[0]), text
    )
