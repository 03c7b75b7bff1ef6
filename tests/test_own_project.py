"""Follows docs/own-project.md as a reader would: saves its files and types its commands."""

import json
import re
import shlex
from pathlib import Path

import yaml
from PIL import Image
from pypdf import PdfReader

from hydrocalc.cli import main

PAGE = Path(__file__).parents[1] / "docs" / "own-project.md"
BLOCK = re.compile(r"(?:`([\w./]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)


def follow(folder, monkeypatch, capsys):
    """The last working folder, and what each command printed. A YAML block with no name edits the values."""
    printed = {}
    for name, language, text in BLOCK.findall(PAGE.read_text(encoding="utf-8")):
        if language == "yaml" and not name:
            name = "values/pipeline.yaml"
            text = yaml.dump(yaml.safe_load((folder / name).read_text("utf-8")) | yaml.safe_load(text))
        if language == "markdown":
            Image.new("RGB", (640, 480), "green").save(folder / "texts/presa.jpg")
        if language != "console":
            (folder / name).write_text(text, encoding="utf-8")
            continue
        for line in text.splitlines():
            program, *arguments = shlex.split(line, comments=True)
            if program == "cd":
                folder /= arguments[0]
                continue
            assert program == "hydrocalc"
            monkeypatch.chdir(folder)
            status = main(arguments)  # in this process, so that the imports are paid once
            printed[line] = "".join(capsys.readouterr())
            assert (status or 0) == line.endswith("# fails"), printed[line]
    return folder, printed


def test_the_tutorial_works_as_written(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("signal.signal", lambda *handler: None)
    folder, printed = follow(tmp_path, monkeypatch, capsys)
    report = folder / "reports" / "pipeline"
    assert {".pdf", ".docx", ".html", ".xlsx", ".inp"} <= {path.suffix for path in report.iterdir()}
    results = json.loads((report / "results.json").read_text(encoding="utf-8"))
    assert results["values"]["line.length"]["value"] == 3200
    assert "1 to confirm, 0 not met" in printed["hydrocalc build pipeline"]
    assert {check["verdict"] for check in results["checks"]} == {"passed"}

    pages = PdfReader(report / "pipeline.pdf").pages
    loss = f"{results['values']['line.head_loss']['value']:.2f}".replace(".", ",")
    assert f"di progetto perde {loss} m" in " ".join(" ".join(page.extract_text() for page in pages).split())
    assert [image.image.size for page in pages for image in page.images] == [(640, 480)]

    stale = printed["hydrocalc check  # fails"]
    assert "flow_m3s" in stale and "pipeline.pdf" in stale and "--refresh" in stale
    assert "line.head" in next(text for line, text in printed.items() if " diff " in line)
    assert any((folder / "sweeps" / "pipeline").iterdir())
    sized = PdfReader(folder / "larger/pipeline/pipeline.pdf").pages[1].extract_text()
    assert "PE100 DE 225 PN 16" in sized
