"""The transients report: its searches hold what they claim, and failures read as failures."""

import pytest

from hydrocalc.network import Schedule
from tests.notebook_runner import run_notebook


@pytest.fixture(scope="module")
def run():
    return run_notebook("tr2_tr4_transients")


def test_the_source_is_confirmed_under_its_own_hypotheses(run):
    assert run.values["oscillation.nodo_a.uncovered"] == run.values["oscillation.vicovaro.uncovered"] == 0
    assert run.values["hammer.phase1.frictionless"] == pytest.approx(3.5, abs=0.05)
    assert run.values["hammer.final.frictionless"] == pytest.approx(28.9, abs=0.05)


@pytest.mark.parametrize("key", ["phase1", "final"])
def test_no_quicker_closure_passes_and_every_slower_one_does(run, key):
    close, outcome, state = run.namespace["close"], run.namespace["outcome"], run.namespace["states"][key]
    shortest = run.values[f"hammer.{key}.uniform.time"]
    for time in [shortest / 2, shortest - 10, *(shortest * factor for factor in (1, 1.1, 1.3, 2, 4, 10))]:
        found = outcome(close(state, Schedule.ramp(1, 0, time)))
        assert (found["surge"] <= 30 and found["least"] >= 0) == (time >= shortest)


def test_a_draining_time_within_its_uncertainty_of_the_limit_says_so(run):
    assert run.values["draining.time"] == pytest.approx(12, rel=0.03)
    assert "L'esito è solo nominale" in run.text and "non basta a garantire" in run.text
    assert "rispetta il limite" not in run.text and "Stato iniziale" not in run.text


def test_the_tunnel_drains_as_its_volume_says(run):
    draining, names = run.namespace["draining"], run.namespace
    cut_off = draining.emptying_time("tivoli", names["tunnel_head"])
    expected = names["tunnel_volume"] / 0.65
    assert draining.emptying_time("tivoli", 0.1) - cut_off == pytest.approx(expected, rel=0.03)


def test_failures_are_told():
    changes = {"flow_concession_m3s": 9, "diameter_m": 2.2, "closure_time_s": 10, "slow_stage_opening_deg": 5}
    run = run_notebook("tr2_tr4_transients", **changes, drain_flow_factor=0.7)
    assert run.values["hammer.final.frictionless"] > 5 * run.values["hammer.final.allowed"]
    conclusions = run.text.partition("## Conclusioni")[2]
    assert "La manovra è brusca" in run.text and "Da quel momento entra aria" in run.text
    for words in ("le condotte si scoprono", "oltre il limite", "in depressione", "non rispetta il limite"):
        assert words in conclusions
    assert "entro il limite" not in conclusions and "solo nominale" not in run.text
