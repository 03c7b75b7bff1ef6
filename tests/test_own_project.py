"""Follows docs/own-project.md as a reader would: saves its files and types its commands."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "own-project.md"
BLOCK = re.compile(r"(?:`([\w.]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)
HYDROCALC = [sys.executable, "-c", "import sys; from hydrocalc.cli import main; sys.exit(main())"]


def follow(folder):
    """The last working folder, and what each command last printed."""
    printed = {}
    for name, language, text in BLOCK.findall(PAGE.read_text(encoding="utf-8")):
        if language != "console":
            (folder / name).write_text(text, encoding="utf-8")
            continue
        for program, *arguments in map(shlex.split, text.splitlines()):
            if program == "cd":
                folder /= arguments[0]
                continue
            assert program == "hydrocalc"
            run = subprocess.run([*HYDROCALC, *arguments], cwd=folder, capture_output=True, check=False)
            assert run.returncode == 0, run.stderr.decode(errors="replace")
            printed[arguments[0]] = run.stdout.decode(errors="replace")
    return folder, printed


def test_the_tutorial_works_as_written(tmp_path):
    folder, printed = follow(tmp_path)
    report = folder / "reports" / "pipeline"
    assert {".pdf", ".docx", ".html", ".xlsx", ".inp"} <= {path.suffix for path in report.iterdir()}
    results = json.loads((report / "results.json").read_text(encoding="utf-8"))
    assert results["values"]["line.length"]["value"] == 2150 + 1320 + 1780
    assert all(check["passed"] for check in results["checks"])
    assert {"main.csv", "title_block.yaml"} <= set(results["provenance"]["inputs"])
    assert "solve_for" in printed["list"]
    assert "[2/2]" in printed["sweep"] and any((folder / "sweeps" / "pipeline").iterdir())
    assert "flow_m3s" in printed["diff"] and "velocity.max" in printed["diff"]
