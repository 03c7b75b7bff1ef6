"""Every row of the verification dossier holds."""

import sys
from functools import cache

import pytest

from hydrocalc import InputError
from hydrocalc.report.evidence import evidence_rows
from hydrocalc.verification import Evidence, collect, topics
from tests.notebook_runner import run_notebook

rows_of = cache(collect)


@pytest.mark.parametrize("topic", topics())
def test_every_row_is_within_its_tolerance(topic):
    rows = rows_of(topic)
    assert rows
    assert len({row.key for row in rows}) == len(rows)
    assert [row for row in rows if not row.passed and not row.missing] == []
    if missing := sorted({row.missing for row in rows if row.missing}):
        pytest.skip(f"some rows need {', '.join(missing)}")


def test_a_row_fails_beyond_its_tolerance_or_without_a_figure():
    assert Evidence("k", "", "", 1.0, 1.05, 0.1).passed
    assert not Evidence("k", "", "", 1.0, 0.8, 0.1).passed
    assert not Evidence("k", "", "", 1.0, float("nan"), 0.1).passed
    assert not Evidence.not_run("k", "", "fluids").passed


def test_an_unknown_topic_is_refused():
    with pytest.raises(InputError, match="unknown topic"):
        collect("nothing")


def test_the_dossier_prints_every_row_of_every_topic():
    run = run_notebook("verification")
    printed = [row.key for _, rows in run.namespace["dossier"].values() for row in rows]
    assert sorted(printed) == sorted(row.key for topic in topics() for row in rows_of(topic))


def test_without_the_peers_the_dossier_names_what_was_not_run(monkeypatch):
    for peer in ("fluids", "mpmath", "epanet_plus"):
        monkeypatch.setitem(sys.modules, peer, None)
    text = run_notebook("verification").text
    assert "Il fascicolo è incompleto" in text
    assert "non eseguita" in text
    for package in ("fluids", "mpmath", "epanet-plus"):
        assert f"manca il pacchetto {package}" in text


@pytest.mark.parametrize("tolerance", [1e-12, 1e-6, 0.1])
def test_round_off_does_not_reach_the_page(tolerance):
    here, there = (evidence_rows([Evidence("k", "", "", 2.5, 2.5 + x, tolerance)]) for x in (1e-15, -3e-13))
    assert here == there
    assert here[0]["error"].startswith("<")


def test_a_small_error_beyond_the_tolerance_is_not_printed_as_a_bound():
    (cells,) = evidence_rows([Evidence("k", "", "", 2.5, 2.5 + 1e-9, 1e-12)])
    assert cells["error"].value == pytest.approx(1e-9)
    assert cells["verdict"].startswith("NON")


def test_with_stricter_tolerances_the_dossier_counts_and_names_what_fails():
    run = run_notebook("verification", tolerance_factor=0.01)
    failed = sum(row.error > 0.01 * row.tolerance for topic in topics() for row in rows_of(topic))
    assert failed > 0
    assert sum(run.values.values()) == failed
    assert f"oltre: {failed}." in run.text
    assert "moltiplicate per 0,01" in run.text
    assert "verifiche sono soddisfatte" not in run.text.partition("## Conclusioni")[2]
