"""Contents that strain the page."""

import io
import re
import sys
import zipfile

import docx
import pypdf
import pytest

from hydrocalc.io._title_block import TitleBlock
from hydrocalc.publish._document import make_document
from hydrocalc.publish._docx import to_docx
from hydrocalc.publish._outputs import Markdown
from hydrocalc.publish._pdf import to_pdf
from hydrocalc.report._tables import make_table
from hydrocalc.report.plots.lines import lines

BLOCK = TitleBlock(title="T", date="2026-01-31")


def pages(folder, *pieces):
    return pypdf.PdfReader(io.BytesIO(to_pdf(make_document(pieces, BLOCK), folder))).pages


def test_a_heading_and_its_sentence_turn_with_a_wide_table(tmp_path):
    wide = make_table("", "Larga", [dict.fromkeys(range(20), 1234.567)], dict.fromkeys(range(20), "C"))
    last = pages(tmp_path, Markdown("## Uno\nPrima\n## Due\nFrase"), wide)[-1]
    assert last.mediabox.width > last.mediabox.height
    assert re.findall("Prima|Due|Frase|Larga", last.extract_text()) == ["Due", "Frase", "Larga"]


def rows(count, caption):
    return make_table("", caption, [{"a": f"riga{number}"} for number in range(count)], {"a": "A"})


def test_a_table_that_breaks_says_so_on_each_later_page(tmp_path):
    texts = [page.extract_text() for page in pages(tmp_path, rows(120, "Lunga"), rows(3, "Breve"))]
    assert [text.count("(segue)") for text in texts] == [0, 0, 1, 1]
    assert "Tabella 1 (segue)" in " ".join(texts[-1].split())


@pytest.mark.parametrize("count", [18, 22, 36])
def test_the_last_table_is_not_left_alone_on_a_page(tmp_path, count):
    ending = Markdown("## Due"), rows(count, "Parametri"), rows(6, "Impronte")
    last = pages(tmp_path, Markdown("## Uno"), rows(20, "Prima"), *ending)[-1].extract_text()
    assert "Impronte" in last
    assert last.count("riga") > 15


def test_tall_rows_and_long_words_stay_on_their_pages(tmp_path):
    tall = make_table("", "Alta", [{"a": "parola " * 250}] * 8 + [{"a": "W" * 300}], {"a": "A"})
    texts = [page.extract_text() for page in pages(tmp_path, tall)]
    assert sum("parola" in text for text in texts) == 2
    assert 20 < max(line.count("W") for line in texts[-1].splitlines()) < 100


def test_the_docx_defines_each_style_that_it_uses_and_lets_the_revisions_break(tmp_path):
    archive = zipfile.ZipFile(io.BytesIO(to_docx(make_document([Markdown("## A\nb")], BLOCK), tmp_path)))
    body, header, footer, styles = (
        archive.read(f"word/{part}.xml").decode() for part in ("document", "header1", "footer1", "styles")
    )
    used = set(re.findall('<w:pStyle w:val="(.*?)"', body + header + footer))
    assert used <= set(re.findall('w:styleId="(.*?)"', styles))
    assert "<w:keepNext" not in body


def test_a_legend_shows_any_label():
    (legend,) = lines({"_A": ([0], [0]), "lunga " * 40: ([0], [0])}, "x", "y").legends
    first, second = (text.get_text() for text in legend.get_texts())
    assert (first.endswith("_A"), second.count("\n")) == (True, 2)


def test_typst_and_the_memory_that_it_keeps_stay_out_of_the_building_process(tmp_path, monkeypatch):
    monkeypatch.delitem(sys.modules, "typst", raising=False)  # collecting the doctests imports it
    assert pages(tmp_path, Markdown("Testo"))
    assert "typst" not in sys.modules


def test_in_word_the_last_table_is_tied_to_the_one_before(tmp_path):
    pieces = [rows(30, "Parametri"), Markdown("Uno<br>due"), rows(3, "Impronte")]
    document = docx.Document(io.BytesIO(to_docx(make_document(pieces, BLOCK), tmp_path)))
    tied = [
        bool(row.cells[0].paragraphs[0].paragraph_format.keep_with_next) for row in document.tables[-2].rows
    ]
    assert tied[3:] == [False] * 18 + [True] * 10
    (between,) = (each for each in document.paragraphs if each.text == "Uno\ndue")
    assert (between.paragraph_format.keep_with_next, between.alignment) == (True, 0)


def test_a_table_written_in_a_text_breaks_across_pages(tmp_path):
    written = Markdown("| Ente | Parere |\n|---|---|\n" + "| Comune | favorevole |\n" * 90)
    assert sum(page.extract_text().count("favorevole") for page in pages(tmp_path, written)[1:3]) > 80


def test_notes_longer_than_a_page_are_printed_whole_and_a_line_each(tmp_path):
    note = " ".join(f"({number}) Nota lunga quanto basta." for number in range(1, 121))
    table = make_table("", "Note", [{"a": "riga"}], {"a": "A"}, note=note)
    printed = [page.extract_text() for page in pages(tmp_path, table)]
    assert len(re.findall(r"(?m)^\(\d+\) Nota", "\n".join(printed))) == 120
    assert max(text.count("Nota lunga") for text in printed) < 90  # more would run off the page
