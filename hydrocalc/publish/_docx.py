"""The report as an editable DOCX, with Word's own equations, tables and fields."""

import re
from collections.abc import Iterator
from pathlib import Path

from hydrocalc._language import current, tr
from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish import _cover
from hydrocalc.publish import _wordml as wordml
from hydrocalc.publish._document import Document, Item
from hydrocalc.publish._docx_finish import DRAFT_SCALE, finish
from hydrocalc.publish._docx_template import Page, read_template
from hydrocalc.publish._outputs import Equation, Verdict
from hydrocalc.publish._pandoc import NO_ATTRIBUTES, Node, display_math, node, rewrite, write
from hydrocalc.publish._pictures import Picture
from hydrocalc.publish._prose import Heading
from hydrocalc.publish._table_layout import Layout, by_orientation, lay_out, size_on_page
from hydrocalc.publish._typst import rasterise
from hydrocalc.publish._wordml import ACCENT, MUTED, TEXT_WIDTH, paragraph, run
from hydrocalc.report._tables import Table

_FACE_SCALE = 1.06  # Word breaks a word that does not fit, so leave room
_UNKNOWN_FACE_SCALE = 1.17  # a firm's face may be as wide as Arial
_NUMBER_WIDTH = 640
_PAGE_BREAK = '<w:r><w:br w:type="page"/></w:r>'
_LANGUAGE_TAGS = {"it": "it-IT", "en": "en-GB"}


def _raw(markup: str) -> Node:
    return node("RawBlock", "openxml", markup)


def _image(picture: Picture, stem: str) -> Node:
    width, height = size_on_page(picture)
    size = [["width", f"{width * DRAFT_SCALE}pt"], ["height", f"{height * DRAFT_SCALE}pt"]]
    file = f"{stem}.{picture.suffix.replace('svg', 'png')}"
    return node("Image", ["", [], size], [node("Str", picture.caption)], [file, ""])


def _styled(style: str, *inlines: Node) -> Node:
    return node("Div", ["", [], [["custom-style", style]]], [node("Para", list(inlines))])


def _save_pictures(pictures: dict[str, Picture], folder: Path) -> None:
    """Each under its key, SVG turned into PNG, which every Word shows."""
    for stem, picture in pictures.items():
        (folder / f"{stem}.{picture.suffix}").write_bytes(picture.content)
    drawings = sorted(folder.glob("*.svg"))
    for path, image in zip(drawings, rasterise(drawings), strict=True):
        path.with_suffix(".png").write_bytes(image)


def _cover_gap(block: TitleBlock, page: Page) -> int:
    """Above and below the title [pt / 20]. Word has no elastic space, so it gives way to each further line."""
    letters = len(block.title) * 3 + len(block.subtitle + block.project + _cover.notice(block)) * 0.8
    gap = 3900 - round(10 * (Page().height - page.height)) - round(2.6 * letters)
    gap -= 220 * len(_cover.revisions(block).cells)
    if page.template:
        gap -= 400
    if block.logo:
        gap -= 600
    return max(200, gap)


def _cover_page(block: TitleBlock, page: Page) -> str:
    width = TEXT_WIDTH // 3
    boxes = [
        wordml.cell_start(width)
        + paragraph(run(name.upper(), colour=MUTED, size=7.5), "TableText")
        + paragraph(run(value, size=11), "TableText")
        + "</w:tc>"
        for name, value in _cover.title_fields(block)
    ]
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    revisions = _cover.revisions(block)
    gap = _cover_gap(block, page)
    return "".join(
        [
            paragraph(run(block.client, bold=True, colour=ACCENT, size=13)),
            paragraph(run(block.project, colour=MUTED, size=14), "Normal", f'<w:spacing w:before="{gap}"/>'),
            paragraph(run(block.title), "Title"),
            paragraph(run(block.subtitle), "Subtitle", f'<w:spacing w:after="{gap}"/>'),
            paragraph(run(_cover.notice(block))),
            wordml.table_start([width] * 3, sides, margin=120),
            f"<w:tr>{''.join(boxes[:3])}</w:tr><w:tr>{''.join(boxes[3:])}</w:tr></w:tbl>",
            paragraph(""),
            wordml.data_table(
                revisions, Layout(9.5, [0.07, 0.13, 0.35, 0.15, 0.15, 0.15], False), loose=True
            ),
        ]
    )


def _contents(document: Document) -> str:
    entries = []
    for index, (item, heading) in enumerate(document.contents):
        page = wordml.field(f"PAGEREF {item.anchor} \\h", run(""))
        entry = f'<w:hyperlink w:anchor="{item.anchor}">{run(item.prefix + heading.text)}{wordml.TAB}{page}</w:hyperlink>'
        start = wordml.for_word(wordml.field_start('TOC \\o "1-2" \\h \\z')) if index == 0 else ""
        entries.append(paragraph(start + entry, f"toc{heading.level}"))
    if not entries:
        return paragraph(_PAGE_BREAK, "Normal")
    end = paragraph(wordml.for_word(wordml.field_mark("end")) + _PAGE_BREAK, "Normal")
    return paragraph(run(tr("Indice")), "TOCHeading") + "".join(entries) + end


