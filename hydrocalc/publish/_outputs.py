"""The pieces of a report, in order, as an executed notebook holds them."""

import base64
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from hydrocalc.errors import InputError
from hydrocalc.publish._execute import Notebook
from hydrocalc.publish._jobs import cell_source, cell_tags
from hydrocalc.report._output import BLOCK_KEY
from hydrocalc.report._tables import Table, make_table

_PICTURES = {"image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpg"}
_PICTURE_LINE = re.compile(r"^ *!\[(.*?)\]\(<?(.+?)>?\) *$", re.MULTILINE)


@dataclass(frozen=True)
class Markdown:
    text: str
    opens_appendix: bool = False


@dataclass(frozen=True)
class Equation:
    id: str | None
    lines: list[str]
    worked: bool  # with its numbers, and not in symbols only


@dataclass(frozen=True)
class Picture:
    id: str
    caption: str
    suffix: str
    content: bytes


@dataclass(frozen=True)
class Verdict:
    passed: bool
    head: str
    body: str


@dataclass(frozen=True)
class Attachment:
    name: str
    text: str


Piece = Markdown | Equation | Picture | Verdict | Attachment | Table


class _HtmlTables(HTMLParser):
    """The cells of the tables in some HTML, such as a DataFrame's."""

    def __init__(self, markup: str) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = []
        self.in_cell = False
        self.feed(markup)

    def handle_starttag(self, tag: str, attrs: Any) -> None:
        if tag == "table":
            self.tables.append([])
        elif tag == "tr" and self.tables:
            self.tables[-1].append([])
        elif tag in ("td", "th") and self.tables and self.tables[-1]:
            self.tables[-1][-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self.in_cell &= tag not in ("td", "th")

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.tables[-1][-1][-1] += data


def _plain_tables(markup: str) -> list[Table] | None:
    """A bare DataFrame as tables; None if its cells are merged, which a plain grid would misplace."""
    tables = [rows for rows in _HtmlTables(markup).tables if rows]
    if not tables or any(len(row) != len(rows[0]) for rows in tables for row in rows):
        return None
    return [
        make_table(
            "", "", [dict(enumerate(map(_number_or_text, row))) for row in rows], dict(enumerate(head))
        )
        for head, *rows in tables
    ]


def _number_or_text(cell: str) -> float | str:
    return float(cell) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?(e[+-]\d\d)?", cell.strip()) else cell.strip()


def _picture(data: Mapping[str, Any], id: str = "", caption: str = "") -> Picture | None:
    for kind, suffix in _PICTURES.items():
        if kind in data:
            text = "".join(data[kind])
            return Picture(id, caption, suffix, text.encode() if suffix == "svg" else base64.b64decode(text))
    return None


def _verbatim(text: str) -> Markdown:
    return Markdown("\n".join(f"    {line}" for line in re.sub(r"\x1b\[[\d;]*m", "", text).splitlines()))


def _from_output(output: Mapping[str, Any]) -> Iterator[Piece]:
    data = output.get("data", {})
    block = dict(output.get("metadata", {}).get(BLOCK_KEY, {}))
    kind = block.pop("kind", None)
    if made := {"table": Table, "equation": Equation, "verdict": Verdict, "attachment": Attachment}.get(kind):
        yield made(**block)
    elif kind == "screen" or "application/vnd.jupyter.widget-view+json" in data:
        return
    elif picture := _picture(data, **block):
        yield picture
    elif text := data.get("text/markdown") or data.get("text/latex"):
        yield Markdown("".join(text), opens_appendix=kind == "appendix")
    elif tables := _plain_tables("".join(data.get("text/html", ""))):
        yield from tables
    elif output.get("name") == "stdout":
        yield _verbatim("".join(output["text"]))
    elif (text := "".join(data.get("text/plain", ""))) and not re.match(
        r"\[?<.*>\]?$|Text\(", text, re.DOTALL
    ):
        yield _verbatim(text)  # a value, and not the repr of an object that a plotting call left behind


def _from_markdown(cell: Mapping[str, Any], folder: Path) -> Iterator[Piece]:
    """The cell's text, cut at each picture that stands on a line of its own."""
    first, *rest = _PICTURE_LINE.split(cell_source(cell))
    yield Markdown(first, opens_appendix="appendix" in cell_tags(cell))
    for caption, source, text in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        id, path = f"fig-{Path(source.removeprefix('attachment:')).stem}", folder / source
        picture = _picture(
            cell.get("attachments", {}).get(source.removeprefix("attachment:"), {}), id, caption
        )
        suffix = path.suffix.lower().replace("jpeg", "jpg")[1:]
        if picture is None and not (suffix in _PICTURES.values() and path.is_file()):
            raise InputError(f"picture {source}: expected a PNG, JPEG or SVG file beside the notebook")
        yield picture or Picture(id, caption, suffix, path.read_bytes())
        yield Markdown(text)


def pieces_of(notebook: Notebook, folder: Path) -> Iterator[Piece]:
    """Every text and output outside the cells tagged `no-report`; never the code."""
    for cell in notebook["cells"]:
        if "no-report" in cell_tags(cell):
            continue
        if cell["cell_type"] == "markdown":
            yield from _from_markdown(cell, folder)
        for output in cell.get("outputs", ()):
            yield from _from_output(output)
