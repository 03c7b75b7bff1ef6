"""Follows docs/own-project.md as a reader would: saves its files and types its commands."""

import json
import re
import shlex
from pathlib import Path

from hydrocalc.cli import main

PAGE = Path(__file__).parents[1] / "docs" / "own-project.md"
BLOCK = re.compile(r"(?:`([\w.]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)


def follow(folder, monkeypatch, capsys, page=PAGE):
    """The last working folder, and what each command last printed."""
    printed = {}
    for name, language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language != "console":
            (folder / name).write_text(text, encoding="utf-8")
            continue
        for program, *arguments in map(shlex.split, text.splitlines()):
            if program == "cd":
                folder /= arguments[0]
                continue
            assert program == "hydrocalc"
            monkeypatch.chdir(folder)
            status = main(arguments)  # in this process, so that the imports are paid once
            printed[arguments[0]], complaint = capsys.readouterr()
            assert not status, complaint
    return folder, printed


def test_the_tutorial_works_as_written(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("signal.signal", lambda *handler: None)
    folder, printed = follow(tmp_path, monkeypatch, capsys)
    report = folder / "reports" / "pipeline"
    assert {".pdf", ".docx", ".html", ".xlsx", ".inp"} <= {path.suffix for path in report.iterdir()}
    results = json.loads((report / "results.json").read_text(encoding="utf-8"))
    assert results["values"]["line.length"]["value"] == 2150 + 1320 + 1780
    assert all(check["passed"] for check in results["checks"])
    assert {"main.csv", "title_block.yaml"} <= set(results["provenance"]["inputs"])
    assert "solve_for" in printed["list"]
    assert "[2/2]" in printed["sweep"] and any((folder / "sweeps" / "pipeline").iterdir())
    assert "flow_m3s" in printed["diff"] and "velocity.max" in printed["diff"]


def test_the_page_on_a_channel_works_as_written(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("signal.signal", lambda *handler: None)
    folder, printed = follow(tmp_path, monkeypatch, capsys, PAGE.with_name("own-channel.md"))
    values = json.loads((folder / "reports/channel/results.json").read_text(encoding="utf-8"))["values"]
    assert values["other.2.flow"]["value"] == 1
    assert values["culvert.1.headwater"]["value"] > 82
    assert " 0 not met" in printed["build"]
