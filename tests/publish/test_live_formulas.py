"""The spreadsheet's formulas, recalculated by LibreOffice, against the solver."""

import io
import shutil
import subprocess
from dataclasses import replace

import openpyxl
import pytest

from hydrocalc.errors import InputError
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Valve
from hydrocalc.publish._xlsx import write_workbook
from hydrocalc.report import Report, _output
from hydrocalc.report._tables import Table, make_table
from hydrocalc.report.reaches import show_reaches
from hydrocalc.report.sheets import Sheet, loss_sheet
from hydrocalc.solvers.line import solve_line

LAWS = {
    "colebrook": 2e-4, "swamee_jain": 1e-5, "fully_rough": 1e-3, "bazin": 0.16, "strickler": 90,
    "hazen_williams": 130, "fixed": 0.02,
}  # fmt: skip
PIPES = [
    Pipe(law, f"N{index}", f"N{index + 1}", 500 + 100 * index, 0.3, roughness, friction=law, k=index / 2)
    for index, (law, roughness) in enumerate(LAWS.items())
]
FLOWS = {"turbulent": 0.12, "transition": 0.0007, "laminar": 0.0002, "rest": 0.0}


def reach_table(links, flow):
    nodes = [
        Reservoir("N0", 200),
        *(Junction(link.end) for link in links[:-1]),
        Reservoir(links[-1].end, 100),
    ]
    with _output.captured() as outputs:
        show_reaches(Report("t", {}), "tab", "Perdite", solve_line(Network(nodes, links), "valve", flow=flow))
    return Table(**{key: value for key, value in outputs[-1][1].items() if key != "kind"})


def workbook(sheets, **options):
    return openpyxl.load_workbook(io.BytesIO(write_workbook(sheets, "T", "2026-01-31")), **options)


def columns_of(sheet):
    return {cell.value: cell.column for cell in sheet[3]}


@pytest.mark.parametrize("flow", FLOWS.values())
def test_every_result_is_a_formula_with_its_value_stored(flow):
    table = reach_table([*PIPES, Valve("V", "N7", "N8", 0.3, 2)], flow)
    live, stored = (workbook({"T": table}, data_only=choice)["T"] for choice in (False, True))
    assert not [cell.coordinate for row in live for cell in row if cell.comment]
    for label in ("v", "Re", "λ", "ΔH'", "ΔH''", "ΔH", "H da monte", "H da valle"):
        column = columns_of(live)[label]
        assert all(live.cell(row, column).data_type == "f" for row in range(6, 13))
        expected = [row[column - 1] for row in table.numbers[1:8]]
        assert [stored.cell(row, column).value for row in range(6, 13)] == pytest.approx(expected)


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_gives_the_solvers_rows_for_another_flow_and_diameter(tmp_path):
    book = workbook(dict.fromkeys(FLOWS, reach_table(PIPES, 0.08)))
    for name, flow in FLOWS.items():
        columns = columns_of(book[name])
        for row in range(6, 6 + len(PIPES)):
            book[name].cell(row, 2, flow)
            book[name].cell(row, 4, 280)
    book.save(tmp_path / "changed.xlsx")  # with no stored value, so that all is recalculated
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", "changed.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    recalculated = openpyxl.load_workbook(tmp_path / "out" / "changed.xlsx", data_only=True)
    for name, flow in FLOWS.items():
        table = reach_table([replace(pipe, diameter=0.28) for pipe in PIPES], flow)
        for row, numbers in enumerate(table.numbers, 5):
            found = [
                recalculated[name].cell(row, column).value for column in range(5, columns["H da valle"] + 1)
            ]
            assert found == pytest.approx(numbers[4:], abs=1e-6), (name, row)


def test_what_a_table_does_not_print_is_added_to_its_sheet():
    pipe = {"flow": 0.1, "length": 1000, "diameter": 0.3, "roughness": 0.013, "k": 0}
    pipe["head_loss"] = 1000 * (0.013 * 0.1 / 0.07068583470577035) ** 2 / 0.075 ** (4 / 3)  # Manning
    table = make_table("t", "", [pipe], {"head_loss": ("ΔH", "cm", 0, 100)}, sheet=loss_sheet("manning"))
    sheet = workbook({"T": table})["T"]
    assert (sheet["A5"].value, sheet["A5"].comment) == ("=(J5+K5)*100", None)


def test_a_formula_that_misses_its_number_is_not_written():
    rows = [{"a": 3, "b": -9}, {"a": 2, "b": 5}]
    sheet = workbook({"T": make_table("t", "", rows, {"a": "A", "b": "B"}, sheet=Sheet({"b": "-a**2"}))})["T"]
    assert (sheet["B5"].value, sheet["B6"].value) == ("=-(A5^2)", 5)
    assert "non si aggiorna" in sheet["B6"].comment.text


@pytest.mark.parametrize(("formula", "message"), [("aa + 1", "unknown name 'aa'"), ("a % 2", "cannot have")])
def test_a_bad_formula_is_named(formula, message):
    with pytest.raises(InputError, match=message):
        workbook({"T": make_table("t", "", [{"a": 1}], {"a": "A"}, sheet=Sheet({"a": formula}))})
