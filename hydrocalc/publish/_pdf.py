"""The report as an A4 PDF/A, set by Typst with templates/report.typ."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from hydrocalc.publish import _cover
from hydrocalc.publish._document import Document, Heading, Item
from hydrocalc.publish._outputs import Equation, Picture, Verdict
from hydrocalc.publish._pandoc import Node, display_math, node, plain_text, rewrite, write
from hydrocalc.publish._table_layout import by_orientation, is_short, lay_out
from hydrocalc.publish._typst import literal, pdf_of
from hydrocalc.report._tables import CELL_COLOURS, Table
from hydrocalc.report._tones import TONES

_WORDS = ("Str", "Space", "SoftBreak")


def _code(text: str) -> Node:
    return node("RawInline", "typst", text)


def _call(function: str, *bodies: list[Node], **arguments: object) -> Node:
    """A block that calls a function of the template."""
    inlines = [
        _code(f"#{function}({', '.join(f'{name}: {literal(value)}' for name, value in arguments.items())})")
    ]
    for body in bodies:
        inlines += [_code("["), *body, _code("]")]
    return node("Para", inlines)


def _as_strings(element: Node) -> Node:
    """Each run of words as one Typst string: pandoc's own escaping lets some markup through."""
    if element["t"] == "Link" and element["c"][2][0].startswith("#"):
        return _code(f"#link(<{element['c'][2][0][1:]}>, {literal(plain_text(element['c'][1]))});")
    if element["t"] not in ("Para", "Plain", "Emph", "Strong", "Strikeout"):
        return element
    inlines: list[Node] = []
    for is_text, run in groupby(element["c"], lambda inline: inline["t"] in _WORDS):
        words = list(run)
        inlines += [_code(f"#{literal(plain_text(words))};")] if is_text else words
    return element | {"c": inlines}


def _table(item: Item, table: Table) -> Node:
    layout = lay_out(table)
    return _call(
        "data-table",
        anchor=item.anchor, name=item.name, caption=table.caption, labels=table.labels, units=table.units,
        rows=table.cells, numeric=table.numeric, note=table.note, size=layout.size,
        colours=list(CELL_COLOURS.items()), short=is_short(table),
        shares=[round(share, 4) for share in layout.shares],
    )  # fmt: skip


def _block(item: Item, folder: Path) -> Node:
    match content := item.content:
        case Heading():
            words = rewrite(node("Plain", content.inlines), _as_strings)["c"]
            return _call("section", words, anchor=item.anchor, level=content.level, prefix=item.prefix)
        case Equation():
            lines = ([display_math(line)] for line in content.lines)
            return _call("worked", *lines, anchor=item.anchor, number=item.name if item.number else "")
        case Picture():
            file = folder / f"{item.anchor}.{content.suffix}"
            file.write_bytes(content.content)
            return _call(
                "picture", anchor=item.anchor, name=item.name, caption=content.caption, file=file.name
            )
        case Table():
            return _table(item, content)
        case Verdict():
            return _call("verdict", colour=TONES[content.tone], head=content.head, body=content.body)
    return rewrite(content, _as_strings)


def _wrapped(call: str, blocks: list[Node]) -> list[Node]:
    return [node("RawBlock", "typst", f"#{call}["), *blocks, node("RawBlock", "typst", "]")]


def _blocks(items: list[Item], folder: Path) -> Iterator[Node]:
    for wide, run in by_orientation(items):
        blocks: list[Node] = []
        leads_in = False
        for item in run:
            if isinstance(item.content, Equation) and leads_in:
                # The sentence stays with its equation.
                blocks[-1:] = _wrapped("block(sticky: true)", blocks[-1:])
            blocks.append(_block(item, folder))
            leads_in = isinstance(item.content, dict)
        yield from _wrapped("page(flipped: true)", blocks) if wide else blocks


def to_pdf(document: Document, folder: Path) -> bytes:
    """`folder` is empty, and takes the working files."""
    block = document.title_block
    logo = _cover.copy_logo(block, folder).name if block.logo else ""
    revisions = _cover.revisions(block)
    cover = {
        "title": block.title, "subtitle": block.subtitle, "project": block.project, "client": block.client,
        "logo": logo, "fields": _cover.title_fields(block), "revisions": [revisions.labels, *revisions.cells],
        "notice": _cover.notice(block), "reference": _cover.running_reference(block),
        "running": _cover.running_title(block),
    }  # fmt: skip
    blocks = []
    if document.synthesis:
        blocks += _wrapped("synthesis", [_block(item, folder) for item in document.synthesis])
    blocks += [node("RawBlock", "typst", "#contents()"), *_blocks(document.body, folder)]
    body = write(blocks, "typst-smart").decode()
    source = folder / "main.typ"
    source.write_text(
        f'#import "report.typ": *\n#show: report.with({literal(cover)})\n{body}', encoding="utf-8"
    )
    return pdf_of(source, block.timestamp)
