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


def test_failures_are_told():
    run = run_notebook(
        "tr2_tr4_transients", flow_concession_m3s=9, closure_time_s=10, slow_stage_opening_deg=5
    )
    assert run.values["hammer.final.two_speed.time"] is None
    assert run.values["hammer.final.frictionless"] > 10 * run.values["hammer.final.allowed"]
    assert "La manovra è brusca" in run.text and "oltre il limite" in run.text
