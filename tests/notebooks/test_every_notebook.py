"""What holds for every report, with its defaults and with inputs that make it fail."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from hydrocalc.io._notebook import cell_source, cell_tags, is_calculation, is_presentation
from hydrocalc.io._own_texts import PLACES
from hydrocalc.publish._formulas import live_cells
from hydrocalc.publish._xlsx import _with_sheet_columns
from hydrocalc.report._comparison import CHECKSUMS
from hydrocalc.report._references import _entries
from hydrocalc.report._results import file_hash
from hydrocalc.report._tables import Table
from tests.notebook_runner import NOTEBOOKS, ROOT, calculate, cells_of, default_run, parameters_of
from tests.printed_tex import gives_its_result

every_notebook = pytest.mark.parametrize("name", NOTEBOOKS)
ENGLISH = re.compile(
    r"\b(the|and|with|of|flow|head|level|pipe|open|shut|closed|none|nan|inf|true|false)\b", re.I
)
DECIMAL_POINT = re.compile(r"(?<![\w.§])\d+\.\d+(?![\w.])")
SECTION_NUMBERS = re.compile(
    r"(§|paragraf[oi]|capitol[oi]|prospetto|tabella|hydrocalc|EPANET)(\s*(§|\d[\d.]*|[–,;e]|a\b|al\b|da\b))+",
    re.I,
)


def prose(run):
    """The report's words, without mathematics, link targets, identifiers and the list of parameters."""
    text = run.text.partition("## Provenienza")[0]
    for citation in _entries().values():  # titles keep their own language
        text = text.replace(citation, "")
    return SECTION_NUMBERS.sub(
        "",
        re.sub(
            r"\$\$?.*?\$\$?|<!--.*?-->|\{#.*?\}|\(#.*?\)|`.*?`|\b[a-z]\w+(\.\w+)+", "", text, flags=re.DOTALL
        ),
    )


@every_notebook
def test_the_committed_results_are_current(name):
    stored = json.loads((ROOT / "reports" / name / "results.json").read_text(encoding="utf-8"))
    run = default_run(name)
    assert (stored["parameters"], stored["provenance"]) == (
        run.results["parameters"],
        run.results["provenance"],
    ), "make refresh"
    expected = {
        key: None if value is None else pytest.approx(value, rel=1e-5, abs=1e-6)
        for key, value in run.values.items()
    }
    assert {key: entry["value"] for key, entry in stored["values"].items()} == expected
    verdicts = [
        [(check["id"], check["passed"], check["verdict"]) for check in side["checks"]]
        for side in (stored, run.results)
    ]
    assert verdicts[0] == verdicts[1]


@every_notebook
def test_the_calculation_cells_alone_give_the_same_results(name):
    assert calculate(name).results == default_run(name).results


@every_notebook
def test_the_screen_numbers_tables_figures_and_equations_in_sequence(name):
    text = default_run(name).text
    for pattern in (r"(?m)^Tabella (\d+)\. ", r"(?m)^Figura (\d+)\. ", r"\\tag\{(\d+)\}"):
        numbers = [int(found) for found in re.findall(pattern, text)]
        assert numbers == list(range(1, len(numbers) + 1)), pattern
    assert not re.search(r"\$\$\s*\{#", text), "make refresh"


@every_notebook
def test_every_printed_substitution_gives_its_printed_result(name):
    worked = [block["lines"][-1] for block in default_run(name).blocks("equation") if block["worked"]]
    assert worked or name in ("network", "verification")
    assert [line for line in worked if not gives_its_result(line)] == []


@every_notebook
def test_the_report_is_italian_with_decimal_commas(name):
    text = prose(default_run(name))
    assert [found[0] for pattern in (ENGLISH, DECIMAL_POINT) for found in pattern.finditer(text)] == []


@every_notebook
def test_every_table_and_figure_is_referred_to(name):
    run = default_run(name)
    shown = [
        block["id"]
        for kind in ("table", "figure")
        for block in run.blocks(kind)
        if block["id"] and not block.get("annex")
    ]
    assert [id for id in shown if f"(#{id})" not in run.text] == []


@every_notebook
def test_every_published_value_is_compared(name):
    run = default_run(name)
    assert ("comparison" in run.results) == ("basis" in run.results["parameters"])
    assert run.results.get("comparison", {}).get("not_comparable", 0) == 0


@every_notebook
def test_the_notebook_is_fit_to_read(name):
    cells = cells_of(name)
    assert all(entry.meaning for entry in parameters_of(name).values())
    code = [cell for cell in cells if cell["cell_type"] == "code"][1:]
    for cell in code:
        assert cell["metadata"].get("jupyter", {}).get("source_hidden", False) == is_presentation(cell)
        if is_calculation(cell):
            assert len(cell_source(cell).splitlines()) <= 35, cell_source(cell)
            assert not re.search(r"report\.(text|bullets|heading|formula|table|figure)\(", cell_source(cell))
    tags = [tag for cell in cells for tag in cell_tags(cell)]
    assert (tags.count("main-figure"), tags.count("synthesis")) == (1, 1)
    outputs = [output for cell in code for output in cell["outputs"]]
    assert outputs, "make refresh"
    assert {output["output_type"] for output in outputs} == {"display_data"}
    assert str(ROOT) not in json.dumps(cells)


def test_the_cases_match_their_checksums():
    lists = sorted(ROOT.glob(f"data/*/{CHECKSUMS}"))
    assert lists
    for checksums in lists:
        for line in checksums.read_text(encoding="utf-8").splitlines():
            digest, name = line.split("  ")
            assert file_hash(checksums.parent / name) == digest, "make refresh"


def test_nbval_fails_when_a_constant_of_a_formula_changes(tmp_path):
    for folder in ("hydrocalc", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for file in ("conftest.py", "notebooks/foggia_reverse_flow.ipynb"):
        shutil.copy(ROOT / file, tmp_path)
    friction = tmp_path / "hydrocalc/formulas/_friction_kernels.py"
    source = friction.read_text(encoding="utf-8")
    assert "3.71" in source
    friction.write_text(source.replace("3.71", "3.7"), encoding="utf-8")
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-x",
        "--nbval",
        "--nbval-current-env",
        "foggia_reverse_flow.ipynb",
    ]
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    run = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8", check=False
    )
    assert run.returncode == 1
    assert re.search("Cell outputs differ|but the result passed is", run.stdout)


@pytest.mark.parametrize("name", [name for name in NOTEBOOKS if name != "verification"])
def test_each_place_for_the_engineers_texts_is_named_once(name):
    source = "".join(map(cell_source, cells_of(name)))
    if "%%text" not in source:
        pytest.skip("its texts go at the end of the body")
    assert sorted(re.findall(r'\.own\("(\w+)"', source)) == sorted(PLACES)


@every_notebook
def test_each_formula_of_the_spreadsheet_gives_its_number(name):
    for block in default_run(name).blocks("table"):
        if block["sheet"]:
            table = _with_sheet_columns(Table(**{key: block[key] for key in block.keys() - {"kind"}}))
            cells = list(live_cells(table, 0, dict.fromkeys(table.sheet["constants"], "A1")))
            assert cells and all(cell.formula for cell in cells), table.id
