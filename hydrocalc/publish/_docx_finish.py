"""What a DOCX from pandoc still needs: the report's styles, its page, header and footer, and fixed dates."""

import io
import zipfile
from datetime import datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor, Twips

from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish import _cover
from hydrocalc.publish import _wordml as wordml
from hydrocalc.publish._wordml import ACCENT, MUTED

_FACE = "Times New Roman"  # on every Word, and matched by LibreOffice's own Liberation Serif
DRAFT_SCALE = 0.5  # of the draft's pictures, which pandoc would otherwise fit to a narrower page of its own
_STYLES = {  # size [pt], bold, colour, space before and after [pt]
    "Normal": (11, False, None, 0, 0),
    "Body Text": (11, False, None, 0, 6),
    "First Paragraph": (11, False, None, 0, 6),
    "Compact": (11, False, None, 0, 3),
    "Title": (27, True, ACCENT, 12, 12),
    "Subtitle": (16, False, "000000", 0, 0),
    "Heading 1": (15, True, ACCENT, 18, 7),
    "Heading 2": (12, True, ACCENT, 14, 5),
    "Heading 3": (11, True, ACCENT, 10, 4),
    "TOC Heading": (15, True, ACCENT, 0, 7),
    "toc 1": (10.5, True, None, 5, 0),
    "toc 2": (10.5, False, None, 0, 0),
    "Table Caption": (9.5, False, None, 8, 3),
    "Image Caption": (9.5, False, None, 2, 10),
    "Table Text": (9, False, None, 1.5, 1.5),
    "Table Note": (8.5, False, MUTED, 2, 4),
    "Header": (8.5, False, MUTED, 0, 0),
    "Footer": (8.5, False, MUTED, 0, 0),
}


def _element(markup: str) -> Any:
    return parse_xml(f"<w:root {nsdecls('w')}>{markup}</w:root>")[0]


def _set_styles(document: Any) -> None:
    styles = {style.name: style for style in document.styles}
    for name, (size, bold, colour, before, after) in _STYLES.items():
        if name not in styles:
            styles[name] = document.styles.add_style(
                name, WD_STYLE_TYPE.PARAGRAPH, builtin=not name.startswith("Table")
            )
        font, layout = styles[name].font, styles[name].paragraph_format
        for theme_font in styles[name].element.findall(f".//{qn('w:rFonts')}"):
            theme_font.getparent().remove(theme_font)
        font.name, font.size, font.bold, font.italic = _FACE, Pt(size), bold, False
        if colour:
            font.color.rgb = RGBColor.from_string(colour)
        layout.space_before, layout.space_after = Pt(before), Pt(after)
        is_prose = name in ("Body Text", "First Paragraph")
        layout.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY if is_prose else WD_ALIGN_PARAGRAPH.LEFT
    for name, indent in (("toc 1", 0), ("toc 2", 14)):
        layout = styles[name].paragraph_format
        layout.left_indent = Pt(indent)
        layout.tab_stops.add_tab_stop(Twips(wordml.TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    styles["TOC Heading"].paragraph_format.page_break_before = True
    styles["Hyperlink"].font.color.rgb = RGBColor.from_string(ACCENT)


def _set_pages(document: Any, block: TitleBlock) -> None:
    """Header and footer go in the first section; the later ones, landscape too, inherit them."""
    body = document.element.body
    body.replace(body.sectPr, _element(wordml.section(landscape=False)))
    first = document.sections[0]
    first.different_first_page_header_footer = True
    page = wordml.run(f"{_cover.running_reference(block)} · Pagina ") + wordml.field("PAGE", wordml.run("1"))
    footer = page + wordml.run(" di ") + wordml.field("NUMPAGES", wordml.run("1"))
    for part, markup in (
        (first.header, wordml.paragraph(wordml.run(_cover.running_title(block)), "header")),
        (first.footer, wordml.paragraph(footer, "footer", '<w:jc w:val="right"/>')),
    ):
        empty = part.paragraphs[0]._p
        empty.getparent().replace(empty, _element(markup))


def _size_pictures(document: Any) -> None:
    for picture in document.inline_shapes:
        picture.width, picture.height = (
            round(side / DRAFT_SCALE) for side in (picture.width, picture.height)
        )


def _with_fixed_dates(archive: io.BytesIO) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # the same on Windows
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()


def finish(draft: bytes, block: TitleBlock) -> bytes:
    document = docx.Document(io.BytesIO(draft))
    _set_styles(document)
    _set_pages(document, block)
    _size_pictures(document)
    # Only Word knows where its pages break, so it is asked to fill in the contents' page numbers.
    settings = document.settings.element
    later = [
        settings.find(qn(f"w:{name}"))
        for name in ("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "rsids")
    ]
    update = _element('<w:updateFields w:val="true"/>')
    if (successor := next((found for found in later if found is not None), None)) is not None:
        successor.addprevious(update)  # the schema fixes the order
    else:
        settings.append(update)
    properties = document.core_properties
    properties.title, properties.author = block.title[:255], block.prepared[:255]
    properties.created = properties.modified = datetime.fromisoformat(block.timestamp)
    archive = io.BytesIO()
    document.save(archive)
    return _with_fixed_dates(archive)
