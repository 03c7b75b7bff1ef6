import math
import shutil

import pytest

from hydrocalc.formulas import friction
from hydrocalc.io._workbook import WORKBOOK_VARIABLE
from hydrocalc.report._figures import to_svg
from tests.notebook_runner import ROOT, default_run, run_notebook


@pytest.fixture(scope="module")
def run():
    return default_run("foggia_reverse_flow")


def test_every_difference_from_the_source_has_a_cause(run):
    (annex,) = (table for table in run.blocks("table") if table["id"] == "tab-comparison-all")
    status, cause = (annex["labels"].index(label) for label in ("Esito", "Causa"))
    different = [row for row in annex["cells"] if row[status] == "diverso"]
    assert len(different) < len(annex["cells"]) / 8
    assert not [row for row in different if "non è stata individuata" in row[cause]]


@pytest.mark.parametrize(
    ("flow", "diameter", "printed"), [(0.98, 1.9, 5.118e-5), (1.12, 2.0, 5.106e-5), (0.72, 2.1, 1.715e-5)]
)
def test_the_printed_fortore_slopes_are_those_of_cold_water(flow, diameter, printed):
    velocity = friction.mean_velocity(flow, diameter)
    factor = friction.colebrook(friction.reynolds(velocity, diameter, viscosity=1.31e-6), 5e-4 / diameter)
    assert friction.darcy_loss(factor, 1, diameter, velocity) == pytest.approx(printed, rel=3e-4)


def test_the_joined_network_agrees_with_the_reverse_line_alone(run):
    alone = run.namespace["tower_needed"]("reconciled", run.values["reverse.used.max_flow"])
    assert alone.upstream_level == pytest.approx(run.values["reverse.used.max_flow_tower_level"], abs=1e-5)


def test_at_the_largest_direct_flow_only_the_open_valve_is_left(run):
    flow = run.values["direct.used.max_flow"]
    _, (head, *_) = run.namespace["preview"](flow, 0.2, 900, 0.5)
    assert head.value == pytest.approx(4.9 * (flow / (math.pi * 0.2**2)) ** 2 / (2 * 9.806), abs=1e-5)


def test_the_explore_panel_opens_on_the_report(run):
    figure, (head, tower, _) = run.namespace["preview"](0.2, 0.2, 900, 0.5)
    assert head.value == pytest.approx(run.values["direct.used.valve_head"])
    assert tower.value == pytest.approx(run.values["reverse.used.tower_level"])
    assert "<svg" in to_svg(figure)


def test_a_quick_closure_comes_near_joukowsky_and_a_slow_one_stays_below(run):
    closures = run.namespace["closures"]
    for name in ("direct", "reverse"):
        quick, *slower = (row["surge"] for (scenario, _), row in closures.items() if scenario == name)
        joukowsky = run.values[f"hammer.joukowsky.{name}"]
        assert joukowsky - 6.4 < quick < joukowsky  # friction takes up to the main's 6.4 m
        assert max(slower) < quick


def test_every_closure_starts_from_the_flow_of_its_scenario(run):
    for (name, _), (state, *_) in run.namespace["starts"].items():
        assert state.flow["main"] == pytest.approx(0.2 if name in ("direct", "reverse") else 0.9, rel=1e-4)


def test_an_abrupt_emergency_closure_first_raises_the_head_by_joukowsky(run):
    closure = run.namespace["close"]("emergency", "new", 1, 1.5)
    rise = closure.nodes["highest"]["F''"] - closure.nodes["steady"]["F''"]
    assert rise == pytest.approx(run.values["hammer.joukowsky.emergency"], rel=0.05)


def test_at_the_limit_flow_the_tower_has_just_the_level_needed(run):
    names = run.namespace
    network = names["fortore_network"]("reconciled", 0.25)
    line = names["solve_line"](network, "downstream_level", flow=run.values["fortore.summer.flow_limit"])
    assert line.downstream_level == pytest.approx(run.values["reverse.used.tower_level"], abs=1e-5)


def test_a_failing_design_says_so(run):
    failing = run_notebook(
        "foggia_reverse_flow", emergency_flow_m3s=1.5, direct_flow_m3s=0.235, reverse_flow_m3s=0.4
    )
    failed = {check["id"] for check in failing.results["checks"] if not check["passed"]}
    assert {"emergency.head", "direct.head", "reverse.summer", "reverse.winter", "hammer.reverse"} <= failed
    assert failing.values["direct.used.valve_head"] > 0  # but less than the open valve loses
    assert failing.values["fortore.summer.flow_limit"] is None
    usual, conclusions = (
        each.text.split("## Conclusioni")[1].split("## Confronto")[0] for each in (run, failing)
    )
    for words in ("da dissipare", "garantisce quel livello"):
        assert words in usual
        assert words not in conclusions
    for words in ("mancano", "meno di quanto perde la valvola", "non può garantire"):
        assert words in conclusions
        assert words not in usual
    assert "La portata limite è" not in failing.text


def test_edited_data_give_a_true_report_with_names_as_typed(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "data/foggia", tmp_path / "data/foggia")
    for file, old, new in (("reaches.csv", ",P1,", ",<b>$5 A''$,"), ("inputs.yaml", "134.50", "135.00")):
        text = (folder / file).read_text(encoding="utf-8")
        (folder / file).write_text(text.replace(old, new), encoding="utf-8")
    monkeypatch.setenv(WORKBOOK_VARIABLE, str(tmp_path))
    edited = run_notebook("foggia_reverse_flow", emergency_flow_m3s=0.05)
    assert "Testata – <b>$5 A''$" in edited.text
    assert "nessun valore plausibile" in edited.text
    assert "Le misure indicano" not in edited.text
    assert "già in moto permanente" in edited.text
    assert edited.values["hammer.emergency.surge"] > 0  # a small flow is slow to reach the static level
