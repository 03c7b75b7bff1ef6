"""The firm's Word template: its styles, page, header and footer, for a DOCX that is otherwise ours."""

import copy
import io
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import docx
from docx.enum.section import WD_ORIENT, WD_SECTION_START
from docx.oxml.ns import qn
from docx.section import Section
from docx.shared import Twips

from hydrocalc.errors import InputError
from hydrocalc.io._text import refusing_damage
from hydrocalc.publish import _wordml as wordml

_LEAST_TEXT_PT = 200
_DOTX, _DOCX = (f"wordprocessingml.{kind}.main+xml".encode() for kind in ("template", "document"))


@dataclass(frozen=True)
class Page:
    """The size of the text on an upright page, in points, and the firm's DOCX with an empty body."""

    width: float = 482
    height: float = 708
    template: bytes = b""


def _as_document(content: bytes) -> io.BytesIO:
    """A DOTX differs from a DOCX by one word."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, part.replace(_DOTX, _DOCX) if name == "[Content_Types].xml" else part)
    return result


def _as_one_section(document: Any) -> Any:
    """Keep the last upright section, with the headers and footers that it inherits."""
    sections = list(document.sections)
    upright = [each for each in sections if (each.page_width or 0) <= (each.page_height or 0)] or sections
    kept = copy.deepcopy(upright[-1]._sectPr)
    for earlier in reversed(upright[:-1]):
        for reference in earlier._sectPr.xpath("w:headerReference | w:footerReference"):
            if not any(
                each.get(qn("w:type")) == reference.get(qn("w:type")) for each in kept.findall(reference.tag)
            ):
                kept.insert(0, copy.deepcopy(reference))
    document.element.body.clear()
    document.element.body.append(kept)
    for columns in kept.findall(qn("w:cols")):
        kept.remove(columns)
    section = document.sections[0]
    section.start_type = WD_SECTION_START.NEW_PAGE
    for name, usual in wordml.PAGE.items():
        if getattr(section, name) is None:
            setattr(section, name, Twips(usual))
    turn(section, landscape=False)
    return section


def turn(section: Section, *, landscape: bool) -> None:
    short, long = sorted(side for side in (section.page_width, section.page_height) if side)
    section.page_width, section.page_height = (long, short) if landscape else (short, long)
    section.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT


def read_template(path: Path) -> Page:
    with refusing_damage(f"{path.name}: damaged, or not a Word file; save it again as DOCX or DOTX"):
        document, content = docx.Document(_as_document(path.read_bytes())), io.BytesIO()
        page = _as_one_section(document)
        document.save(content)
        width = page.page_width.pt - page.left_margin.pt - page.right_margin.pt
        height = page.page_height.pt - abs(page.top_margin.pt) - abs(page.bottom_margin.pt)
    if min(width, height) < _LEAST_TEXT_PT:
        raise InputError(f"{path.name}: its margins leave no room for a report; expected a page such as A4")
    return Page(width, height, content.getvalue())


def styles_of(document: Any) -> dict[str, Any]:
    """By name in lower case, as Word and LibreOffice capitalise them differently."""
    return {style.name.lower(): style for style in document.styles if style.name}


def take_sections(document: Any) -> None:
    """Give every section the page of the last, which pandoc took from the template."""
    model = document.element.body.sectPr
    for index, section in enumerate(list(document.sections)):
        settings = copy.deepcopy(model)
        turn(Section(settings, document.part), landscape=section.orientation == WD_ORIENT.LANDSCAPE)
        for first_only in settings.xpath("w:titlePg | w:pgNumType") if index else ():
            settings.remove(first_only)
        section._sectPr.getparent().replace(section._sectPr, settings)


def take_colour(document: Any) -> None:
    """The colour of the firm's chapter headings replaces ours."""
    colour = styles_of(document)["heading 1"].font.color.rgb or "000000"
    for element in document.element.body.xpath(f'.//w:color[@w:val="{wordml.ACCENT}"]'):
        element.set(qn("w:val"), str(colour))
    for element in document.element.body.xpath(f'.//w:tblBorders/*[@w:color="{wordml.ACCENT}"]'):
        element.set(qn("w:color"), str(colour))


def drop_numbering(document: Any) -> None:
    """Our headings bring their numbers, to which the references are tied; the firm's styles would add others."""
    headings = {style.style_id for name, style in styles_of(document).items() if name.startswith("heading ")}
    for paragraph in document.element.body.xpath("w:p[w:pPr/w:pStyle]"):
        if paragraph.style in headings:
            paragraph.pPr.get_or_add_numPr().get_or_add_numId().val = 0


def narrow_tables(document: Any, page: Page) -> None:
    """Our tables are drafted for our own margins."""
    gained = round(20 * (page.width - Page().width))
    for table in document.element.body.xpath('.//w:tbl[w:tblPr/w:tblW[@w:type="dxa"]]'):
        widths = table.xpath("w:tblPr/w:tblW | w:tblGrid/w:gridCol | w:tr/w:tc/w:tcPr/w:tcW")
        factor = 1 + gained / int(widths[0].get(qn("w:w")))
        for width in widths:
            width.set(qn("w:w"), str(round(int(width.get(qn("w:w"))) * factor)))