def _with_hard_spaces(tex: str) -> str:
    """LibreOffice drops TeX's spaces, which would run two equations on a line into one."""
    tex = re.sub(r"\\(q?)quad\b", lambda space: r"\text{" + "\xa0" * (8 if space[1] else 4) + "}", tex)
    return tex.replace(r"\ \text{", "\\text{\xa0")


def _rows(tex: str) -> list[Node]:
    """An aligned formula as one formula a line, since LibreOffice misprints Word's alignment marks."""
    aligned = re.fullmatch(
        r"\s*\\begin\{((?:align|eqnarray|split|gather)[ed*]*)\}(.*)\\end\{\1\}\s*", tex, re.DOTALL
    )
    if not aligned or r"\begin" in aligned[2]:
        return [display_math(_with_hard_spaces(tex))]
    rows = [re.sub(r"(?<!\\)&", "", row).strip() for row in re.split(r"\\\\(?:\[.*?\])?", aligned[2])]
    return [display_math(_with_hard_spaces(re.sub("^(?==)", r"\\text{ }", row))) for row in rows if row]


def _in_rows(element: Node) -> Node:
    match element:
        case {"t": "Math", "c": [{"t": "DisplayMath"}, tex]}:
            return node("Span", NO_ATTRIBUTES, _rows(tex))
    return element


def _equation(item: Item, equation: Equation) -> list[Node]:
    """In a borderless table, the one way to keep display style beside a number."""
    widths = [TEXT_WIDTH - _NUMBER_WIDTH, _NUMBER_WIDTH]
    start = (
        wordml.table_start(widths, margin=0)
        + "<w:tr><w:trPr><w:cantSplit/></w:trPr>"
        + wordml.cell_start(widths[0])
    )
    number = wordml.bookmark(item.anchor, run(item.name)) if item.number else ""
    end = (
        "</w:tc>"
        + wordml.cell_start(widths[1], align="center")
        + paragraph(number, properties='<w:jc w:val="right"/>')
    )
    lines = [node("Para", [row]) for line in equation.lines for row in _rows(line)]
    return [_raw(start), *lines, _raw(end + "</w:tc></w:tr></w:tbl>")]


def _blocks(item: Item, scale: float) -> list[Node]:
    match content := item.content:
        case Heading():
            prefix = node("RawInline", "openxml", wordml.bookmark(item.anchor, run(item.prefix)))
            return [node("Header", content.level, NO_ATTRIBUTES, [prefix, *content.inlines])]
        case Equation():
            return _equation(item, content)
        case Picture():
            caption = wordml.caption(item.anchor, item.name, content.caption, above=False)
            return [_styled("Captioned Figure", _image(content, item.anchor)), _raw(caption)]
        case Table():
            caption = wordml.caption(item.anchor, item.name, content.caption, above=True)
            return [_raw(caption + wordml.data_table(content, lay_out(content, scale=scale)))]
        case Verdict():
            return [_raw(wordml.verdict(**vars(content)))]
    return [rewrite(content, _in_rows)]


def _body(document: Document, logo: Picture | None, page: Page) -> Iterator[Node]:
    scale = (_UNKNOWN_FACE_SCALE if page.template else _FACE_SCALE) * max(1, Page().width / page.width)
    if logo:
        yield _styled("Figure", _image(logo, "logo"))
    yield _raw(_cover_page(document.title_block, page))
    if document.synthesis:
        title, *rest = document.synthesis
        words = wordml.bookmark(title.anchor, run(title.name))
        yield _raw(paragraph(words, "Heading1", "<w:pageBreakBefore/>"))
        for item in rest:
            yield from _blocks(item, scale)
    yield _raw(_contents(document))
    for wide, items in by_orientation(document.body, scale=scale):
        if wide:  # a section's settings stand at its end
            yield _raw(paragraph("", "Normal", wordml.section(landscape=False)))
        for item in items:
            yield from _blocks(item, scale)
        if wide:
            yield _raw(paragraph("", "Normal", wordml.section(landscape=True)))


def to_docx(document: Document, folder: Path) -> bytes:
    """`folder` is empty, and takes the working files."""

    def sized(element: Node) -> Node:
        if element["t"] == "Image" and (name := element["c"][2][0]) in document.inline_pictures:
            return _image(document.inline_pictures[name], Path(name).stem)
        return element

    pictures = {Path(name).stem: picture for name, picture in document.inline_pictures.items()}
    pictures.update(
        {item.anchor: item.content for item in document.items if isinstance(item.content, Picture)}
    )
    if logo := _cover.logo(document.title_block):
        pictures["logo"] = logo
    _save_pictures(pictures, folder)
    page = read_template(Path(document.word_template)) if document.word_template else Page()
    options = [f"--metadata=lang:{_LANGUAGE_TAGS[current().language]}"]
    if page.template:
        (folder / "template.docx").write_bytes(page.template)
        options.append("--reference-doc=template.docx")
    blocks = rewrite(list(_body(document, logo, page)), sized)
    return finish(write(blocks, "docx", *options, folder=folder), document, page)
