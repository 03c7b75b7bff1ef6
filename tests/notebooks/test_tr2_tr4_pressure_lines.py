"""The Marcio network and its report, against the published tables."""

import csv

import pytest

from hydrocalc.io.case import Case
from hydrocalc.io.networks import load_system
from hydrocalc.solvers.calibration import fit_local_losses
from hydrocalc.solvers.steady import solve_steady
from tests.notebook_runner import ROOT, run_notebook

CASE = Case(ROOT / "data" / "marcio")


@pytest.fixture(scope="module")
def system():
    return load_system(CASE, "reconciled")


@pytest.fixture(scope="module")
def printed():
    """The heads of §5.1, by scenario and node."""
    heads = {}
    with (CASE.folder / "tr2_tr4_published.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row["where"].startswith("§5.1"):
                scenario, node, _ = row["key"].rsplit(".", 2)
                heads.setdefault(scenario, {})[node] = float(row["value"])
    return heads


def test_every_published_head_is_met_within_six_centimetres(system, printed):
    assert sum(map(len, printed.values())) == 3 * 6 + 3 * 13 + 2 * 23
    for scenario, heads in printed.items():
        state = solve_steady(system.network(scenario))
        assert {node: state.head[node] for node in heads} == pytest.approx(heads, abs=0.06), scenario


@pytest.mark.parametrize("scenario", ["phase1.max", "phase2.max", "phase3.max"])
def test_the_stored_losses_are_those_that_the_highest_flow_gives(system, printed, scenario):
    fit = fit_local_losses(system.network(scenario, fitted_losses=False), printed[scenario])
    stored = system.network(scenario).links
    assert fit.k == pytest.approx({name: stored[name].k for name in fit.k}, abs=6e-4)


def test_in_each_outage_the_twin_pipe_carries_the_whole_flow(system):
    names = [name for name in system.scenarios if name.startswith(("outage.", "single."))]
    assert len(names) == 6 + 10
    for name in names:
        state = solve_steady(system.network(name))
        for tunnel in ("to_pz1", "to_mim_g1", "to_msb_g1", "to_mim_g2", "to_tivoli"):
            assert state.flow[f"tr2_{tunnel}"] + state.flow[f"tr4_{tunnel}"] == pytest.approx(6.7), name
        assert any(state.flow[pipe] == 0 for pipe in system.materials), name


def test_the_report_says_that_the_worst_outage_depends_on_the_basis():
    run = run_notebook("tr2_tr4_pressure_lines")
    assert "**L'esito dipende dalla base di calcolo**" in run.text
    assert "ritrova i coefficienti adottati." in run.text
    assert "non è stata individuata" not in run.text
    capacity = run.values["single.tr4_stretch1.capacity"]
    at_capacity = run.namespace["system"].with_values({"flows.concession_m3s": capacity})
    state = solve_steady(at_capacity.network("single.tr4_stretch1"))
    assert state.head["nodo_a"] == pytest.approx(320.5, abs=0.005)
