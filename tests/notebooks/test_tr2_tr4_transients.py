"""The transients report: its searches hold what they claim, and failures read as failures."""

import pytest

from hydrocalc.network import Schedule
from hydrocalc.works.aqueduct import close_valve
from tests.notebook_runner import default_run, run_notebook

NAME = "tr2_tr4_transients"


@pytest.fixture(scope="module")
def run():
    return default_run(NAME)


def synthesis(run):
    return " ".join(run.text.partition("## Sintesi")[2].partition("## Controllo")[0].split())


def test_the_source_is_confirmed_under_its_own_hypotheses(run):
    assert run.values["oscillation.nodo_a.uncovered"] == run.values["oscillation.vicovaro.uncovered"] == 0
    assert run.values["hammer.phase1.frictionless"] == pytest.approx(3.5, abs=0.05)
    assert run.values["hammer.final.frictionless"] == pytest.approx(28.9, abs=0.05)


def test_no_simulated_closure_is_given_a_published_value(run):
    (table,) = (block for block in run.blocks("table") if block["id"] == "tab-comparison-all")
    assert not [row[-1] for row in table["cells"] if "butterfly" in row[-1] or "frictionless" in row[-1]]


@pytest.mark.parametrize("key", ["phase1", "final"])
def test_no_quicker_closure_passes_and_every_slower_one_does(run, key):
    shortest = run.values[f"hammer.{key}.uniform.time"]
    for time in [shortest / 2, shortest - 10, *(shortest * factor for factor in (1, 1.1, 1.3, 2, 4, 10))]:
        found = close_valve(run.namespace["stretches"][key], Schedule.ramp(1, 0, time))
        assert (found.surge <= 30 and found.least >= 0) == (time >= shortest)


def test_the_three_reports_agree(run):
    steady, channel = default_run("tr2_tr4_pressure_lines"), default_run("tc1_channel")
    for key, stretch in run.namespace["stretches"].items():
        assert stretch.static_level == steady.namespace["stretches"][key].static_level == 320.5
        assert run.namespace["formulas"][key].pressure == pytest.approx(
            steady.namespace["surges"][key].pressure
        )
    starts = {check["id"]: check["value"] for check in run.results["checks"]}
    assert starts["start.draining"] == pytest.approx(steady.values["phase3.max.nodo_a.head"])
    (spill,) = (check for check in channel.results["checks"] if check["id"] == "node_a.overflow")
    assert spill["value"] == pytest.approx(
        steady.values["outage.worst.nodo_a.head"], abs=0.005
    )  # over its weir
    assert spill["verdict"] == steady.verdicts["outage.case1.tr4.nodo_a"]


def test_the_draining_time_is_left_to_confirm_with_what_it_rests_on(run):
    assert run.values["draining.time"] == pytest.approx(12, rel=0.03)
    assert run.values["draining.most_head.time"] == pytest.approx(15.2, rel=0.03)
    (check,) = (check for check in run.results["checks"] if check["id"] == "draining.time")
    assert check["verdict"] == "to_confirm" and {"drain_head_m", "method"} <= set(check["rests_on"])
    unaccounted = run.namespace["draining"].volumes["unaccounted"]
    assert run.namespace["time_error"] >= abs(unaccounted) / 0.65


def test_the_tunnel_drains_as_its_volume_says(run):
    draining, tunnel = run.namespace["draining"].run, run.namespace["san_polo"]
    cut_off = draining.emptying_time("tivoli", tunnel.head)
    assert draining.emptying_time("tivoli", 0.1) - cut_off == pytest.approx(tunnel.volume / 0.65, rel=0.03)


def test_failures_are_told():
    smooth = {"concrete_design_roughness_mm": 0, "steel_design_roughness_mm": 0, "diameter_m": 1.9}
    drains = {"drain_flow_factor": 2, "drain_head_m": 10, "max_draining_h": 5}
    run = run_notebook(NAME, flow_concession_m3s=7.8, closure_time_s=10, **smooth, **drains)
    assert run.values["hammer.final.frictionless"] > 5 * run.values["hammer.final.allowed"]
    assert "la manovra è brusca" in run.text and "Da quel momento entra aria" in run.text
    for title in ("Chiusura troppo rapida della valvola", "Tempo di vuotatura"):
        assert f"**{title}** (verifica NON soddisfatta)" in synthesis(run)
    assert "in depressione" in synthesis(run) and "ed entra aria" in synthesis(run)


def test_a_start_above_the_overflow_hides_no_failure_that_holds_without_it():
    drains = {"drain_flow_factor": 2, "drain_head_m": 10, "max_draining_h": 4}
    run = run_notebook(NAME, flow_concession_m3s=11, closure_time_s=10, **drains)
    assert run.verdicts["start.final"] == run.verdicts["start.draining"] == "failed"
    assert run.verdicts["hammer.final.butterfly.surge"] == run.verdicts["draining.time"] == "failed"
    assert run.verdicts["hammer.final.butterfly.pressure"] == "to_confirm"
    assert "**Classe di pressione dei tubi** (verifica da confermare)" in synthesis(run)
    for title in ("Chiusura troppo rapida della valvola", "Tempo di vuotatura"):
        assert f"**{title}** (verifica NON soddisfatta)" in synthesis(run)


def test_pipes_too_weak_for_the_water_at_rest_fail_whatever_the_start():
    drains = {"drain_flow_factor": 2, "drain_head_m": 10, "max_draining_h": 4}
    run = run_notebook(NAME, flow_concession_m3s=11, allowed_pressure_bar=3, **drains)
    assert run.verdicts["start.final"] == run.verdicts["hammer.final.uniform.pressure"] == "failed"
    assert run.verdicts["hammer.phase1.butterfly.pressure"] == "to_confirm"
    assert "**Classe di pressione dei tubi** (verifica NON soddisfatta)" in synthesis(run)
