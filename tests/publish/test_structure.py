"""The synthesis, the warnings, the tones, and formulas numbered in Markdown."""

import io
import re

import openpyxl
import pytest

from hydrocalc.publish._build import _render
from hydrocalc.publish._outputs import Equation
from hydrocalc.report._tables import make_table, verdict_words
from tests.publish.cells import code, document_of, markdown, markup_of, output, pdf_pages, text_of


def table(id, caption):
    return output(
        kind="table", **vars(make_table(id, caption, [{"a": verdict_words("to_confirm")}], {"a": "Esito"}))
    )


MARKER = output(kind="warnings")
BODY = (
    markdown("# Titolo\n## Calcolo\nPrima"),
    code(
        table("tab-a", "Perdite"),
        MARKER,
        output(kind="verdict", passed=True, tone="note", head="N.", body=""),
    ),
    markdown("## Dati\n### Griglia\nUltima", "appendix"),
)
SYNTHESIS = ("## In breve\nVedi [t](#tab-a) e [s](#Calcolo).\n### Rilievi", table(None, ""), MARKER)


@pytest.mark.parametrize("format", ["pdf", "docx", "html"])
def test_the_synthesis_comes_first_with_the_warnings(format):
    text = text_of(document_of(*BODY, code(*SYNTHESIS, tags=["synthesis"]), warnings=["Dubbio <b>"]), format)
    assert "In breve Vedi Tabella 1 e § 1. Rilievi" in text
    assert re.findall(r"In breve|Avvertenza\. Dubbio <b>|Indice|Prima(?! em)|Tabella \d\.", text) == [
        "In breve", "Avvertenza. Dubbio <b>", "Indice", "In breve", "Prima", "Tabella 1.",
    ]  # fmt: skip
    assert "A.1 Griglia" in text


@pytest.mark.parametrize("lines", [1, 38])
def test_the_synthesis_has_one_page_even_if_a_little_too_long(lines):
    pages = pdf_pages(document_of(*BODY, code("Riga\n\n" * lines, tags=["synthesis"])))
    assert pages[1].extract_text().count("Riga") == lines
    assert re.search(r"Indice\s+Sintesi[ .]+2", pages[2].extract_text())


def test_with_no_marker_the_warnings_end_the_body():
    text = text_of(document_of(BODY[0], BODY[2], warnings=["Dubbio"]), "html")
    assert "Prima Avvertenza. Dubbio Appendice A" in text


def test_tones_colour_boxes_and_cells():
    document = document_of(*BODY)
    for format in ("docx", "html"):
        markup = markup_of(document, format)
        assert ("9a6700" in markup, "5b6770" in markup, "2e7d32" in markup) == (True, True, False)
    sheet = openpyxl.load_workbook(io.BytesIO(_render(document, "xlsx")))["T1 Perdite"]
    assert sheet["A5"].font.color.rgb == "FF9A6700"


def test_formulas_in_markdown_are_numbered_with_the_others():
    document = document_of(
        markdown("Vale $$x$$ e\n$$a = 1.5$$ {#eq-a},\n    dove `$$c$$ {#eq-c}` <!-- $$d$$ {#eq-d} -->"),
        code(output(kind="equation", id="eq-w", lines=["w"], worked=True)),
        code("$$\nb \\tag{2}\n$$ <!-- {#eq-b} -->\ncome [f](#eq-a) e [f](#eq-b)."),
    )
    equations = [
        (item.number, item.content.lines) for item in document.items if isinstance(item.content, Equation)
    ]
    assert equations == [("1", [r"a = \text{1,5},"]), ("2", ["w"]), ("3", ["b"])]
    assert document.misnumbered == [
        r"formula eq-b is (3) in the documents, but its \tag in the notebook says 2; "
        "`hydrocalc check --refresh` renumbers it"
    ]
    text = text_of(document, "docx")
    assert "(1) dove $$c$$ {#eq-c}" in text
    assert text.endswith("come (1) e (3).")
