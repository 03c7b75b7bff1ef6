import math
import shutil

import pytest

from hydrocalc.formulas import friction
from hydrocalc.io._workbook import WORKBOOK_VARIABLE
from tests.notebook_runner import ROOT, calculate, default_run, run_notebook

NAME = "foggia_reverse_flow"


@pytest.fixture(scope="module")
def run():
    return default_run(NAME)


def comparison(run):
    (annex,) = (table for table in run.blocks("table") if table["id"] == "tab-comparison-all")
    return [dict(zip(annex["labels"], row, strict=True)) for row in annex["cells"]]


def section(run, title):
    return " ".join(run.text.split(f"## {title}\n")[1].split("\n## ")[0].split())


def test_head_that_the_doubtful_floor_at_foggia_would_use_up_is_to_confirm(run):
    assert (run.verdicts["direct.head"], run.verdicts["emergency.head"]) == ("to_confirm", "passed")
    assert "**La quota di arrivo a Foggia va rilevata** (verifica da confermare)" in run.text
    assert "Verso Foggia il carico non basta" not in run.text
    assert calculate(NAME, direct_flow_m3s=0.1).verdicts["direct.head"] == "passed"


def test_every_difference_from_the_source_has_a_cause(run):
    different = [row for row in comparison(run) if row["Esito"] == "diverso"]
    assert len(different) < len(comparison(run)) / 8
    assert not [row for row in different if "non è stata individuata" in row["Causa"]]


def test_what_is_fitted_or_replaced_is_said(run):
    statuses = {row["Chiave"]: row["Esito"] for row in comparison(run)}
    assert statuses["emergency.new.valve_head"] == "calibrato"
    appendix = section(run, "Dati calibrati o sostituiti")
    assert all(
        words in appendix for words in ("2,28 m pubblicati contro 0,73 m", "12,57 | 11,56", "27,00 | 27,30")
    )


@pytest.mark.parametrize(
    ("flow", "diameter", "printed"), [(0.98, 1.9, 5.118e-5), (1.12, 2.0, 5.106e-5), (0.72, 2.1, 1.715e-5)]
)
def test_the_printed_fortore_slopes_are_those_of_cold_water(flow, diameter, printed):
    velocity = friction.mean_velocity(flow, diameter)
    factor = friction.colebrook(friction.reynolds(velocity, diameter, viscosity=1.31e-6), 5e-4 / diameter)
    assert friction.darcy_loss(factor, 1, diameter, velocity) == pytest.approx(printed, rel=3e-4)


def test_the_verdicts_at_the_defaults(run):
    open_points = {id for id, verdict in run.verdicts.items() if verdict != "passed"}
    assert open_points == {
        "direct.head",
        "direct.capacity",
        "velocity.direct",
        "tower.summer",
        "tower.winter",
        "hammer.emergency",
        "hammer.direct",  # the quickest plausible closure comes within centimetres of the limit
        "hammer.reverse",
        "air.working_pressure",
    }
    assert "failed" not in run.verdicts.values()
    assert 0.2 < run.values["reverse.used.max_flow"] < 0.22  # the higher flow is no requirement
    assert all("25 atm" in section(run, title) for title in ("Conclusioni", "Sintesi"))


def test_a_confirmed_closure_time_leaves_the_direct_flows_surge_open_only_for_its_head():
    def causes(run):
        return next(check["rests_on"] for check in run.results["checks"] if check["id"] == "hammer.direct")

    assert causes(default_run(NAME)) == ["data", "direct.head"]
    assert causes(calculate(NAME, confirmed="closure_time_s")) == ["direct.head"]


def test_a_tower_that_is_plainly_too_low_fails():
    run = calculate(NAME, reverse_flow_m3s=0.21, fortore_roughness_mm=0.87, basis="stated")
    (summer,) = (check for check in run.results["checks"] if check["id"] == "tower.summer")
    assert (summer["verdict"], summer["value"]) == ("failed", pytest.approx(-0.85, abs=0.05))


