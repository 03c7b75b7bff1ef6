"""init --for, check, and the two GitHub workflows."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from hydrocalc.cli import main
from hydrocalc.io._own_texts import PLACES, find_own_texts
from hydrocalc.publish import _init
from hydrocalc.publish._jobs import load_job, with_parameters
from tests.notebook_runner import NOTEBOOKS, ROOT
from tests.small_notebook import small_notebook


@pytest.fixture(autouse=True)
def no_signal_handler(monkeypatch):
    monkeypatch.setattr("signal.signal", lambda *handler: None)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_project_has_one_notebook_its_own_tables_and_every_default(tmp_path, monkeypatch, name):
    assert main(["init", str(tmp_path), "--for", name]) == 0
    monkeypatch.chdir(tmp_path)
    (job,) = with_parameters([load_job(name)], [], [])
    assert list((tmp_path / "notebooks").iterdir()) == [job.path]
    assert not any(cell.get("outputs") for cell in job.cells)
    tables = {key: path for key, path in job.files().items() if key != "title_block"}
    assert set(tables.values()) == set(tmp_path.glob("data/*"))
    assert {path.stem for path in (tmp_path / "texts").iterdir()} == set(PLACES)
    assert not find_own_texts(tmp_path, name).paths
    values = tmp_path / "values" / f"{name}.yaml"
    values.write_text(values.read_text(encoding="utf-8").replace("\n# ", "\n"), encoding="utf-8")
    uncommented = {key: value for key, value in job.project_values().items() if key not in tables}
    assert uncommented == {
        key: entry.convert(entry.default) for key, entry in job.declared.items() if key not in tables
    }


def test_a_misspelt_kind_writes_nothing(tmp_path, capsys):
    assert main(["init", str(tmp_path), "--for", "pipline"]) == 2
    assert "did you mean 'pipeline'" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("origin", "requirement"),
    [
        (None, "hydrocalc=="),
        ({"url": "file:///home/a"}, "./vendor/hydrocalc-"),
        (
            {"url": "https://example.org/h.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
            "hydrocalc @ git+https://example.org/h.git@abc",
        ),
    ],
)
def test_the_workflow_installs_this_hydrocalc(monkeypatch, origin, requirement):
    monkeypatch.setattr(
        "importlib.metadata.PathDistribution.read_text", lambda *_: origin and json.dumps(origin)
    )
    assert _init._requirement().splitlines()[-1].startswith(requirement)


def test_both_workflows_fit_githubs_schema(tmp_path):
    main(["init", str(tmp_path), "--for", "pipeline"])
    workflows = {
        tmp_path / ".github/workflows/check.yml": "hydrocalc check",
        ROOT / ".github/workflows/ci.yml": ".ci/run",
    }
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.github-workflows"]
    subprocess.run([*command, *workflows], check=True)
    for path, run in workflows.items():
        (job,) = yaml.safe_load(path.read_bytes())["jobs"].values()
        assert run in [step.get("run") for step in job["steps"]]


@pytest.fixture(scope="module")
def refreshed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mio progetto")
    for name in ("notebooks", "values", "texts"):
        (folder / name).mkdir()
    small_notebook(folder / "notebooks", "## Formula\n$$x$$ {#eq-x}", "object()")
    (folder / "values" / "small.yaml").write_text("flow_m3s: 2,4\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setattr("signal.signal", lambda *handler: None)
        assert main(["check", "--refresh"]) == 0
    return folder


@pytest.fixture
def workbook(refreshed, tmp_path, monkeypatch):
    """A copy, as a clone in another folder."""
    monkeypatch.chdir(shutil.copytree(refreshed, tmp_path / "clone"))


def edit_notebook(change):
    notebook = json.loads(Path("notebooks/small.ipynb").read_bytes())
    change(notebook["cells"])
    Path("notebooks/small.ipynb").write_text(json.dumps(notebook))


def test_a_refreshed_workbook_is_green_also_as_jupyterlab_saves_it(workbook, capsys):
    def as_saved(cells):
        assert [cell["metadata"].get("tags") for cell in cells].count(["injected-parameters"]) == 0
        assert r"\tag{2}" in "".join(cells[4]["source"])
        shown = {"output_type": "display_data", "data": {"text/markdown": "Da values/small.yaml"}}
        cells[3]["outputs"].insert(0, shown | {"metadata": {"hydrocalc": {"interactive": True}}})
        widget = {"application/vnd.jupyter.widget-view+json": {}}
        cells[5]["outputs"] = [{"output_type": "display_data", "data": widget, "metadata": {}}]

    edit_notebook(as_saved)
    assert main(["check"]) == 0
    assert capsys.readouterr().out == (
        "small: up to date (small.ipynb, results.json, small.pdf, small.docx, small.html, small.xlsx)\n"
    )


def test_a_changed_value_is_red_and_says_what_moved(workbook, capsys):
    Path("values/small.yaml").write_text("flow_m3s: 2,7\n")
    assert main(["check"]) == 1
    printed = capsys.readouterr().out
    for expected in (
        "in 1 cell; the first begins `import pathlib",
        "flow_m3s: 2.4 -> 2.7",
        "small.pdf was made from",
    ):
        assert expected in printed
    assert printed.endswith("To refresh: hydrocalc check --refresh small\n")


def test_a_changed_sentence_leaves_only_the_documents_stale(workbook, capsys):
    def reworded(cells):
        cells[2]["source"] = "## Altro titolo"
        for cell in cells:
            cell.get("outputs", []).clear()

    edit_notebook(reworded)
    assert main(["check"]) == 1
    printed = capsys.readouterr().out
    assert (printed.count("was made from"), "results.json" in printed) == (4, False)


def test_there_must_be_a_workbook_with_something_stored(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["check"]) == 2
    small_notebook(tmp_path)
    assert main(["check", "small.ipynb"]) == 1
    assert "nothing is stored yet" in capsys.readouterr().out
