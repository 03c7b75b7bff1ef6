"""The engineer's own texts, photos, plans and Word template."""

import io
import json
import re
import zipfile

import docx
import pypdf
import pytest
from docx.shared import Cm, Pt, RGBColor
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from hydrocalc.doubts import collected
from hydrocalc.errors import InputError
from hydrocalc.io._own_texts import find_own_texts
from hydrocalc.publish._docx_template import read_template
from hydrocalc.publish._plans import read_plan
from hydrocalc.publish._word_text import read_word
from hydrocalc.report import Report, _output
from hydrocalc.report._report import hand_over
from tests.publish.test_authors_content import photo
from tests.publish.test_documents import text_of
from tests.small_notebook import CALCULATION, PARAMETERS, hydrocalc, write_notebook

DESCRIPTION = """# La presa
<!-- non si stampa: {{ niente }} -->
La velocità è {{ result("velocity", digits=1) }} con {{ flow_m3s|unit("l/s", 0) }} nel nodo {{ node }}: [t](#tab-a).

![Opera di presa](foto/presa%201.jpg)

## Dettagli
![Tavola B](tavole.pdf#page=2)
"""


def write_plan(path):
    with PdfPages(path) as pages:
        for inches, words in (((16.54, 11.69), "Planimetria"), ((8.27, 11.69), "Sezioni")):
            figure = Figure(inches)
            figure.subplots().set_title(words)
            pages.savefig(figure)


def write_word_text(path):
    document = docx.Document()
    document.add_heading("Regolamenti", 0)
    document.add_heading("2.1 Norme regionali", 1)
    document.add_heading("", 1)
    document.add_paragraph("Legge {{ 5 }} <b> $1 e $2 #x // ", "List Bullet").add_run("in vigore").bold = True
    document.add_picture(io.BytesIO(photo(size=(400, 300))), width=Cm(6))
    document.add_paragraph("Figura 7 - Il pozzetto", "Caption")
    for cell, words in zip(
        document.add_table(2, 2)._cells, ("Ente", "Atto", "Regione", "DGR 12"), strict=True
    ):
        cell.text = words
    document.save(path)


def write_template(path):
    """As Italian Word saves one: its own ids, numbered headings, and few styles."""
    document = docx.Document()
    for style in list(document.styles):
        if style.name not in ("Normal", "Heading 1", "Heading 2", "Header", "Title"):
            style.delete()
    heading = document.styles["Heading 1"]
    heading.style_id, heading.font.color.rgb = "Titolo1", RGBColor(0x80, 0, 0)
    heading.element.name_val = "Heading 1"  # as LibreOffice spells it
    heading.element.pPr.get_or_add_numPr().get_or_add_numId().val = 5
    document.styles["Normal"].font.name, document.styles["Normal"].font.size = "Arial", Pt(10)
    section = document.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin, section.right_margin, section.top_margin = Cm(3), Cm(2), Cm(3.5)
    run = section.header.paragraphs[0].add_run("Studio di prova ")
    run.add_picture(io.BytesIO(photo("PNG", (60, 20), 1)), height=Cm(1))
    document.add_paragraph("Testo del modello")
    document.part._content_type = document.part.content_type.replace("document.main", "template.main")
    document.save(path)


def write_workbook(folder):
    texts = folder / "texts"
    (texts / "foto").mkdir(parents=True)
    (texts / "description.md").write_text(DESCRIPTION, encoding="cp1252")
    (texts / "foto" / "presa 1.jpg").write_bytes(photo(size=(800, 600)))
    (texts / "conclusions.md").write_text("<!-- ancora vuoto -->\n")
    write_word_text(texts / "Norme.docx")
    for name in ("tavole.pdf", "annexes 1 Tracciato.pdf"):
        write_plan(texts / name)
    write_template(folder / "template.dotx")
    start, rest = CALCULATION.split("if wait_s:")
    cells = ["# Titolo", PARAMETERS, start, "## Opere", '%%text\n{{ show.own("description") }}', "## Calcolo"]
    write_notebook(folder / "small.ipynb", *cells, f"if wait_s:{rest}", "report.provenance()")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    write_workbook(folder)
    run = hydrocalc(folder, "build", "small.ipynb", "-p", "node", "<b>*A*")
    assert (run.returncode, run.stderr) == (0, "")
    return folder / "reports" / "small"


