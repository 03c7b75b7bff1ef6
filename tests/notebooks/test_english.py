"""One notebook and one calculation for both languages."""

import re
from functools import cache

import pytest

from hydrocalc._language import Edition, using
from hydrocalc._language.prose import translated
from hydrocalc.report._form import Form
from hydrocalc.report._references import _entries
from tests.notebook_runner import NOTEBOOKS, ROOT, default_run, parameters_of, run_notebook

every_notebook = pytest.mark.parametrize("name", NOTEBOOKS)
ITALIAN = re.compile(
    r"\b(il|lo|gli|del|della|delle|dei|nel|nella|con|che|non|è|sono|una|alla|dal|sul|e|portata|livello|quota|tronco|"
    r"valvola|pressione|verifica|tubi|monte|valle|massim[oa]|minim[oa]|s\.l\.m|\w+zion[ei]|\w+ità)\b(?![-.]\w)"
)
DECIMAL_COMMA = re.compile(r"\d,\d")
NAMES_IN_THE_EXAMPLES = ("Rete di distribuzione di Borgo Alto", "Frazione", "Stazione", "Università")


@cache
def english(name):
    return run_notebook(name, language="en")


def outcomes(results):
    fields = ("id", "passed", "verdict", "value", "limit")
    checks = [[check[field] for field in fields] for check in results["checks"]]
    return (
        results["values"],
        checks,
        results.get("comparison"),
        [each["message"] for each in results["warnings"]],
    )


@every_notebook
def test_values_and_verdicts_are_those_of_the_italian_edition(name):
    assert outcomes(english(name).results) == outcomes(default_run(name).results)


@every_notebook
def test_no_italian_and_no_decimal_comma_is_left(name):
    run = english(name)
    drawn = [data["image/svg+xml"] for data, _ in run.outputs if "image/svg+xml" in data]
    tables = [
        " | ".join([*block["labels"], *(cell for row in block["cells"] for cell in row)])
        for block in run.blocks("table")
    ]
    text = "\n".join([run.text, *drawn, *tables])
    for kept in (*_entries().values(), *NAMES_IN_THE_EXAMPLES):  # titles and names stay as written
        text = text.replace(kept, "")
    words = re.sub(r"\$\$?.*?\$\$?|\(#.*?\)|`.*?`|\*[^*\n]+\*", "", text, flags=re.DOTALL)
    found = [match for pattern in (ITALIAN, DECIMAL_COMMA) for match in pattern.finditer(words)]
    assert [words[max(0, match.start() - 30) : match.end() + 20] for match in found] == []


def test_a_sentence_that_the_user_added_stays_as_written():
    text = "## Premessa\n\nLa posa è in\ntrincea. La pressione è in [aumento](#Premessa).\n\n## Conclusioni"
    with using(Edition("en", ("pipeline",))):
        assert translated(text) == (
            "## Introduction\n\nLa posa è in\ntrincea. La pressione è in [aumento](#Introduction).\n\n## Conclusions"
        )


def test_the_form_follows_the_language(tmp_path):
    form = Form(
        "pipeline", ROOT / "notebooks/pipeline.ipynb", parameters_of("pipeline"), tmp_path / "pipeline.yaml"
    )
    form.fields["min_velocity_ms"].control.value = "0,25"
    form.fields["language"].control.value = "en"
    assert form.fields["min_velocity_ms"].control.value == "0.25"
    assert form.fields["flow_m3s"].label == "Flow"
    assert "Check met." in form.verdicts.value and "soddisfatt" not in form.verdicts.value


def test_a_name_in_an_example_does_not_translate_a_heading():
    """A reach of the channel's example is called Vasca too, and is a basin."""
    assert "Basin" in english("channel").text and "Basin" not in english("pumping_station").text


def test_a_date_in_the_text_follows_the_language():
    assert "from 1 Jan 2018 to 31 Dec 2022" in " ".join(english("hydropower").text.split())
