"""list, init, sweep and diff."""

import json
import subprocess
import sys

import openpyxl
import pytest

from hydrocalc.cli import main
from hydrocalc.publish._jobs import load_job
from hydrocalc.publish._sweep import _calculation_digest
from tests.small_notebook import hydrocalc, small_notebook


def test_list_shows_notebooks_and_parameters(capsys):
    assert main(["list"]) == 0
    assert "foggia_reverse_flow" in capsys.readouterr().out
    assert main(["list", "tc1_channel"]) == 0
    assert "= 5.7  # [m³/s] Flow" in capsys.readouterr().out


def test_help_imports_nothing_heavy():
    code = (
        "import sys, hydrocalc.cli; print({'numpy', 'pandas', 'papermill', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_init_never_overwrites(tmp_path):
    (tmp_path / "title_block.yaml").write_text("title: Mio")
    assert main(["init", str(tmp_path)]) == 0
    assert (tmp_path / "title_block.yaml").read_text() == "title: Mio"
    assert (tmp_path / "notebooks" / "pipeline.ipynb").is_file()
    assert (tmp_path / "data" / "example" / "reaches_template.xlsx").is_file()


def test_a_sweep_goes_past_failures_and_resumes(tmp_path):
    small_notebook(tmp_path)
    first = hydrocalc(tmp_path, "sweep", "small.ipynb", "-g", "flow_m3s", "1,5 9 -1")
    assert first.returncode == 1
    assert "flow_m3s=9.0: ERROR: no convergence at node A" in first.stdout
    (tmp_path / "cases.csv").write_text("flow_m3s\n1.5\n6\n-1\n")
    second = hydrocalc(tmp_path, "sweep", "small.ipynb", "--cases", "cases.csv", "--value", "velocity")
    assert second.stdout.count("already done") == 1
    rows = list(openpyxl.load_workbook(tmp_path / "sweeps/small/small.xlsx").active.values)[4:]
    assert rows[:2] == [(1, 1.5, "verifiche soddisfatte", 0.5), (2, 6, "NON soddisfatte: speed", 2)]
    assert rows[2][2].startswith("non calcolato: parameter flow_m3s")
    assert (tmp_path / "sweeps/small/small.png").read_bytes().startswith(b"\x89PNG")
    misspelt = hydrocalc(tmp_path, "sweep", "small.ipynb", "-g", "flow_m3s", "1,5 6", "--value", "velocty")
    assert (misspelt.returncode, misspelt.stderr.count("did you mean 'velocity'")) == (2, 2)  # first and last


@pytest.mark.parametrize("edited", ["small.ipynb", "beside.py", "levels.csv"])
def test_no_case_is_resumed_after_an_edit(tmp_path, edited):
    small_notebook(tmp_path, "open('levels.csv')")
    for name in ("beside.py", "levels.csv"):
        (tmp_path / name).write_text("Calcolo")
    before = _calculation_digest(load_job(str(tmp_path / "small.ipynb")))
    (tmp_path / edited).write_text((tmp_path / edited).read_text().replace("Calcolo", "Altro"))
    assert _calculation_digest(load_job(str(tmp_path / "small.ipynb"))) != before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "nothing to sweep"),
        (("-g", "flow", "1 2"), "did you mean"),
        (("-g", "flow_m3s", "1,2,3"), "parted by spaces"),
    ],
)
def test_a_bad_sweep_is_refused(capsys, arguments, message):
    assert main(["sweep", "tc1_channel", *arguments]) == 2
    assert message in capsys.readouterr().err


def write_results(path, flow, **more):
    results = {
        "format": 1,
        "notebook": "n",
        "parameters": {"flow": flow, "basis": "stated"},
        "values": {"ratio": {"value": flow / 5, "unit": "-"}, "width": {"value": 2, "unit": "m"}},
        "checks": [{"id": "filling", "passed": flow < 6, "value": flow / 10, "limit": 0.6}],
        "provenance": {"hydrocalc": "0.1.0", "inputs": {}},
    }
    path.write_text(json.dumps(results | more))
    return str(path)


def test_diff_names_only_what_changed(tmp_path, capsys):
    old, new = write_results(tmp_path / "old.json", 5), write_results(tmp_path / "new.json", 7)
    assert main(["diff", old, new]) == main(["diff", old, old]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "Parameters",
        "  flow: 5 -> 7",
        "Values",
        "  ratio: 1 -> 1.4",
        "Verdicts",
        "  filling: passed (0.5, limit 0.6) -> FAILED (0.7, limit 0.6)",
        "No differences.",
    ]


def test_diff_shows_a_verdict_that_became_doubtful_and_a_new_warning(tmp_path, capsys):
    check = {"id": "filling", "passed": True, "verdict": "to_confirm", "value": 0.5, "limit": 0.6}
    new = write_results(tmp_path / "new.json", 5, checks=[check], warnings=[{"message": "no unit"}])
    assert main(["diff", write_results(tmp_path / "old.json", 5), new]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "Verdicts",
        "  filling: passed (0.5, limit 0.6) -> to confirm, nominally passed (0.5, limit 0.6)",
        "Warnings",
        "  new: no unit",
    ]


@pytest.mark.parametrize(
    ("change", "message"), [({"format": 2}, "newer"), ({"values": [1]}, "expected a results.json")]
)
def test_diff_refuses_what_it_cannot_read(tmp_path, capsys, change, message):
    path = write_results(tmp_path / "r.json", 5, **change)
    assert main(["diff", path, path]) == 2
    assert message in capsys.readouterr().err
