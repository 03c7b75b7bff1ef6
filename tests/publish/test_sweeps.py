"""Sweeps without a kernel, and sweeps of the assumptions."""

import json

import openpyxl
import pytest

from tests.small_notebook import hydrocalc, write_notebook

PARAMETERS = 'flow_m3s = 1.0  # [m³/s] Flow (0 to 10)\nconfirmed = ""  # Confirmed assumptions'
REPORT = 'from hydrocalc.report import Report\nreport = Report("small", globals())'
TEXT = "%%text\nPortata di {{ flow_m3s|unit('l/s') }}."


def stored_values(folder):
    cases = (
        json.loads(path.read_text(encoding="utf-8")) for path in folder.glob("sweeps/small/cases/*.json")
    )
    return {
        case["parameters"]["flow_m3s"]: {key: each["value"] for key, each in case["values"].items()}
        for case in cases
    }


def test_nothing_is_carried_from_one_case_to_the_next(tmp_path):
    (tmp_path / "mine.py").write_text("runs = []")
    calculation = """import math, os, mine
mine.runs.append(flow_m3s)
math.runs = getattr(math, "runs", 0) + 1
os.environ["RUNS"] = os.environ.get("RUNS", "") + "x"
print("noise")
report.value("runs", len(mine.runs) + math.runs + len(os.environ["RUNS"]))
report.value("twice", 2 * flow_m3s)"""
    write_notebook(tmp_path / "small.ipynb", PARAMETERS, REPORT, calculation, TEXT)
    run = hydrocalc(tmp_path, "sweep", "small.ipynb", "-g", "flow_m3s", "1 2 3", "--jobs", "1")
    assert run.returncode == 0, run.stderr
    assert stored_values(tmp_path) == {flow: {"runs": 3, "twice": 2 * flow} for flow in (1, 2, 3)}


def test_a_case_that_crashes_or_dies_leaves_the_others_whole(tmp_path):
    calculation = "import os\nif flow_m3s == 2:\n    os._exit(3)\nreport.value('inverse', 1 / flow_m3s)"
    write_notebook(tmp_path / "small.ipynb", PARAMETERS, REPORT, calculation, TEXT)
    run = hydrocalc(tmp_path, "sweep", "small.ipynb", "-g", "flow_m3s", "0 2 4", "--jobs", "1")
    assert run.returncode == 1
    assert "ZeroDivisionError" in run.stdout and "the calculation died" in run.stdout
    assert stored_values(tmp_path) == {4: {"inverse": 0.25}}


@pytest.mark.parametrize(
    ("declared", "status"), [("", 1), (", varies_with={'area': lambda area: flow_m3s / area}", 0)]
)
def test_the_assumptions_sweep_finds_a_verdict_surer_than_its_data(tmp_path, declared, status):
    calculation = f"""area = report.assume("area", 1.0, 0.4, 2.0, "Non rilevata.")
report.check("speed", "Velocità", flow_m3s / area, at_most=2, unit="m/s"{declared})"""
    write_notebook(tmp_path / "small.ipynb", PARAMETERS, REPORT, calculation, TEXT)
    run = hydrocalc(tmp_path, "sweep", "small.ipynb", "--assumptions")
    assert run.returncode == status, run.stderr
    assert "speed is not met with area = 0.4" in run.stdout
    assert ("yet the report shows it as passed" in run.stdout) == bool(status)
    rows = list(openpyxl.load_workbook(tmp_path / "sweeps/small/small-assumptions.xlsx").active.values)[-2:]
    assert [row[-3:] for row in rows] == [(0.4, -0.5, "sì"), (2, 1.5, "no")]
    assert (tmp_path / "sweeps/small/small-assumptions.png").read_bytes().startswith(b"\x89PNG")
    settled = hydrocalc(tmp_path, "sweep", "small.ipynb", "--assumptions", "-p", "confirmed", "area")
    assert (settled.returncode, settled.stdout) == (0, "small has no assumption left to confirm\n")
