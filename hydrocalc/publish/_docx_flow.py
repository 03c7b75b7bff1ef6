"""Mending the body of pandoc's DOCX: its bare tables, its broken lines, and its last page."""

from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn

from hydrocalc.publish import _wordml as wordml

_TIED_ROWS = 10
_TIED_PARAGRAPHS = 4


def rule_written_tables(body: Any) -> None:
    """The tables that an author wrote in a text get the lines of the others."""
    for properties in body.xpath(".//w:tbl/w:tblPr[w:tblStyle]"):
        lines = wordml.element(wordml.table_borders(("top", "bottom", "insideH")))
        properties.insert_element_before(
            lines, "w:shd", "w:tblLayout", "w:tblCellMar", "w:tblLook", "w:tblCaption"
        )


def leave_broken_lines_ragged(body: Any) -> None:
    """Word would stretch a justified line that ends with a break."""
    for paragraph in body.xpath("w:p[.//w:br[not(@w:type)]]"):
        paragraph.alignment = WD_ALIGN_PARAGRAPH.LEFT


def tie_last_table(body: Any) -> None:
    """A short last table takes the end of the one just before it along, rather than stand alone on a page."""
    tables = body.xpath("w:tbl[w:tr/w:trPr/w:tblHeader]")[1:]  # the first is on the cover
    if len(tables) < 2 or len(tables[-1].tr_lst) > 2 * _TIED_ROWS:
        return
    between = body[body.index(tables[-2]) + 1 : body.index(tables[-1])]
    if len(between) <= _TIED_PARAGRAPHS:
        for part in [*tables[-2].tr_lst[-_TIED_ROWS:], *between]:
            for paragraph in part.iter(qn("w:p")):
                paragraph.get_or_add_pPr().keepNext_val = True
