"""The WordprocessingML that pandoc cannot write: tables with set widths, fields, captions and sections."""

from collections.abc import Iterable, Sequence
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from hydrocalc.publish._table_layout import LANDSCAPE_PT, PORTRAIT_PT, Layout, is_short
from hydrocalc.report._tables import Table, cell_colours
from hydrocalc.report._tones import TONES

ACCENT, MUTED, TINT = "17466E", "5B6770", "E9F0F6"
TEXT_WIDTH = PORTRAIT_PT * 20  # Word measures in twentieths of a point
TAB = "<w:r><w:tab/></w:r>"
_A4 = (11906, 16838)
PAGE = {
    "page_width": _A4[0], "page_height": _A4[1],
    "top_margin": 1418, "right_margin": 1133, "bottom_margin": 1247, "left_margin": 1133,
}  # fmt: skip


def element(markup: str) -> Any:
    """For python-docx."""
    return parse_xml(f"<w:root {nsdecls('w')}>{markup}</w:root>")[0]


def run(text: str, *, bold: bool = False, colour: str = "", size: float = 0) -> str:
    look = "<w:b/>" if bold else ""
    if colour:
        look += f'<w:color w:val="{colour.lstrip("#")}"/>'
    if size:
        look += f'<w:sz w:val="{int(size * 2)}"/>'
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def paragraph(content: str, style: str = "BodyText", properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return field_mark("begin") + code + field_mark("separate")


def field(instruction: str, shown: str) -> str:
    return field_start(instruction) + shown + field_mark("end")


def for_word(content: str) -> str:
    """Hidden from LibreOffice, which keeps page references up to date only outside a contents field."""
    return (
        '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
        'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
        f'<mc:Choice Requires="w15">{content}</mc:Choice><mc:Fallback/></mc:AlternateContent>'
    )


def bookmark(anchor: str, content: str) -> str:
    id = 100_000 + int(anchor.removeprefix("ref"))  # clear of pandoc's own ids
    return f'<w:bookmarkStart w:id="{id}" w:name="{anchor}"/>{content}<w:bookmarkEnd w:id="{id}"/>'


def caption(anchor: str, name: str, text: str, *, above: bool) -> str:
    """With a sequence field, so that Word goes on numbering what the user adds."""
    style = "TableCaption" if above else "ImageCaption"
    if not name:
        return paragraph(run(text), style) if text else ""
    kind, number = name.split("\xa0")
    label = run(f"{kind}\xa0", bold=True, colour=ACCENT) + field(
        f"SEQ {kind} \\* ARABIC", run(number, bold=True, colour=ACCENT)
    )
    content = bookmark(anchor, label) + run(". ", bold=True, colour=ACCENT) + run(text)
    return paragraph(content, style)


def section(*, landscape: bool) -> str:
    width, height = reversed(_A4) if landscape else _A4
    orientation = "landscape" if landscape else "portrait"
    margins = " ".join(f'w:{side}="{PAGE[f"{side}_margin"]}"' for side in ("top", "right", "bottom", "left"))
    return (
        f'<w:sectPr><w:pgSz w:w="{width}" w:h="{height}" w:orient="{orientation}"/>'
        f'<w:pgMar {margins} w:header="709" w:footer="624" w:gutter="0"/></w:sectPr>'
    )


def table_borders(sides: Iterable[str]) -> str:
    lines = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="{"C5CED6" if side == "insideH" else ACCENT}"/>'
        for side in sides
    )
    return f"<w:tblBorders>{lines}</w:tblBorders>"


def table_start(widths: Sequence[int], borders: Iterable[str] = (), margin: int = 50) -> str:
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>{table_borders(borders)}'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left w:w="{margin}" w:type="dxa"/>'
        f'<w:right w:w="{margin}" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblGrid>'
        + "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        + "</w:tblGrid>"
    )


def cell_start(width: int, *, shaded: bool = False, align: str = "top") -> str:
    shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{TINT}"/>' if shaded else ""
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}<w:vAlign w:val="{align}"/></w:tcPr>'


def _alignment(column: int, *, is_numeric: bool) -> str:
    if is_numeric:
        return '<w:jc w:val="right"/>'
    return '<w:ind w:left="80"/>' if column else ""  # clear of the number on its left


def data_table(table: Table, layout: Layout, *, loose: bool = False) -> str:
    """A real table, whose head repeats on each page, and the note under it.

    A `loose` one may break after any row. On the cover, LibreOffice loses the rows of any other kind.
    """
    widths = [
        round(share * 20 * (LANDSCAPE_PT if layout.landscape else PORTRAIT_PT)) for share in layout.shares
    ]
    aligns = [_alignment(column, is_numeric=numeric) for column, numeric in enumerate(table.numeric)]

    def row(contents: Iterable[str], *, head: bool = False, keep: bool = True) -> str:
        tie = "<w:keepNext/>" if keep and not loose else ""
        cells = "".join(
            cell_start(width, shaded=head, align="bottom" if head else "top")
            + paragraph(content, "TableText", tie + align)
            + "</w:tc>"
            for content, width, align in zip(contents, widths, aligns, strict=True)
        )
        repeat = "<w:tblHeader/>" if head else ""
        return f"<w:tr><w:trPr><w:cantSplit/>{repeat}</w:trPr>{cells}</w:tr>"

    def heading(label: str, unit: str) -> str:
        below = "<w:r><w:br/></w:r>" + run(f"[{unit}]", colour=MUTED, size=layout.size) if unit else ""
        return run(label, bold=True, size=layout.size) + below

    def cell(text: str) -> str:
        return run(text, bold=text in colours, colour=colours.get(text, ""), size=layout.size)

    short, colours = is_short(table), cell_colours()
    heads = map(heading, table.labels, table.units)
    rows = (row(map(cell, cells), keep=index < 2 or short) for index, cells in enumerate(table.cells))
    body = table_start(widths, ("top", "bottom", "insideH")) + row(heads, head=True) + "".join(rows)
    return body + "</w:tbl>" + paragraph(run(table.note), "TableNote")


def verdict(tone: str, head: str, body: str) -> str:
    colour = TONES[tone].lstrip("#")
    bar = f'<w:pBdr><w:left w:val="single" w:sz="18" w:space="6" w:color="{colour}"/></w:pBdr><w:ind w:left="160"/>'
    return paragraph(
        run(f"{head} ", bold=True, colour=colour) + run(body), properties=bar + '<w:jc w:val="left"/>'
    )
