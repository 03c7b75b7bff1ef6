"""The manual's links lead somewhere, and its examples that are not doctests run."""

import re
from pathlib import Path

import pytest

from hydrocalc.io._title_block import read_title_block
from tests.small_notebook import hydrocalc, write_notebook

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page, language):
    return re.findall(
        rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_example_notebook_builds_with_the_example_title_block(tmp_path):
    write_notebook(tmp_path / "my.ipynb", *examples("notebooks.md", "python"))
    title_block = tmp_path / "title_block.yaml"
    title_block.write_text(examples("commands.md", "yaml")[0].replace("logo.png", '""'), encoding="utf-8")
    assert read_title_block(title_block).date == "2026-12-20"
    run = hydrocalc(tmp_path, "build", "my.ipynb", "--format", "html", "--strict")
    assert run.returncode == 0, run.stderr
    assert "1,53" in (tmp_path / "reports/my/my.html").read_text(encoding="utf-8")  # 0.3 m³/s in DN 500
