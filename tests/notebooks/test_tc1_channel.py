"""The TC1 report: its printed depths, its verdicts, and what it says when the design or the solver fails."""

import pytest

from hydrocalc.io.case import Case
from hydrocalc.works.aqueduct import read_aqueduct
from tests.notebook_runner import ROOT, calculate, default_run, run_notebook

QUICK = {"duration_s": 1800}


def unsettled(run):
    return {id: verdict for id, verdict in run.verdicts.items() if verdict != "passed"}


def synthesis(run):
    return run.text.partition("## Sintesi")[2].partition("## Controllo")[0]


def test_the_published_design_has_its_printed_depths_and_three_findings():
    run = default_run("tc1_channel")
    depths = [
        run.values[f"tc1.{key}.depth"] for key in ("upstream.design", "upstream.aged", "downstream.aged")
    ]
    assert depths == pytest.approx([1.08, 1.16, 1.29], abs=0.005)
    steady = run.values["profile.overflow.pressurised_length"]
    assert run.values["transient.rise.pressurised_length"] == pytest.approx(steady, rel=0.01)
    critical = (2.85**2 / 9.81) ** (1 / 3)  # the velocity head is half of it
    assert run.values["culvert.origin_level"] == pytest.approx(321.32 + critical * (1 + 1.5 / 2))
    assert unsettled(run) == {
        "tc1.max_velocity": "failed",
        "node_a.overflow": "to_confirm",
        "profile.outage_filling": "to_confirm",
        "culvert.origin_level": "to_confirm",
    }
    assert "\n3. " in synthesis(run)
    assert "\n4. " not in synthesis(run)
    assert "fonte" not in run.text.partition("## Confronto con la")[0]


def test_the_velocity_checked_is_the_highest_of_every_profile():
    run = default_run("tc1_channel")
    (checked,) = (check["value"] for check in run.results["checks"] if check["id"] == "tc1.max_velocity")
    assert run.values["profile.given.highest_velocity"] == pytest.approx(4.89, abs=0.01)
    assert checked >= max(value for key, value in run.values.items() if key.endswith("highest_velocity"))


@pytest.mark.parametrize(("basis", "flow"), [("reconciled", 5.7), ("stated", 5.0)])
def test_the_levels_of_nodo_a_are_those_of_the_pressure_lines(basis, flow):
    run = calculate("tc1_channel", basis=basis, flow_m3s=flow, **QUICK)
    case = Case(ROOT / "data/marcio")
    lines = read_aqueduct(case, basis, {"flows.concession_m3s": flow + 1})
    assert run.values["node_a.given.needed_level"] == lines.solve("phase3.max").level
    assert run.values["node_a.outage.needed_level"] == lines.worst("outage.").level

    ours, theirs = run.namespace["node_a"], case.inputs("network/inputs", basis).nodo_a
    assert theirs.weir_length_m == 2 * run.namespace["weir_length_m"]
    assert (theirs.crest_m, theirs.overflow_m) == (ours.crest_m, ours.overflow_m)


def test_a_given_level_above_the_overflow_is_taken_and_fails():
    run = run_notebook("tc1_channel", node_a_level_m=320.91, outage_level_m=320.91, **QUICK)
    assert run.verdicts["node_a.overflow"] == run.verdicts["profile.filling"] == "failed"
    assert "non può stabilirsi" in run.text


def test_confirmed_data_settle_the_open_points():
    known = {"culvert_inlet_k": 0.1, "outage_level_m": 319.95, "max_filling": 0.9}
    assert unsettled(calculate("tc1_channel", **known, **QUICK)).keys() > {"culvert.origin_level"}
    run = calculate("tc1_channel", **known, confirmed="culvert_inlet_k max_filling", **QUICK)
    assert unsettled(run) == {"tc1.max_velocity": "failed"}


def test_too_much_flow_gives_a_report_that_says_so():
    run = run_notebook("tc1_channel", flow_m3s=12, **QUICK)
    assert run.values["tc1.upstream.design.depth"] is None
    assert "Le due condotte del TC1 non portano 13,00" in run.text
    assert "Le due condotte del TC1 portano" not in run.text
    assert "Lo sbocco libero **non è garantito**" in run.text
    assert {run.verdicts[id] for id in ("tc1.filling", "tc1.full_flow", "profile.filling")} == {"failed"}
    assert synthesis(run).count("Riempimento del TC1") == 0  # one cause, one finding
    assert "**Livello nel Manufatto Origine** (verifica NON soddisfatta)" in synthesis(run)


def test_a_nearly_full_pipe_shows_its_second_depth():
    assert "**secondo tirante**" in run_notebook("tc1_channel", flow_m3s=8.3, **QUICK).text


def test_shut_gates_take_the_solver_out_of_range_and_the_report_says_so():
    run = run_notebook("tc1_channel", throttled_share=0)
    assert "la condotta si vuota" in run.text
    assert "Il moto vario non è stato determinato" in run.text
    assert run.verdicts["transient.gates.balance"] == "to_confirm"
