"""What a DOCX from pandoc still needs: the report's styles, its page, header and footer, and fixed dates."""

import io
import zipfile
from datetime import datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish import _cover
from hydrocalc.publish import _wordml as wordml
from hydrocalc.publish._document import Document
from hydrocalc.publish._docx_flow import leave_broken_lines_ragged, rule_written_tables, tie_last_table
from hydrocalc.publish._docx_template import (
    Page,
    drop_numbering,
    narrow_tables,
    styles_of,
    take_colour,
    take_sections,
)
from hydrocalc.publish._table_layout import PICTURE_PT, PORTRAIT_PT
from hydrocalc.publish._wordml import ACCENT, MUTED

_FACE = "Times New Roman"  # on every Word, and matched by LibreOffice's own Liberation Serif
DRAFT_SCALE = 0.5  # of the draft's pictures, which pandoc would otherwise fit to a narrower page of its own
_FROM_EDGE = Pt(32)
_PROSE = ("Body Text", "First Paragraph")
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
    "Heading 4": (11, True, MUTED, 8, 3),
    "TOC Heading": (15, True, ACCENT, 0, 7),
    "toc 1": (10.5, True, None, 5, 0),
    "toc 2": (10.5, False, None, 0, 0),
    "Captioned Figure": (11, False, None, 6, 2),
    "Table Caption": (9.5, False, None, 8, 3),
    "Image Caption": (9.5, False, None, 2, 10),
    "Table Text": (9, False, None, 1.5, 1.5),
    "Table Note": (8.5, False, MUTED, 2, 4),
    "Header": (8.5, False, MUTED, 0, 0),
    "Footer": (8.5, False, MUTED, 0, 0),
}


def _set_look(style: Any, look: tuple[Any, ...], face: str | None) -> None:
    size, bold, colour, before, after = look
    for theme_font in style.element.findall(f".//{qn('w:rFonts')}"):
        theme_font.getparent().remove(theme_font)
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.bold, font.italic = face, Pt(size), bold, False
    if colour:
        font.color.rgb = RGBColor.from_string(colour)
    layout.space_before, layout.space_after = Pt(before), Pt(after)
    layout.alignment = WD_ALIGN_PARAGRAPH.JUSTIFY if style.name in _PROSE else WD_ALIGN_PARAGRAPH.LEFT


def _add_style(document: Any, name: str) -> Any:
    """It follows the body text of the document, but for its indent and its leading."""
    style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=not name.startswith("Table"))
    styles = styles_of(document)
    if name != "Normal":
        style.base_style = styles["body text" if name == "First Paragraph" else "normal"]
    if name not in _PROSE:
        style.paragraph_format.first_line_indent, style.paragraph_format.line_spacing = 0, 1
    if name.startswith("Heading"):
        style.paragraph_format.keep_with_next = True
        style.element.pPr.append(wordml.element(f'<w:outlineLvl w:val="{int(name[-1]) - 1}"/>'))
    return style


