from importlib.util import find_spec
from pathlib import Path

import pytest

from benchmarks.bench_steady import grid
from hydrocalc.io.epanet import to_inp
from tests.notebook_runner import run_notebook


def failed(run):
    return {check["id"] for check in run.results["checks"] if not check["passed"]}


def test_the_example_passes_and_fails_under_a_heavy_demand():
    usual, heavy = run_notebook("network"), run_notebook("network", demand_factor=5)
    assert usual.values["network.demand"] == pytest.approx((42.5 * 1.4 + 5) / 1000)
    assert not failed(usual)
    assert {"pressure.min", "velocity.max"} <= failed(heavy)
    assert "sotto la pressione minima" in heavy.text
    assert "sotto la pressione minima" not in usual.text


def test_net3_agrees_with_epanet_and_its_suction_is_reported():
    path = Path(find_spec("wntr").origin).parent / "library/networks/Net3.inp"
    run = run_notebook("network", network_file=str(path))
    assert "differiscono ovunque meno di 0,001" in run.text
    assert "Nodi in depressione: «10»." in run.text
    assert len(run.blocks("figure")) == 2


def test_a_large_network_without_coordinates_goes_to_the_spreadsheet(tmp_path):
    path = tmp_path / "grid.inp"
    path.write_text(to_inp(grid(20)).text, encoding="utf-8")
    run = run_notebook("network", network_file=str(path))
    assert {block["id"] for block in run.blocks("table") if block["annex"]} == {"tab-nodes", "tab-pipes"}
    assert "le planimetrie sono omesse" in run.text
    assert not run.blocks("figure")


def test_a_network_with_no_junction_still_gives_a_report(tmp_path):
    path = tmp_path / "bare.inp"
    path.write_text(
        "[RESERVOIRS]\nA 9\nB 9\n[PIPES]\nP A B 10 10 100\n[COORDINATES]\nA 1 1", encoding="utf-8"
    )
    run = run_notebook("network", network_file=str(path))
    assert run.values["velocity.max"] == 0
    assert "nessuna condotta è percorsa" in run.text
