"""The manual's links lead somewhere, and its examples that are not doctests run."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from hydrocalc import InputError
from hydrocalc.cli import main
from hydrocalc.io._scenarios import read_scenarios
from hydrocalc.io._title_block import read_title_block
from hydrocalc.io.case import Case
from hydrocalc.io.reaches import read_reaches
from hydrocalc.io.yaml_files import read_yaml
from hydrocalc.publish import _sweep
from tests.small_notebook import hydrocalc, write_notebook

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page, language):
    return re.findall(
        rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL
    )


def commands(page, program):
    """The arguments of each call of `program` in the page's shell examples."""
    lines = "".join(examples(page, "sh")).splitlines()
    found = [shlex.split(line)[1:] for line in lines if line.startswith(f"{program} ")]
    assert found
    return found


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", prose):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


@pytest.mark.parametrize("page", ["../README.md", "commands.md", "epanet.md"])
def test_the_example_commands_run(page, tmp_path, monkeypatch, capsys):
    """To be quick, a build writes no documents and a sweep runs only its first case."""
    (tmp_path / "reports/tc1_channel").mkdir(parents=True)
    shutil.copy(ROOT / "reports/tc1_channel/results.json", tmp_path / "reports/tc1_channel")
    shutil.copy(ROOT / "data/example/network.inp", tmp_path / "my_town.inp")
    pd.DataFrame({"closure_time_s": [60, 90]}).to_excel(tmp_path / "varianti.xlsx", index=False)
    every_set = _sweep.parameter_sets
    monkeypatch.setattr(_sweep, "parameter_sets", lambda *arguments: every_set(*arguments)[:1])
    monkeypatch.setattr("signal.signal", lambda *handler: None)
    monkeypatch.chdir(tmp_path)
    for arguments in commands(page, "hydrocalc"):
        status = main(arguments + ["--format", "json"] * (arguments[0] == "build"))
        assert (status, capsys.readouterr().err) == (0, "")


def test_plain_papermill_runs_a_notebook(tmp_path):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    (arguments,) = commands("commands.md", "papermill")
    subprocess.run([sys.executable, "-m", "papermill", *arguments], cwd=tmp_path, check=True)
    assert "convoglia 5,00" in (tmp_path / "out.ipynb").read_text(encoding="utf-8")


def test_the_example_inputs_and_scenarios_are_read(tmp_path):
    for name, text in zip(("inputs", "scenarios"), examples("case-data.md", "yaml"), strict=True):
        (tmp_path / f"{name}.yaml").write_text(text, encoding="utf-8")
    tanks = [Case(tmp_path).inputs("inputs", basis).tank for basis in ("stated", "reconciled")]
    assert [(tank.area_m2, tank.crest_m) for tank in tanks] == [(50, 308.0), (50, 308.2)]
    links = {"left_stretch1": ["pipe"], "cross_valve": ["valve"]}
    outage = read_scenarios(read_yaml(tmp_path / "scenarios.yaml"), links)["outage"]
    assert (outage.roughness, outage.is_open) == ("aged", {"pipe": False, "valve": True})


def test_an_ambiguous_number_is_refused_in_the_words_shown(tmp_path):
    table = tmp_path / "main.csv"
    table.write_text("from;to;length_m;diameter_mm;roughness_mm\nA;B;1.200;500;1\n", encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        read_reaches(table)
    assert [f"{refusal.value}\n"] == examples("data-formats.md", "text")


def test_the_example_notebook_builds_with_the_example_title_block(tmp_path):
    write_notebook(tmp_path / "my.ipynb", *examples("notebooks.md", "python"))
    title_block = tmp_path / "title_block.yaml"
    title_block.write_text(examples("commands.md", "yaml")[0].replace("logo.png", '""'), encoding="utf-8")
    assert read_title_block(title_block).date == "2026-12-20"
    run = hydrocalc(tmp_path, "build", "my.ipynb", "--format", "html", "--strict")
    assert run.returncode == 0, run.stderr
    page = (tmp_path / "reports/my/my.html").read_text(encoding="utf-8")
    assert "1,59" in page  # 0.3 m³/s in a bore of 490 mm
    assert "oltre 31,5" in page  # 2 m/s in a bore of 437 mm