def _set_styles(document: Any, page: Page) -> None:
    """A style that the firm's template has stays as it is."""
    styles = styles_of(document)
    firms = set(styles) if page.template else set()
    for name, look in _STYLES.items():
        if name.lower() not in styles:
            styles[name.lower()] = _add_style(document, name)
        if not page.template:
            _set_look(styles[name.lower()], look, _FACE)
        elif name.lower() not in firms and name not in (*_PROSE, "Normal"):
            _set_look(styles[name.lower()], look, None)
    # Italian Word calls Heading1 Titolo1.
    ids = {name.replace(" ", "").lower(): styles[name.lower()].style_id for name in _STYLES}
    for reference in document.element.body.iter(qn("w:pStyle")):
        reference.val = ids.get(reference.val.lower(), reference.val)
    for name in ("table caption", "captioned figure"):
        styles[name].paragraph_format.keep_with_next = True
    styles["captioned figure"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for level, name in enumerate(("toc 1", "toc 2")):
        layout = styles[name].paragraph_format
        layout.left_indent = Pt(14 * level)
        layout.tab_stops.clear_all()
        layout.tab_stops.add_tab_stop(Pt(page.width), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    styles["toc heading"].paragraph_format.page_break_before = True
    if not page.template:
        styles["hyperlink"].font.color.rgb = RGBColor.from_string(ACCENT)


def _set_pages(document: Any, block: TitleBlock, page: Page) -> None:
    """Our header and footer go where the firm has none. Later sections, landscape too, inherit the first's."""
    body = document.element.body
    if page.template:
        take_sections(document)
    else:
        body.replace(body.sectPr, wordml.element(wordml.section(landscape=False)))
    first = document.sections[0]
    if first.header.is_linked_to_previous and first.footer.is_linked_to_previous:
        first.different_first_page_header_footer = True
    before, between = _cover.page_words()
    footer = wordml.run(f"{_cover.running_reference(block)} · {before}") + wordml.field(
        "PAGE", wordml.run("1")
    )
    footer += wordml.run(between) + wordml.field("NUMPAGES", wordml.run("1"))
    for part, style, content, properties in (
        (first.header, "Header", wordml.run(_cover.running_title(block)), ""),
        (first.footer, "Footer", footer, '<w:jc w:val="right"/>'),
    ):
        if part.is_linked_to_previous or not part._element.xpath(
            ".//w:t | .//w:drawing | .//w:pict | .//w:fldChar"
        ):
            distance = f"{style.lower()}_distance"
            for section in document.sections:  # LibreOffice leaves none for a header that it lacks
                setattr(section, distance, getattr(section, distance) or _FROM_EDGE)
            empty = part.paragraphs[0]._p
            markup = wordml.paragraph(content, styles_of(document)[style.lower()].style_id, properties)
            empty.getparent().replace(empty, wordml.element(markup))


def _size_pictures(document: Any, page: Page) -> None:
    """At their true size, less what the firm's margins take."""
    usual = Page()
    for picture in document.inline_shapes:
        width, height = picture.width.pt / DRAFT_SCALE, picture.height.pt / DRAFT_SCALE
        room = PICTURE_PT["landscape" if width > PORTRAIT_PT + 1 else "portrait"]
        factor = min(
            1, (room[0] + page.width - usual.width) / width, (room[1] + page.height - usual.height) / height
        )
        picture.width, picture.height = Pt(width * factor), Pt(height * factor)
        for side in ("distL", "distR"):  # or LibreOffice adds a margin, and cuts as much off the right
            picture._inline.set(side, "0")


def _ask_to_update_fields(settings: Any) -> None:
    """Only Word knows where its pages break, so it is asked to fill in the contents' page numbers."""
    later = [
        settings.find(qn(f"w:{name}"))
        for name in ("hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "rsids")
    ]
    for earlier in settings.findall(qn("w:updateFields")):
        settings.remove(earlier)
    update = wordml.element('<w:updateFields w:val="true"/>')
    if (successor := next((found for found in later if found is not None), None)) is not None:
        successor.addprevious(update)  # the schema fixes the order
    else:
        settings.append(update)


def _with_fixed_dates(archive: io.BytesIO) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # the same on Windows
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()


def finish(draft: bytes, report: Document, page: Page) -> bytes:
    document, block = docx.Document(io.BytesIO(draft)), report.title_block
    _set_styles(document, page)
    _set_pages(document, block, page)
    _size_pictures(document, page)
    for mend in (rule_written_tables, leave_broken_lines_ragged, tie_last_table):
        mend(document.element.body)
    if page.template:
        take_colour(document)
        drop_numbering(document)
        narrow_tables(document, page)
    _ask_to_update_fields(document.settings.element)
    properties = document.core_properties
    properties.title, properties.author = block.title[:255], block.prepared[:255]
    properties.keywords = report.fingerprint
    properties.created = properties.modified = datetime.fromisoformat(block.timestamp)
    archive = io.BytesIO()
    document.save(archive)
    return _with_fixed_dates(archive)
