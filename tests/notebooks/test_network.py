from importlib.util import find_spec
from pathlib import Path

import pytest

from benchmarks.bench_steady import grid
from hydrocalc.io.epanet import to_inp
from tests.notebook_runner import ROOT, run_notebook


def failed(run):
    return {check["id"] for check in run.results["checks"] if not check["passed"]}


def test_the_example_passes_and_fails_under_a_heavy_demand():
    usual, heavy = run_notebook("network"), run_notebook("network", demand_factor=5)
    assert usual.values["network.demand"] == pytest.approx((44.5 * 1.4 + 5) / 1000)
    assert not failed(usual)
    assert {"pressure.min", "velocity.max"} <= failed(heavy)
    for words in ("sotto la pressione minima", "limite del vuoto", "oltre la velocità", "NON soddisfatt"):
        assert words in heavy.text
        assert words not in usual.text
    assert "verifiche sono soddisfatte" in usual.text
    assert "verifiche sono soddisfatte" not in heavy.text


def test_a_pump_that_cannot_open_its_check_valve_fails_without_blaming_epanet(tmp_path):
    path = tmp_path / "weak.inp"
    example = (ROOT / "data/example/network.inp").read_text(encoding="utf-8")
    path.write_text(example.replace("Pozzo       171", "Pozzo 100"), encoding="utf-8")
    run = run_notebook("network", network_file=str(path))
    assert "pumps.off_curve" in failed(run)
    assert "in marcia, senza portata" in run.text
    assert "chiarito" not in run.text


def test_net3_agrees_with_epanet_and_its_suction_is_reported():
    path = Path(find_spec("wntr").origin).parent / "library/networks/Net3.inp"
    run = run_notebook("network", network_file=str(path))
    assert "differiscono meno di 0,001" in run.text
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
