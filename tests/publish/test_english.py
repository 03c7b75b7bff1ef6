"""What the documents themselves say in the English edition."""

import json
import re
import zipfile

import openpyxl
import pytest

from hydrocalc._language import Edition, using
from hydrocalc.publish._cover import _printed_date
from tests.publish.test_documents import text_of
from tests.small_notebook import CALCULATION, PARAMETERS, hydrocalc, write_notebook

TEXT = """## Metodo
$$x = 2.51$$ {#eq-x}

[table](#tab-a) follows from [equation](#eq-x) in [section](#Descrizione-delle-opere)."""
LONG = 'report.table("tab-long", "Long", [{"a": 0.25}] * 70, {"a": ("A", "", 2)})'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("english")
    (folder / "texts").mkdir()
    (folder / "texts" / "annexes.md").write_text("Mine 水.", encoding="utf-8")
    (folder / "values").mkdir()
    (folder / "values" / "small.yaml").write_text("language: en")
    (folder / "title_block.yaml").write_text("source: {title: Relazione, date: marzo 2022}")
    parameters = f'{PARAMETERS}\nlanguage = "it"  # Language (it | en)'
    cells = ["# Titolo", parameters, "## Descrizione delle opere", CALCULATION, TEXT, LONG]
    write_notebook(folder / "small.ipynb", *cells, "%%text\nSee. {{ link('tab-x', true) }} has it.")
    run = hydrocalc(folder, "check", "--refresh", "small.ipynb")
    assert run.returncode == 0, run.stderr
    return folder / "reports" / "small"


@pytest.mark.parametrize("suffix", ["pdf", "docx", "html"])
def test_the_words_of_the_document_are_english(built, suffix):
    text = text_of(built / f"small.{suffix}")
    for expected in (
        "independent recomputation of the report: Relazione, March 2022.",
        "31 Jan 2026",
        "First issue",
        "Contents",
        "1 Description of the works",
        "Table 1 follows from Equation (2) in Section 1.",
        "2.51",
        "See. The table in the attached spreadsheet has it.",
        "Warning. In the PDF",
        "Appendix A – Annexes",
    ):
        assert expected in text
    assert not re.search(r"Indice|Tabella|Pagina|Redatto|segue|\d,\d", text)
    assert suffix != "pdf" or ("Table 2 (continued)" in text and "Page 2 of" in text)


def test_each_format_declares_its_language(built):
    assert b"/Lang(en)" in (built / "small.pdf").read_bytes().replace(b" ", b"")
    assert '<html lang="en">' in (built / "small.html").read_text(encoding="utf-8")
    word = zipfile.ZipFile(built / "small.docx")
    assert b'"en-GB"' in word.read("word/styles.xml")
    assert b"Page " in word.read("word/footer1.xml")
    book = openpyxl.load_workbook(built / "small.xlsx")
    assert (book.sheetnames[0], book["T2 Long"]["A5"].number_format) == ("Contents", "0.00")


def test_a_refresh_leaves_the_notebooks_own_words(built):
    cells = json.loads((built.parents[1] / "small.ipynb").read_bytes())["cells"]
    assert cells[2]["source"] == ["## Descrizione delle opere"]


@pytest.mark.parametrize(
    ("written", "italian", "english"),
    [
        ("2026-04-03", "03/04/2026", "3 Apr 2026"),
        ("3/4/2026", "3/4/2026", "3 Apr 2026"),
        ("Dicembre 2026", "Dicembre 2026", "December 2026"),
        ("in corso", "in corso", "in corso"),
    ],
)
def test_dates(written, italian, english):
    assert _printed_date(written) == italian
    with using(Edition("en")):
        assert _printed_date(written) == english
