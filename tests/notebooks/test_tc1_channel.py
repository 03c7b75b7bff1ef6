"""The TC1 report: its printed depths, and what it says when the design or the solver fails."""

import pytest

from tests.notebook_runner import run_notebook


def failed(run):
    return {check["id"] for check in run.results["checks"] if not check["passed"]}


def test_the_published_design_passes_with_its_printed_depths():
    run = run_notebook("tc1_channel")
    depths = [
        run.values[f"tc1.{key}.depth"] for key in ("upstream.design", "upstream.aged", "downstream.aged")
    ]
    assert depths == pytest.approx([1.08, 1.16, 1.29], abs=0.005)
    steady = run.values["profile.overflow.pressurised_length"]
    assert run.values["transient.rise.pressurised_length"] == pytest.approx(steady, rel=0.01)
    assert failed(run) == set()
    assert [check.passed for check in run.namespace["preview"](9.5, 1, 2, 80, 319)[1]] == [False, False, True]


def test_too_much_flow_gives_a_report_that_says_so():
    run = run_notebook("tc1_channel", flow_m3s=12, duration_s=1800)
    assert run.values["tc1.upstream.design.depth"] is None
    assert "Le due condotte del TC1 non portano 13,00" in run.text
    assert {"tc1.filling", "tc1.full_flow", "profile.filling"} <= failed(run)


def test_a_nearly_full_pipe_shows_its_second_depth():
    assert "**secondo tirante**" in run_notebook("tc1_channel", flow_m3s=8.3, duration_s=1800).text


def test_shut_gates_take_the_solver_out_of_range_and_the_report_says_so():
    run = run_notebook("tc1_channel", throttled_share=0)
    assert "la condotta si vuota" in run.text
    assert failed(run) == {"transient.gates.balance"}
