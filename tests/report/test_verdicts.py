"""The third verdict, recorded values and warnings."""

import pytest

from hydrocalc import InputError
from tests.notebook_runner import run_sources

ASSUMED = """from hydrocalc import SolverError
area = report.assume("area", 1.0, 0.25, 2.0, "Non rilevata.")
limit = report.assume("max_velocity_ms", 2.0, 1.5, 3.0, "Uso corrente.")
law = report.assume("closure_law", "flow", "flow", "area", "Valvola non scelta.")
def refuses(area):
    raise SolverError("no solution")
report.check("premise.failed", "Sovrappressione", 9, at_most=1)
report.check("premise.unsure", "Livello", 0, at_most=1, to_confirm="Manca il rilievo.")"""


def check(arguments, **parameters):
    return run_sources(ASSUMED, f'report.check("c", "Velocità", {arguments})', **parameters).results[
        "checks"
    ][-1]


@pytest.mark.parametrize(
    ("arguments", "passed", "verdict", "reason"),
    [
        ('0.4, at_most=2, varies_with={"area": lambda a: 0.4 / a}', True, "passed", ""),
        (
            '1, at_most=2, varies_with={"area": lambda a: 1 / a}',
            True,
            "to_confirm",
            "sotto 0,50\xa0m² la verifica non è",
        ),
        (
            '3, at_most=2, varies_with={"area": lambda a: 3 / a}',
            False,
            "to_confirm",
            "oltre 1,50\xa0m² la verifica è",
        ),
        ('5, at_most=2, varies_with={"area": lambda a: 5 / a}', False, "failed", ""),
        ('1, at_most=2, varies_with={"area": lambda a: (1, 2 * a)}', True, "to_confirm", "sotto 0,50"),
        ('1, at_most=2, varies_with={"area": refuses}', True, "to_confirm", "non è calcolabile"),
        (
            '1, at_most=2, varies_with={"closure_law": lambda law: 3}',
            True,
            "to_confirm",
            "con «luce lineare»",
        ),
        ('1.4, at_most=limit, own_limit="max_velocity_ms"', True, "passed", ""),
        ('1.8, at_most=limit, own_limit="max_velocity_ms"', True, "to_confirm", "assunto e non prescritto"),
        ('2.5, at_most=limit, own_limit="max_velocity_ms"', False, "to_confirm", "da 1,5\xa0m/s a 3\xa0m/s"),
        ('3.1, at_most=limit, own_limit="max_velocity_ms"', False, "failed", ""),
        ("1.9, at_most=2, method_error=0.2", True, "to_confirm", "±0,20"),
        ("1.7, at_most=2, method_error=0.2", True, "passed", ""),
        ("1, at_most=2, other_basis=3", True, "to_confirm", "base di calcolo"),
        ('1, at_most=2, presupposes=["premise.failed"]', True, "to_confirm", "«Sovrappressione»"),
        ('1, at_most=2, presupposes=["premise.unsure"]', True, "to_confirm", "«Livello»"),
        ('3, at_most=2, presupposes=["premise.unsure"]', False, "failed", ""),
    ],
)
def test_a_verdict_is_no_surer_than_its_data(arguments, passed, verdict, reason):
    found = check(arguments)
    assert (found["passed"], found["verdict"]) == (passed, verdict)
    assert reason in found.get("to_confirm", "")


def test_a_confirmed_assumption_settles_the_verdict():
    assert (
        check('1, at_most=2, varies_with={"area": lambda a: 1 / a}', confirmed="area")["verdict"] == "passed"
    )


def test_a_misspelt_assumption_is_not_passed_over():
    with pytest.raises(InputError, match="unknown assumption 'aera'"):
        check('1, at_most=2, varies_with={"aera": abs}')
    (warning,) = run_sources(ASSUMED, confirmed="area, aera").results["warnings"]
    assert warning["text"].endswith(": aera.")


def test_recorded_values_are_si_but_for_power_and_energy():
    source = (
        'report.record("plant", {"diameter": 0.5, "power": 7.5e5, "name": "A", "level": None}, energy=3.6e9)'
    )
    assert run_sources(source).results["values"] == {
        "plant.diameter": {"value": 0.5, "unit": "m"},
        "plant.power": {"value": pytest.approx(750), "unit": "kW"},
        "plant.level": {"value": None, "unit": "m"},
        "plant.energy": {"value": pytest.approx(1), "unit": "MWh"},
    }


def test_a_doubt_reaches_the_notebook_and_the_results_once_and_a_trial_run_raises_none():
    source = """from hydrocalc.doubts import warn
def doubt(level):
    warn("low", "{level} m at {node}", "Quota di {level} m in {node}.", level=level, node="<A>")
    return level
doubt(1.25), doubt(1.25)
report.check("c", "", 1, at_most=9, varies_with={"area": doubt})"""
    run = run_sources(ASSUMED, source)
    assert run.results["warnings"] == [
        {"code": "low", "message": "1.25 m at <A>", "text": "Quota di 1,25 m in <A>."}
    ]
    assert run.text.count("Avvertenza. Quota di 1,25 m in <A>.") == 1
