"""The pieces of a report, in order, as an executed notebook holds them."""

import base64
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from hydrocalc.errors import InputError
from hydrocalc.publish._execute import Notebook
from hydrocalc.publish._html_outputs import read_html
from hydrocalc.publish._jobs import cell_source, cell_tags
from hydrocalc.publish._markdown import Formula, cut_at_formulas, cut_at_pictures, for_pandoc
from hydrocalc.report._equations import decimal_commas
from hydrocalc.report._italian import escape, plain
from hydrocalc.report._output import BLOCK_KEY
from hydrocalc.report._tables import Table

_PICTURES = {"image/svg+xml": "svg", "image/png": "png", "image/jpeg": "jpg"}
_OBJECT = re.compile(r"\[?<.*>\]?$|Text\(", re.DOTALL)  # the repr of something that has nothing to show


@dataclass(frozen=True)
class Markdown:
    text: str
    opens_appendix: bool = False


@dataclass(frozen=True)
class Equation:
    id: str | None
    lines: list[str]
    worked: bool  # with its numbers, and not in symbols only
    written_number: str = ""  # the one that the notebook shows


@dataclass(frozen=True)
class Picture:
    id: str
    caption: str
    suffix: str
    content: bytes
    linked: bool = False  # from a Markdown cell, and named after its file


@dataclass(frozen=True)
class Verdict:
    tone: str
    head: str
    body: str


@dataclass(frozen=True)
class Attachment:
    name: str
    text: str


class Marker(Enum):
    WARNINGS = auto()
    END_OF_SYNTHESIS = auto()


Piece = Markdown | Equation | Picture | Verdict | Attachment | Table | Marker


def _picture(data: Mapping[str, Any], id: str = "", caption: str = "") -> Picture | None:
    for kind, suffix in _PICTURES.items():
        if kind in data:
            text = "".join(data[kind])
            return Picture(id, caption, suffix, text.encode() if suffix == "svg" else base64.b64decode(text))
    return None


def _has_plot(cell: Mapping[str, Any]) -> bool:
    return any(output.get("data", {}).keys() & _PICTURES.keys() for output in cell["outputs"])


def _verbatim(text: str) -> Markdown:
    """As a terminal shows it: without colours, and with only the last state of a rewritten line."""
    lines = re.sub(r"\x1b\[[\d;]*m|[^\r\n]*\r(?=[^\r\n])", "", text).expandtabs().splitlines()
    return Markdown("\n".join(f"    {plain(line)}" for line in lines))


def _from_output(output: Mapping[str, Any], cell: Mapping[str, Any], folder: Path) -> Iterator[Piece]:
    data = output.get("data", {})
    block = dict(output.get("metadata", {}).get(BLOCK_KEY, {}))
    kind = block.pop("kind", None)
    if made := {"table": Table, "equation": Equation, "attachment": Attachment}.get(kind):
        yield made(**block)
    elif kind == "verdict":
        tone = block.get("tone") or ("passed" if block["passed"] else "failed")
        yield Verdict(tone, block["head"], block["body"])
    elif kind == "warnings":
        yield Marker.WARNINGS
    elif kind == "screen" or "application/vnd.jupyter.widget-view+json" in data:
        return
    elif picture := _picture(data, **block):
        yield picture
    elif text := data.get("text/markdown") or data.get("text/latex"):
        opens_appendix = kind == "appendix" or (
            "appendix" in cell_tags(cell) and output is cell["outputs"][0]
        )
        yield from _from_markdown("".join(text), cell, folder, opens_appendix=opens_appendix)
    elif parts := read_html("".join(data.get("text/html", ""))):
        yield from (Markdown(escape(part)) if isinstance(part, str) else part for part in parts)
    elif output.get("name") == "stdout":
        yield _verbatim("".join(output["text"]))
    elif output["output_type"] == "execute_result" and _has_plot(cell):
        return  # what the last plotting call returned
    elif (text := "".join(data.get("text/plain", ""))) and not _OBJECT.match(text):
        yield _verbatim(text)


def _linked_picture(cell: Mapping[str, Any], folder: Path, caption: str, source: str) -> Picture:
    name = unquote(source.removeprefix("attachment:"))
    id, path = f"fig-{Path(name).stem}", folder / name
    if pasted := _picture(cell.get("attachments", {}).get(name, {}), id, caption):
        return replace(pasted, linked=True)
    suffix = path.suffix.lower().replace("jpeg", "jpg")[1:]
    if not (suffix in _PICTURES.values() and path.is_file()):
        raise InputError(f"picture {source[:80]}: expected a PNG, JPEG or SVG file beside the notebook")
    return Picture(id, caption, suffix, path.read_bytes(), linked=True)


def _from_markdown(
    text: str, cell: Mapping[str, Any], folder: Path, *, opens_appendix: bool
) -> Iterator[Piece]:
    for passage in cut_at_formulas(text):
        if isinstance(passage, Formula):
            yield Equation(passage.id, [decimal_commas(passage.tex)], False, passage.written_number)
            continue
        for part in cut_at_pictures(for_pandoc(passage)):
            if isinstance(part, str):
                yield Markdown(part, opens_appendix)
                opens_appendix = False
            else:
                yield _linked_picture(cell, folder, *part)


def _from_cells(cells: Iterable[Mapping[str, Any]], folder: Path) -> Iterator[Piece]:
    for cell in cells:
        if cell["cell_type"] == "markdown":
            opens_appendix = "appendix" in cell_tags(cell)
            yield from _from_markdown(cell_source(cell), cell, folder, opens_appendix=opens_appendix)
        for output in cell.get("outputs", ()):
            yield from _from_output(output, cell, folder)


def pieces_of(notebook: Notebook, folder: Path) -> Iterator[Piece]:
    """Every text and output outside the cells tagged `no-report`, never the code; the synthesis comes first."""
    cells = [cell for cell in notebook["cells"] if "no-report" not in cell_tags(cell)]
    if synthesis := list(_from_cells((cell for cell in cells if "synthesis" in cell_tags(cell)), folder)):
        yield from synthesis
        yield Marker.END_OF_SYNTHESIS
    yield from _from_cells((cell for cell in cells if "synthesis" not in cell_tags(cell)), folder)