def test_the_joined_network_agrees_with_the_reverse_line_alone(run):
    flow = run.values["reverse.used.max_flow"]
    alone = run.namespace["reverse_line"]("reconciled", "used", flow).solve("upstream_level", flow)
    assert alone.upstream_level == pytest.approx(run.values["reverse.used.max_flow_tower_level"], abs=1e-5)


def test_at_the_largest_direct_flow_only_the_open_valve_is_left(run):
    flow = run.values["direct.used.max_flow"]
    line = run.namespace["direct_line"]("reconciled", "used").solve("valve", flow + 1.1)
    assert line.valve_head == pytest.approx(4.9 * (flow / (math.pi * 0.2**2)) ** 2 / (2 * 9.806), abs=1e-5)


def test_a_quick_closure_comes_near_joukowsky_and_a_slow_one_stays_below(run):
    for name in ("direct", "reverse"):
        quick, *slower = (run.namespace["paced"][name, pace].surge for pace in (0.25, 1, 2))
        joukowsky = run.values[f"hammer.joukowsky.{name}"]
        assert joukowsky - 6.4 < quick < joukowsky  # friction takes up to the main's 6.4 m
        assert max(slower) < quick


def test_every_closure_starts_from_the_flow_of_its_scenario(run):
    for name, starts in run.namespace["starts"].items():
        flows = [start.state.flow["main"] for start in starts.values()]
        assert flows == pytest.approx([0.9 if name == "emergency" else 0.2] * 2, rel=1e-4)


def test_an_abrupt_emergency_closure_first_raises_the_head_by_joukowsky(run):
    closure = run.namespace["starts"]["emergency"]["new"].simulate(1, 1.5, run.values["hammer.celerity"])
    rise = closure.nodes["highest"]["F''"] - closure.nodes["steady"]["F''"]
    assert rise == pytest.approx(run.values["hammer.joukowsky.emergency"], rel=0.05)


def test_at_the_limit_flow_the_tower_has_just_the_level_needed(run):
    line = run.namespace["fortore_line"]("summer").solve(
        "downstream_level", run.values["fortore.summer.flow_limit"]
    )
    assert line.downstream_level == pytest.approx(run.values["reverse.used.tower_level"], abs=1e-5)


def test_a_failing_design_says_so(run):
    failing = run_notebook(NAME, emergency_flow_m3s=1.5, direct_flow_m3s=0.235, reverse_flow_m3s=0.4)
    failed = {id for id, verdict in failing.verdicts.items() if verdict == "failed"}
    assert {"emergency.head", "direct.head", "tower.summer", "reverse.winter", "reverse.capacity"} <= failed
    assert failing.verdicts["velocity.reverse"] == "to_confirm"  # of a flow that cannot pass
    assert failing.values["fortore.summer.flow_limit"] is None
    assert "meno di quanto perde la valvola" in failing.text
    for words in (
        "In emergenza il carico non basta",
        "Verso Foggia il carico",
        "regolare la seconda canna non basta",
    ):
        assert words in section(failing, "Sintesi")
        assert words not in section(run, "Sintesi")


def test_edited_data_give_a_true_report_with_names_as_typed(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "data/foggia", tmp_path / "data/foggia")
    edits = (
        ("reaches.csv", ",P1,", ",<b>$5 A''$,"),
        ("inputs.yaml", "134.50", "135.00"),
        ("inputs.yaml", "131.20", "121.20"),
    )
    for file, old, new in edits:
        text = (folder / file).read_text(encoding="utf-8")
        (folder / file).write_text(text.replace(old, new), encoding="utf-8")
    monkeypatch.setenv(WORKBOOK_VARIABLE, str(tmp_path))
    edited = run_notebook(NAME, emergency_flow_m3s=0.05)
    assert "Testata – <b>$5 A''$" in edited.text
    assert "Nessun valore plausibile" in edited.text
    assert "le misure indicano" not in edited.text
    assert "va rilevata" not in edited.text
    assert "già in moto permanente" in edited.text
    assert edited.values["hammer.emergency.surge"] > 0  # a small flow is slow to reach the static level