@pytest.mark.parametrize("suffix", ["pdf", "docx", "html"])
def test_each_text_is_at_its_place_and_quotes_a_later_result(built, suffix):
    expected = [
        "1.1 La presa La velocità è 0,7 m/s con 2000 l/s nel nodo <b>*A*: Tabella 1.",
        "Figura 1. Opera di presa",
        "1.1.1 Dettagli",
        "Figura 2. Tavola B (fuori scala)",
        "2 Calcolo",
        "3 Altre norme applicate Regolamenti 3.1 Norme regionali",
        "Legge {{ 5 }} <b> $1 e $2 #x // in vigore",
        "Figura 3. Il pozzetto",
        "DGR 12",
        "Appendice A – Provenienza",
        "Appendice B – Allegati",
        *["Tracciato (fuori scala)"] * 2,
    ]
    text = text_of(built / f"small.{suffix}")
    assert re.search(".*".join(map(re.escape, expected)), text)
    assert not re.search("non si stampa|Considerazioni|Testo del modello", text)


def test_a_wide_plan_turns_its_page_and_every_file_is_hashed(built):
    pages = pypdf.PdfReader(built / "small.pdf").pages
    assert [page.mediabox.width > page.mediabox.height for page in pages[-3:]] == [False, True, False]
    assert list(json.loads((built / "results.json").read_bytes())["provenance"]["inputs"]) == [
        "template.dotx", "texts/Norme.docx", "texts/annexes 1 Tracciato.pdf", "texts/description.md",
        "texts/foto/presa 1.jpg", "texts/tavole.pdf",
    ]  # fmt: skip


def test_the_docx_has_the_firms_styles_page_and_header(built):
    document = docx.Document(built / "small.docx")
    assert document.styles["Normal"].font.name == "Arial"
    chapters = [each for each in document.paragraphs if each.style.style_id == "Titolo1"]
    assert [each._p.pPr.numPr.numId.val for each in chapters] == [0] * 5
    assert [each.page_width > each.page_height for each in document.sections] == [False, True, False]
    for section in document.sections:
        assert section.header.paragraphs[0].text == "Studio di prova "
        assert section.header.part.rels, "the logo"
        assert "Pagina" in section.footer.paragraphs[0].text
        assert section.left_margin.cm == pytest.approx(3, abs=0.01)
    assert max(sum(column.width.cm for column in table.columns) for table in document.tables) < 16.05
    archive = zipfile.ZipFile(built / "small.docx")
    used = set(re.findall('<w:pStyle w:val="(.*?)"', archive.read("word/document.xml").decode()))
    assert used <= {style.style_id for style in document.styles}


def test_files_are_ordered_by_number_and_a_stray_one_is_named(tmp_path):
    (tmp_path / "texts" / "mia").mkdir(parents=True)
    names = ["allegati 10 b.pdf", "annexes-2_Vista_nord.JPG", "annexes.md", "norme.md", "mia/standards.txt"]
    for name in [*names, "descrizone.md", "conclusions.doc", "IMG_1.jpg", "~$norme.docx", "README.md"]:
        (tmp_path / "texts" / name).write_text("x")
    with collected() as doubts:
        places = find_own_texts(tmp_path, "mia").by_place
    assert [file.caption for file in places["annexes"]] == ["", "Vista nord", "b"]
    assert [file.path.name for file in places["standards"]] == ["standards.txt"]
    assert [doubt.message.split()[0] for doubt in doubts] == ["conclusions.doc", "descrizone.md"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Uno\n{{ portata }}", "texts/description.md, line 2: 'portata' is undefined"),
        (
            '{{ result("velocty") }}',
            "texts/description.md: unknown result 'velocty': did you mean 'velocity'",
        ),
        ("a: b\n\n{% if %}", "texts/description.md, line 3: Expected an expression"),
        ("{{ 1 / 0 }}", "texts/description.md: division by zero"),
    ],
)
def test_a_bad_quotation_names_its_file(tmp_path, monkeypatch, text, message):
    (tmp_path / "texts").mkdir()
    (tmp_path / "texts" / "description.md").write_text(text)
    monkeypatch.chdir(tmp_path)
    report = Report("t", {})
    report.value("velocity", 1, "m/s")
    with _output.captured(), pytest.raises(InputError, match=re.escape(message)):
        hand_over("t", {"report": report})


def test_damaged_files_are_bad_input(tmp_path):
    (tmp_path / "template.docx").write_bytes(b"junk")
    for read in (
        lambda: read_plan(b"junk", "a"),
        lambda: read_word(b"junk", "a"),
        lambda: read_template(tmp_path / "template.docx"),
    ):
        with pytest.raises(InputError, match="damaged"):
            read()
    write_plan(tmp_path / "a.pdf")
    with pytest.raises(InputError, match="no page 3; it has 2"):
        read_plan((tmp_path / "a.pdf").read_bytes(), "a.pdf", 3)
