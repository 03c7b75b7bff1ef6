"""Markdown as people write it in Jupyter, which is more lenient than pandoc."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hydrocalc.io._markdown import CODE
from hydrocalc.report._numbering import NUMBERED_FORMULA, WRITTEN_NUMBER

_PIECES = re.compile(
    rf"{CODE}|<!--(?s:.*?)-->"
    r"|\$\$(?P<display>(?s:.+?))\$\$"
    r"|(?P<environment>\\begin\{(?P<name>(?:equation|align|gather|eqnarray|multline)\*?)\}(?s:.*?)\\end\{(?P=name)\})"
    r"|\$(?P<inline>[^$\n]+)\$(?!\d)",
    re.MULTILINE,
)
_NUMBERED = re.compile(
    rf"{CODE}|<!--(?s:.*?)-->|{NUMBERED_FORMULA.pattern}(?P<punctuation> *[,.;:])?\s*", re.MULTILINE
)


class Formula(NamedTuple):
    id: str
    tex: str
    written_number: str


def _tex(source: str) -> str:
    """On one line, where no `+` or `-` can open a list, and without the commands that pandoc lacks."""
    tex = " ".join(re.sub(r"(?<!\\)%.*\n|\\nonumber\b|\\label\{.*?\}", " ", source).split())
    tex = re.sub(r"\\tag\{(.*?)\}", r"\\qquad \\text{(\1)}", tex)
    return re.sub(r"\{\\(rm|bf|it)\b ?", r"\\math\1{", re.sub(r"^\\(rm|bf|it)\b.*", r"{\g<0>}", tex))


def _is_between_prices(piece: re.Match[str]) -> bool:
    """As in `5 $ e 6 $` or `$5 e più $`."""
    before = piece.string[max(0, piece.start() - 2) : piece.start()]
    return bool(re.search(r"\d ?$", before) or re.fullmatch(r"\d.* ", piece["inline"]))


def _strict(piece: re.Match[str]) -> str:
    if tex := piece["display"] or piece["environment"]:
        return f"$${_tex(tex)}$$"
    if (tex := piece["inline"]) and tex.strip() and not _is_between_prices(piece):
        return f"${_tex(tex)}$"
    return "" if piece[0].startswith("<!--") else piece[0]


def for_pandoc(text: str) -> str:
    r"""Without comments, and with each formula in the form that pandoc reads.

    >>> print(for_pandoc(r"$ Q_{\rm max} $<!-- to do --> costs $5 and $6; `$ x $`"))
    $Q_\mathrm{max}$ costs $5 and $6; `$ x $`
    """
    return _PIECES.sub(_strict, text)


def cut_at_formulas(text: str) -> Iterator[str | Formula]:
    """The text, and each formula that asks for a number, with the punctuation that follows it."""
    start = 0
    for found in _NUMBERED.finditer(text):
        if found["id"]:
            written = WRITTEN_NUMBER.search(found["tex"])
            tex = _tex(WRITTEN_NUMBER.sub("", found["tex"])) + (found["punctuation"] or "").strip()
            yield text[start : found.start()]
            yield Formula(found["id"], tex, written["number"].strip() if written else "")
            start = found.end()
    yield text[start:]


def top_headings(text: str) -> list[str]:
    """The words of each `#` heading."""
    found = re.finditer(rf"{CODE}|^# +(?P<words>.*\S)", text, re.MULTILINE)
    return [heading["words"] for heading in found if heading["words"]]
