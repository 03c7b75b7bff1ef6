"""The TC1 report: its printed depths, and what it says when the design or the solver fails."""

import pytest

from tests.notebook_runner import run_notebook

FINDINGS = [
    "il livello di morbida è superato",
    "il riempimento arriva a",
    "Il superamento non dipende",
    "NON",
]


def failed(run):
    return {check["id"] for check in run.results["checks"] if not check["passed"]}


def test_the_published_design_has_its_printed_depths_and_two_findings():
    run = run_notebook("tc1_channel")
    depths = [
        run.values[f"tc1.{key}.depth"] for key in ("upstream.design", "upstream.aged", "downstream.aged")
    ]
    assert depths == pytest.approx([1.08, 1.16, 1.29], abs=0.005)
    steady = run.values["profile.overflow.pressurised_length"]
    assert run.values["transient.rise.pressurised_length"] == pytest.approx(steady, rel=0.01)
    assert failed(run) == {"culvert.origin_level", "profile.outage_filling"}
    critical = (2.85**2 / 9.81) ** (1 / 3)  # the velocity head is half of it
    assert run.values["culvert.origin_level"] == pytest.approx(321.32 + critical * (1 + 1.5 / 2))
    assert all(words in run.text for words in FINDINGS)
    assert [check.passed for check in run.namespace["preview"](9.5, 1, 2, 80, 319)[1]] == [False, False, True]


def test_a_rounded_inlet_and_a_higher_limit_clear_the_findings():
    run = run_notebook("tc1_channel", culvert_inlet_k=0.15, max_filling=0.9, node_a_level_m=319.7)
    assert failed(run) == set()
    assert not any(words in run.text for words in [*FINDINGS, "un risalto alla", "perciò alzato"])
    assert "il livello di morbida non viene superato" in run.text

    # The pressure lines' reports describe the same tank.
    ours, theirs = run.namespace["node_a"], run.namespace["case"].inputs("network/inputs", "stated").nodo_a
    assert theirs.weir_length_m == 2 * run.namespace["weir_length_m"]
    assert (theirs.crest_m, theirs.overflow_m) == (ours.crest_m, ours.overflow_m)


def test_too_much_flow_gives_a_report_that_says_so():
    run = run_notebook("tc1_channel", flow_m3s=12, duration_s=1800)
    assert run.values["tc1.upstream.design.depth"] is None
    assert "Le due condotte del TC1 non portano 13,00" in run.text
    assert "Le due condotte del TC1 portano" not in run.text
    assert "lo sbocco libero, che **non è garantito**" in run.text
    assert {"tc1.filling", "tc1.full_flow", "profile.filling"} <= failed(run)


def test_a_nearly_full_pipe_shows_its_second_depth():
    assert "**secondo tirante**" in run_notebook("tc1_channel", flow_m3s=8.3, duration_s=1800).text


def test_shut_gates_take_the_solver_out_of_range_and_the_report_says_so():
    run = run_notebook("tc1_channel", throttled_share=0)
    assert "la condotta si vuota" in run.text
    assert "Il moto vario non è stato determinato" in run.text
    assert "transient.gates.balance" in failed(run)
