"""The form without a browser, and the one set of values that it shares with papermill and a build."""

import json
import subprocess
import sys

import pytest

from hydrocalc.report._form import Form
from tests.notebook_runner import NOTEBOOKS, ROOT, default_run, parameters_of
from tests.small_notebook import hydrocalc, small_notebook


@pytest.fixture
def form_of(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda name: Form(
        name, ROOT / f"notebooks/{name}.ipynb", parameters_of(name), tmp_path / f"values/{name}.yaml"
    )


def caption(form, name):
    return form.fields[name].row.children[0].value


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_form_opens_on_the_reports_own_verdicts_and_its_main_figure(form_of, name):
    form = form_of(name)
    assert form.figure.value.count("<svg") == 1, form.verdicts.value
    assert form.verdicts.value.count(">Verifica ") == len(default_run(name).verdicts)


def test_an_empty_field_shows_the_examples_value_only_for_the_example(form_of):
    form = form_of("pipeline")
    assert form.fields["flow_m3s"].control.placeholder == "0,22"
    form.fields["reaches"].control.value = "data/example/rising_main.csv"
    assert form.fields["flow_m3s"].control.placeholder == "non assegnato"


def test_a_value_turns_a_verdict_and_is_saved_and_loaded(form_of):
    form = form_of("pipeline")
    assert "NON soddisfatta" not in form.verdicts.value and "predefinito" in caption(form, "max_velocity_ms")
    form.fields["max_velocity_ms"].control.value = "0,9"
    assert "NON soddisfatta.</b> Velocità massima" in form.verdicts.value
    assert "non salvato" in caption(form, "max_velocity_ms")
    assert form.save()
    reopened = form_of("pipeline")
    assert reopened.fields["max_velocity_ms"].value == 0.9 and "progetto" in caption(
        reopened, "max_velocity_ms"
    )


@pytest.mark.parametrize(
    ("name", "typed"), [("flow_m3s", "tanta"), ("flow_m3s", "220"), ("reaches", "<b>.csv")]
)
def test_a_bad_value_leaves_no_old_verdict_and_is_not_saved(form_of, tmp_path, name, typed):
    form = form_of("pipeline")
    form.fields[name].control.value = typed
    assert "Calcolo non eseguibile" in form.verdicts.value and "non valido" in caption(form, name)
    assert "soddisfatt" not in form.verdicts.value and "<b>.csv" not in form.verdicts.value
    assert not form.figure.value and not form.save() and not (tmp_path / "values").exists()


def test_papermill_and_a_build_read_the_projects_values_and_a_given_one_wins(tmp_path):
    small_notebook(tmp_path)
    (tmp_path / "values").mkdir()
    (tmp_path / "values/small.yaml").write_text("flow_m3s: 4,5\nnode: B\n")
    assert hydrocalc(tmp_path, "build", "small.ipynb", "--format", "json", "-p", "node", "C").returncode == 0
    built = json.loads((tmp_path / "reports/small/results.json").read_text(encoding="utf-8"))["parameters"]
    assert (built["flow_m3s"], built["node"]) == (4.5, "C")
    papermill = ["papermill", "small.ipynb", "out.ipynb", "-k", "python3", "-l", "python", "-p", "node", "C"]
    subprocess.run([sys.executable, "-m", *papermill], cwd=tmp_path, check=True, capture_output=True)
    assert "Velocità in C: 1,50" in (tmp_path / "out.ipynb").read_text(encoding="utf-8")
