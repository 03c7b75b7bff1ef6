"""The pieces of a report, in order, as an executed notebook holds them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from pathlib import Path
from typing import Any

from hydrocalc._language import tr
from hydrocalc.doubts import Doubt
from hydrocalc.io._notebook import cell_source, cell_tags
from hydrocalc.publish._execute import Notebook
from hydrocalc.publish._html_outputs import read_html
from hydrocalc.publish._left_out import has_live_html, live_output, missing_picture
from hydrocalc.publish._linked import Linker, picture_in
from hydrocalc.publish._markdown import Formula, cut_at_formulas, for_pandoc
from hydrocalc.publish._pandoc import Node
from hydrocalc.publish._pictures import Picture
from hydrocalc.report._equations import decimal_commas
from hydrocalc.report._output import BLOCK_KEY
from hydrocalc.report._tables import Table
from hydrocalc.report._wording import escape, plain

_OBJECT = re.compile(r"\[?<.*>\]?$|Text\(", re.DOTALL)  # the repr of something that has nothing to show


@dataclass(frozen=True)
class Markdown:
    text: str
    opens_appendix: bool = False
    pictures: Mapping[str, Picture] = field(default_factory=dict)  # by their source in `text`
    blocks: list[Node] | None = None  # in place of `text`, if it was not written in Markdown
    headings_from: tuple[int, str] | None = None  # the level of the highest heading of the file named


@dataclass(frozen=True)
class Equation:
    id: str | None
    lines: list[str]
    worked: bool  # with its numbers, and not in symbols only
    written_number: str = ""  # the one that the notebook shows


@dataclass(frozen=True)
class Verdict:
    tone: str
    head: str
    body: str


@dataclass(frozen=True)
class Attachment:
    name: str
    text: str


@dataclass(frozen=True)
class Place:
    """Where the engineer's own texts go."""

    name: str
    heading: str


class Marker(Enum):
    WARNINGS = auto()
    END_OF_SYNTHESIS = auto()


Piece = Markdown | Equation | Picture | Verdict | Attachment | Table | Marker | Place | Doubt


def _has_plot(cell: Mapping[str, Any]) -> bool:
    return any(kind.startswith("image/") for output in cell["outputs"] for kind in output.get("data", {}))


def _verbatim(text: str) -> Markdown:
    """As a terminal shows it: without colours, and with only the last state of a rewritten line."""
    lines = re.sub(r"\x1b\[[\d;]*m|[^\r\n]*\r(?=[^\r\n])", "", text).expandtabs().splitlines()
    return Markdown("\n".join(f"    {plain(line)}" for line in lines))


def _from_output(output: Mapping[str, Any], cell: Mapping[str, Any], folder: Path) -> Iterator[Piece]:
    data = output.get("data", {})
    block = dict(output.get("metadata", {}).get(BLOCK_KEY, {}))
    kind = block.pop("kind", None)
    if made := {"table": Table, "equation": Equation, "attachment": Attachment, "own": Place}.get(kind):
        yield made(**block)
    elif kind == "verdict":
        tone = block.get("tone") or ("passed" if block["passed"] else "failed")
        yield Verdict(tone, block["head"], block["body"])
    elif kind == "warnings":
        yield Marker.WARNINGS
    elif kind == "screen":
        return
    elif picture := picture_in(data):
        yield replace(
            picture, id=block.get("id", ""), caption=block.get("caption", ""), live=block.get("plan", "")
        )
    elif text := data.get("text/markdown") or data.get("text/latex"):
        opens_appendix = kind == "appendix" or (
            "appendix" in cell_tags(cell) and output is cell["outputs"][0]
        )
        yield from from_markdown("".join(text), cell, folder, opens_appendix=opens_appendix)
    elif "application/vnd.jupyter.widget-view+json" in data:
        yield live_output(cell)
    elif markup := "".join(data.get("text/html", "")):
        yield from _from_html(markup, cell, folder)
    elif data.keys() - {"text/plain"}:
        yield live_output(cell)
    elif output.get("name") == "stdout":
        yield _verbatim("".join(output["text"]))
    elif output["output_type"] == "execute_result" and _has_plot(cell):
        return  # what the last plotting call returned
    elif (text := "".join(data.get("text/plain", ""))) and not _OBJECT.match(text):
        yield _verbatim(text)


def _from_html(markup: str, cell: Mapping[str, Any], folder: Path) -> Iterator[Piece]:
    if re.search("<table", markup, re.IGNORECASE):
        yield from (Markdown(escape(part)) if isinstance(part, str) else part for part in read_html(markup))
        if has_live_html(markup) or "<img" in markup:
            yield live_output(cell)
    else:  # as one block of HTML, in which nothing is Markdown
        block = re.sub(r"[\\`]|(?<=!)\[", lambda mark: f"&#{ord(mark[0])};", markup)
        block = re.sub(r"\n(?=\s*\n)", "", block.strip())
        yield from from_markdown(f"<div>{block}</div>", cell, folder)


def _with_capitals(text: str) -> str:
    """In English, the words that stand for a table of the spreadsheet may open a sentence."""
    words = re.escape(tr("tabella del foglio di calcolo allegato"))
    opening = rf"(\A\s*|\n\n\s*|[.!?]\**\s+)({words})"
    return re.sub(opening, lambda found: found[1] + found[2].capitalize(), text)


def from_markdown(
    text: str, cell: Mapping[str, Any], folder: Path, *, opens_appendix: bool = False
) -> Iterator[Piece]:
    linker = Linker(folder, cell.get("attachments", {}))
    for passage in cut_at_formulas(text):
        if isinstance(passage, Formula):
            yield Equation(passage.id, [decimal_commas(passage.tex)], False, passage.written_number)
            continue
        linked = linker.link(for_pandoc(_with_capitals(passage)))
        yield Markdown(linked, opens_appendix, linker.pictures)
        opens_appendix = False
        if has_live_html(linked):
            yield live_output(cell)
    yield from (missing_picture(cell, source) for source in linker.missing)


def _from_cells(cells: Iterable[Mapping[str, Any]], folder: Path) -> Iterator[Piece]:
    for cell in cells:
        if cell["cell_type"] == "markdown":
            opens_appendix = "appendix" in cell_tags(cell)
            yield from from_markdown(cell_source(cell), cell, folder, opens_appendix=opens_appendix)
        for output in cell.get("outputs", ()):
            yield from _from_output(output, cell, folder)


def pieces_of(notebook: Notebook, folder: Path) -> Iterator[Piece]:
    """Every text and output outside the cells tagged `no-report`, never the code; the synthesis comes first."""
    cells = [cell for cell in notebook["cells"] if "no-report" not in cell_tags(cell)]
    if synthesis := list(_from_cells((cell for cell in cells if "synthesis" in cell_tags(cell)), folder)):
        yield from synthesis
        yield Marker.END_OF_SYNTHESIS
    yield from _from_cells((cell for cell in cells if "synthesis" not in cell_tags(cell)), folder)
