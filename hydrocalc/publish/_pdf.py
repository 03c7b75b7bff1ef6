"""The report as an A4 PDF/A, set by Typst with templates/report.typ."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from hydrocalc._language import current, tr
from hydrocalc.publish import _cover
from hydrocalc.publish._document import Document, Item
from hydrocalc.publish._glyphs import printable
from hydrocalc.publish._outputs import Equation, Verdict
from hydrocalc.publish._pandoc import Node, display_math, node, plain_text, rewrite, write
from hydrocalc.publish._pictures import Picture
from hydrocalc.publish._prose import Heading
from hydrocalc.publish._table_layout import by_orientation, is_short, lay_out, size_on_page
from hydrocalc.publish._typst import literal, pdf_of
from hydrocalc.report._tables import Table, cell_colours
from hydrocalc.report._tones import TONES

_WORDS = ("Str", "Space", "SoftBreak")
_OF_INLINES = ("Para", "Plain", "Emph", "Strong", "Strikeout", "Underline", "Subscript", "Superscript")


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
    if element["t"] in ("Span", "Link"):
        attributes, words, *target = element["c"]
        return node(element["t"], attributes, _joined(words), *target)
    return element | {"c": _joined(element["c"])} if element["t"] in _OF_INLINES else element


def _joined(inlines: list[Node]) -> list[Node]:
    joined: list[Node] = []
    for is_text, run in groupby(inlines, lambda inline: inline["t"] in _WORDS):
        words = list(run)
        joined += [_code(f"#{literal(plain_text(words))};")] if is_text else words
    return joined


def _save(picture: Picture, stem: str, folder: Path) -> dict[str, object]:
    """The arguments of the template's `drawn`."""
    name, content = f"{stem}.{picture.suffix}", picture.content
    if picture.suffix == "svg":
        content = printable(content.decode(errors="replace")).encode()
    (folder / name).write_bytes(content)
    return {"file": name, "width": size_on_page(picture)[0]}


def _with_inline_pictures(blocks: list[Node], document: Document, folder: Path) -> list[Node]:
    def draw(element: Node) -> Node:
        if element["t"] != "Image":
            return element
        name = element["c"][2][0]
        return _code(
            f"#box(drawn({literal(_save(document.inline_pictures[name], Path(name).stem, folder))}));"
        )

    return rewrite(blocks, draw) if document.inline_pictures else blocks


def _table(item: Item, table: Table, in_last_chapter: bool) -> Node:
    layout = lay_out(table)
    return _call(
        "data-table",
        anchor=item.anchor, name=item.name, caption=table.caption, labels=table.labels, units=table.units,
        rows=table.cells, numeric=table.numeric, note=table.note, size=layout.size,
        colours=list(cell_colours().items()), short=is_short(table), closing=in_last_chapter,
        continued=tr("{table} (segue)").format(table=item.name).strip(),
        shares=[round(share, 4) for share in layout.shares],
    )  # fmt: skip


def _block(item: Item, folder: Path, *, in_last_chapter: bool = False) -> Node:
    match content := item.content:
        case Heading():
            words = rewrite(node("Plain", content.inlines), _as_strings)["c"]
            return _call("section", words, anchor=item.anchor, level=content.level, prefix=item.prefix)
        case Equation():
            lines = ([display_math(line)] for line in content.lines)
            return _call("worked", *lines, anchor=item.anchor, number=item.name if item.number else "")
        case Picture():
            source = _save(content, item.anchor, folder)
            return _call(
                "picture",
                anchor=item.anchor,
                name=item.name,
                caption=content.caption,
                source=source,
                floats=not content.is_plan,
            )
        case Table():
            return _table(item, content, in_last_chapter)
        case Verdict():
            return _call("verdict", colour=TONES[content.tone], head=content.head, body=content.body)
    return rewrite(content, _as_strings)


def _wrapped(call: str, blocks: list[Node]) -> list[Node]:
    return [node("RawBlock", "typst", f"#{call}["), *blocks, node("RawBlock", "typst", "]")]


def _last_chapter_with_tables(items: list[Item]) -> tuple[Item | None, Item | None]:
    """Its first and last items. It ends the report, but for the plans and photos of an annex."""
    chapters: list[list[Item]] = []
    for item in items:
        if not chapters or (isinstance(item.content, Heading) and item.content.level == 1):
            chapters.append([])
        chapters[-1].append(item)
    with_tables = [each for each in chapters if any(isinstance(item.content, Table) for item in each)]
    return (with_tables[-1][0], with_tables[-1][-1]) if with_tables else (None, None)


def _blocks(items: list[Item], folder: Path) -> Iterator[Node]:
    first, last = _last_chapter_with_tables(items)
    in_last_chapter = False
    for wide, run in by_orientation(items):
        blocks: list[Node] = []
        leads_in = False
        for item in run:
            if item is first:
                in_last_chapter = True
                blocks.append(_call("last-chapter"))
            if isinstance(item.content, Equation) and leads_in:
                # The sentence stays with its equation.
                blocks[-1:] = _wrapped("block(sticky: true)", blocks[-1:])
            blocks.append(_block(item, folder, in_last_chapter=in_last_chapter))
            leads_in = isinstance(item.content, dict)
            if item is last:
                blocks.append(_call("last-line"))
        yield from _wrapped("page(flipped: true)", blocks) if wide else blocks


def to_pdf(document: Document, folder: Path) -> bytes:
    """`folder` is empty, and takes the working files."""
    block = document.title_block
    logo = _cover.logo(block)
    revisions = _cover.revisions(block)
    cover = {
        "title": block.title, "subtitle": block.subtitle, "project": block.project, "client": block.client,
        "logo": logo and _save(logo, "logo", folder),
        "fields": _cover.title_fields(block), "revisions": [revisions.labels, *revisions.cells],
        "notice": _cover.notice(block), "reference": _cover.running_reference(block),
        "language": current().language, "page": _cover.page_words(), "fingerprint": document.fingerprint,
        "running": _cover.running_title(block),
    }  # fmt: skip
    blocks = []
    if document.synthesis:
        blocks += _wrapped("synthesis", [_block(item, folder) for item in document.synthesis])
    blocks += [_call("contents", title=tr("Indice")), *_blocks(document.body, folder)]
    body = write(_with_inline_pictures(blocks, document, folder), "typst-smart").decode()
    source = folder / "main.typ"
    source.write_text(
        printable(f'#import "report.typ": *\n#show: report.with({literal(cover)})\n{body}'), encoding="utf-8"
    )
    return pdf_of(source, block.timestamp)
