"""The Marcio network and its report, against the published tables."""

import csv
from math import pi

import pytest

from hydrocalc.formulas.friction import colebrook
from hydrocalc.io.case import Case
from hydrocalc.io.networks import load_system
from hydrocalc.solvers.calibration import fit_local_losses
from hydrocalc.solvers.steady import solve_steady
from tests.notebook_runner import ROOT, calculate, default_run, run_notebook

NAME = "tr2_tr4_pressure_lines"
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
    run = default_run(NAME)
    assert "**L'esito dipende dalla base di calcolo**" in run.text
    assert run.verdicts["outage.case1.tr4.nodo_a"] == run.verdicts["single.capacity"] == "to_confirm"
    assert "La calibrazione ritrova le soglie e i coefficienti adottati." in run.text
    assert "non è stata individuata" not in run.text
    capacity = run.values["single.tr4_stretch1.capacity"]
    at_capacity = run.namespace["aqueduct"].system.with_values({"flows.concession_m3s": capacity})
    state = solve_steady(at_capacity.network("single.tr4_stretch1"))
    assert state.head["nodo_a"] == pytest.approx(320.5, abs=0.005)


def test_the_worst_outage_is_the_published_loss_scaled_to_the_whole_flow(system, printed):
    """From Nodo A to PZ7 the TR2 loses what §5.1.4 prints, times (Q / q)², less the fall in λ."""
    share = solve_steady(system.network("phase3.max")).flow["tr2_to_pz1"]
    loss = printed["phase3.max"]["nodo_a"] - printed["phase3.max"]["tr2_pz7"]
    slow, fast = (flow / (pi * 0.9**2) for flow in (share, 6.7))
    fall = colebrook(slow * 1.8 / 1.14e-6, 0.2 / 1800) - colebrook(fast * 1.8 / 1.14e-6, 0.2 / 1800)
    expected = loss * (fast / slow) ** 2 - fall * 5379 / 1.8 * fast**2 / (2 * 9.81)
    head = solve_steady(system.network("outage.case1.tr4")).head
    assert head["nodo_a"] - head["tr2_pz7"] == pytest.approx(expected, abs=0.03)


def test_the_cause_given_for_the_published_outage_level_holds():
    values = default_run(NAME).values
    assert values["outage.case1.tr2.phase2_losses.nodo_a.head"] == pytest.approx(319.95, abs=0.02)
    assert values["outage.case1.tr4.stated.nodo_a.head"] < 319.95 < values["outage.worst.nodo_a.head"]


def synthesis(run):
    return " ".join(run.text.partition("## Sintesi")[2].partition("## Perdite")[0].split())


def test_the_synthesis_gives_each_cause_once_and_names_both_crests():
    run = default_run(NAME)
    failed = [id for id, verdict in run.verdicts.items() if verdict == "failed"]
    assert "phase3.mean.air_valves" in failed and all(id.endswith("air_valves") for id in failed)
    assert synthesis(run).count("(verifica NON soddisfatta)") == 1
    assert "301,75" in synthesis(run) and "302,75" in synthesis(run)
    assert run.verdicts["alignment.fall"] == "to_confirm"
    assert "la fonte" not in run.text.partition("## Confronto con")[0].lower()


def test_a_test_pressure_is_not_taken_for_a_service_pressure():
    checks = {check["id"]: check for check in default_run(NAME).results["checks"]}
    static, peak = checks["pressure.static"], checks["hammer.final.pressure"]
    assert static["value"] == pytest.approx((320.5 - 247.9) * 998 * 9.81 / 1e5)
    assert (peak["limit"], peak["passed"], peak["verdict"]) == (
        pytest.approx(10.5 / 1.5),
        False,
        "to_confirm",
    )


@pytest.mark.parametrize(("allowed", "verdict"), [(6, "failed"), (20, "passed")])
def test_a_known_pipe_class_settles_the_pressure(allowed, verdict):
    verdicts = calculate(NAME, allowed_pressure_bar=allowed).verdicts
    assert verdicts["pressure.static"] == verdicts["hammer.final.pressure"] == verdict


def test_the_miss_on_the_only_other_layout_is_told_and_weighs_on_the_outages():
    run = default_run(NAME)
    miss = run.values["calibration.other_layout_error"]
    assert miss == pytest.approx(run.values["outage.worst.nodo_a.head"] - 319.95)
    assert 0 < 320.5 - run.values["outage.case1.tr2.nodo_a.head"] < miss
    assert run.verdicts["outage.case1.tr2.nodo_a"] == "to_confirm"
    assert "+0,96" in run.text and "da 2,58 a 8,59" in " ".join(run.text.split())


def test_a_failing_design_reads_as_failed_in_its_sections_and_in_the_synthesis():
    run = run_notebook(NAME, flow_concession_m3s=9, closure_time_s=10, air_valve_diameter_m=0.1)
    assert "Il troppo pieno è superato su entrambe le basi" in run.text
    assert "**L'esito dipende" not in run.text
    assert "NON soddisfatta. Opera completa: colpo d'ariete" in run.text
    assert "La manovra è brusca" in run.text and "le luci sono troppo piccole" in run.text
    for title in ("Il Nodo A sfiora", "Legge di chiusura delle valvole", "Luci di sfiato piccole"):
        assert f"**{title}** (verifica NON soddisfatta)" in synthesis(run)
    assert "**Quota delle soglie di Vicovaro**" in synthesis(run)


def test_a_design_that_passes_loses_the_warnings():
    flows = {"flow_max_m3s": 3, "flow_mean_m3s": 3, "flow_min_m3s": 3, "flow_concession_m3s": 3.5}
    run = run_notebook(NAME, basis="stated", diameter_m=1.5, closure_time_s=900, **flows)
    assert "resta sotto il troppo pieno su entrambe le basi" in run.text
    assert "Il Nodo A" not in synthesis(run) and "Legge di chiusura" not in synthesis(run)
