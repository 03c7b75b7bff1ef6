"""The pinned versions, and the package installed away from its checkout."""

import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
OTHER_KINDS = ("pumping_station", "channel", "hydropower", "network")
UV = Path(sys.executable).with_name("uv")


def test_every_dependency_is_pinned_within_its_range():
    pins = [
        Requirement(line) for line in (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    ]
    extras = [
        line for name, lines in PROJECT["optional-dependencies"].items() if name != "bench" for line in lines
    ]
    for wanted in map(Requirement, [*PROJECT["dependencies"], *extras]):
        versions = [
            str(pin.specifier).removeprefix("==")
            for pin in pins
            if pin.name == canonicalize_name(wanted.name)
        ]
        assert wanted.name == "hydrocalc" or (
            versions and all(version in wanted.specifier for version in versions)
        ), wanted


def test_the_conda_environment_is_in_step():
    python, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    assert python.startswith(f"python{PROJECT['requires-python']}")
    assert pip == {"pip": ["--requirement requirements.txt", "--editable ."]}


@pytest.mark.wheel
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_a_clean_install_builds_in_another_folder(tmp_path, source):
    folder = tmp_path / "Relazioni di Città più alta"
    folder.mkdir()

    def run(*command, cwd=folder):
        done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)
        assert done.returncode == 0, done.stderr
        return done

    if source == "wheel":
        run(UV, "build", "--wheel", "--out-dir", tmp_path, ROOT)
    package = next(tmp_path.glob("*.whl"), f"hydrocalc @ git+{ROOT.as_uri()}")
    run(UV, "venv", "--python", sys.executable, "ambiente")
    run(UV, "pip", "install", "--python", "ambiente", "--constraint", ROOT / "requirements.txt", package)
    hydrocalc = folder / "ambiente" / Path(sys.executable).parent.name / "hydrocalc"
    if source == "git":
        run(hydrocalc, "init", "mio progetto", "--for", "pipeline")
        folder /= "mio progetto"
        run(hydrocalc, "check", "--refresh", cwd=folder)
        assert "up to date (pipeline.ipynb" in run(hydrocalc, "check", cwd=folder).stdout
    else:
        run(hydrocalc, "build", "pipeline", "-p", "language", "en")
        assert "Check met." in (folder / "reports/pipeline/pipeline.html").read_text(encoding="utf-8")
    run(hydrocalc, "build", *OTHER_KINDS, "--format", "pdf", cwd=folder)
    assert all((folder / "reports" / name / f"{name}.pdf").is_file() for name in OTHER_KINDS)
    report = folder / "reports" / "pipeline"
    assert {path.suffix for path in report.iterdir()} >= {
        ".pdf",
        ".docx",
        ".html",
        ".xlsx",
        ".json",
        ".ipynb",
    }
    inputs = json.loads((report / "results.json").read_text(encoding="utf-8"))["provenance"]["inputs"]
    assert any(name.startswith("data/") for name in inputs)
