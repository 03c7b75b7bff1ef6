"""One build in every format, with text that each format would like to read as markup."""

import html
import json
import re
import zipfile

import docx
import openpyxl
import pypdf
import pytest
from matplotlib.figure import Figure

from tests.small_notebook import contents, hydrocalc, small_notebook

AWKWARD = "=1+1 A'' <b> $5 #x *a* @r // \"q\" -- $6"
MORE = (
    "## Esiti\nSi vedano la [tabella](#tab-a), la [figura](#fig-a), la [formula](#eq-v) e il [capitolo](#Calcolo).",
    """from hydrocalc.report.plots.lines import lines
report.figure("fig-a", "Profilo", lines({node: ([0, 1], [0, 1])}, "x", "y"))
report.table("tab-wide", "Larga", [dict.fromkeys(range(20), 1234.567)], {n: (f"C{n}", "m", 3) for n in range(20)})
report.table("tab-annex", "Solo foglio", [{"a": 1}], {"a": "A"}, annex=True)
report.attach("model.inp", "[TITLE]")
print("stampato")
import pandas
pandas.DataFrame({"Quota": [412.5]})""",
    "report.summary()\nreport.provenance()",
)
TITLE_BLOCK = "client: Comune <di> Prova\ncode: 007\nlogo: logo.png\nrevisions:\n- {number: 01, description: Seconda stesura}"
BUILD = ("build", "small.ipynb", "-p", "node", AWKWARD, "-p", "title", AWKWARD, "-p", "flow_m3s", "4,5")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("città {alta}")
    small_notebook(folder, *MORE)
    (folder / "title_block.yaml").write_text(TITLE_BLOCK)
    Figure((1, 1)).savefig(folder / "logo.png")
    run = hydrocalc(folder, *BUILD)
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.endswith("small.pdf: 0 checks met, 0 to confirm, 1 not met\n")
    return folder / "reports" / "small"


def text_of(path):
    if path.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    elif path.suffix == ".docx":
        text = zipfile.ZipFile(path).read("word/document.xml").decode().replace("</w:p>", " ")
    else:
        text = path.read_text(encoding="utf-8")
    return " ".join(
        (
            text
            if path.suffix == ".pdf"
            else html.unescape(re.sub("<w:instrText.*?</w:instrText>|<[^>]*>", "", text))
        ).split()
    )


@pytest.mark.parametrize("suffix", ["pdf", "docx", "html"])
def test_each_document_has_the_whole_report_and_no_code(built, suffix):
    text = text_of(built / f"small.{suffix}")
    for expected in (
        f"Nodo {AWKWARD} fine.",
        f"Tabella 1. Dati di {AWKWARD}",
        "la Tabella 1, la Figura 1, la (1) e il § 1.",
        "Verifica NON soddisfatta.",
        "Appendice A – Provenienza del calcolo",
        "Comune <di> Prova",
        "Seconda stesura",
        "31/01/2026",
        "stampato",
        "412,5",
    ):
        assert expected in text
    assert text.count(AWKWARD) >= 7
    assert not re.search(r"report\.|Solo foglio", text)


def test_the_pdf_is_a4_with_one_landscape_page_and_numbered_pages(built):
    pages = pypdf.PdfReader(built / "small.pdf").pages
    sizes = [(round(page.mediabox.width), round(page.mediabox.height)) for page in pages]
    assert sizes.count((842, 595)) == 1
    assert set(sizes) == {(595, 842), (842, 595)}
    assert f"Pagina {len(pages)} di {len(pages)}" in pages[-1].extract_text()


def test_the_docx_has_native_equations_tables_and_a_header_on_every_section(built):
    document = docx.Document(built / "small.docx")
    assert "<m:oMath>" in document.element.xml
    assert any(cell.text == AWKWARD for table in document.tables for cell in table.rows[-1].cells)
    assert [section.page_width > section.page_height for section in document.sections] == [False, True, False]
    assert {section.header.paragraphs[0].text for section in document.sections} == {AWKWARD}


def test_the_html_needs_no_network(built):
    page = (built / "small.html").read_text(encoding="utf-8")
    assert "<math" in page
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src="|href="|url\()([^")]*)', page)
    )


def test_the_xlsx_has_numbers_as_numbers_and_text_as_text(built):
    book = openpyxl.load_workbook(built / "small.xlsx")
    name, velocity = book.worksheets[1][5]
    assert (name.value, name.data_type) == (AWKWARD, "s")
    assert (velocity.value, velocity.number_format) == (1.5, "0.00")
    assert book["A1 Solo foglio"]["A1"].value == "Solo foglio"


def test_results_and_attachment(built):
    results = json.loads((built / "results.json").read_text(encoding="utf-8"))
    assert (results["format"], results["notebook"], results["parameters"]["flow_m3s"]) == (1, "small", 4.5)
    assert results["values"] == {"velocity": {"value": 1.5, "unit": "m/s"}}
    assert [(check["id"], check["passed"], check["margin"]) for check in results["checks"]] == [
        ("speed", False, -0.5)
    ]
    assert list(results["provenance"]["inputs"]) == ["logo.png", "title_block.yaml"]
    assert (built / "model.inp").read_text() == "[TITLE]"


def test_the_same_inputs_give_the_same_bytes_and_strict_fails(built):
    folder = built.parents[1]
    assert hydrocalc(folder, *BUILD, "--out", "again", "--strict").returncode == 1
    assert contents(folder / "again" / "small") == contents(built)
