"""One run of Typst, in a process of its own: it keeps about 100 MB from each report until its process ends.

The arguments are the source, a folder of fonts, and the date of a PDF or nothing for PNG pages.
The output goes beside the source, as out.pdf or out-N.png.
"""

import json
import sys
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import typst

_LARGEST_GAP = 0.16  # of the height of the text
_MOST_FLOATS = 12
_LEAST_LAST_PAGE = 0.35
_PICTURE_PPI = 170


def _choose(choices: Path, floating: list[str], ending: Sequence[str] = ()) -> None:
    choices.write_text(json.dumps({"floating": floating, "ending": ending}), encoding="utf-8")


def _float_figures(compiler: Any, choices: Path) -> list[str]:
    """Let the text fill the gap that a figure leaves when it moves to the next page.

    Each choice shifts the later pages, so they are made one at a time, from the first.
    """
    floating: list[str] = []
    decided = 0
    _choose(choices, floating)
    for _ in range(_MOST_FLOATS):
        figures = json.loads(compiler.query("<figure>", field="value"))
        gaps = (
            index for index, figure in enumerate(figures) if index >= decided and figure["gap"] > _LARGEST_GAP
        )
        if (first := next(gaps, None)) is None:
            break
        floating.append(figures[first]["anchor"])
        decided = first + 1
        _choose(choices, floating)
    return floating


def _fill_last_page(compiler: Any, choices: Path, floating: list[str]) -> None:
    """Leave no scrap alone on the last page: set the last chapter's tables closer, or start it on a new page."""
    for ending in (["tight"], ["new-page"], ["tight", "new-page"], []):
        ends = json.loads(compiler.query("<end>", field="value"))
        if all(end["filled"] >= _LEAST_LAST_PAGE or end["opens-chapter"] for end in ends):
            return
        _choose(choices, floating, ending)


def _typeset(source: Path, font_folder: str, date: str) -> None:
    fonts = typst.Fonts(include_system_fonts=False, font_paths=[Path(font_folder), source.parent])
    compiler: Any = typst.Compiler(source, font_paths=fonts, ignore_system_fonts=True)
    if date:
        choices = source.with_name("choices.json")
        _fill_last_page(compiler, choices, _float_figures(compiler, choices))
        moment = datetime.fromisoformat(date).replace(tzinfo=UTC)
        pdf = compiler.compile(format="pdf", pdf_standards=["a-2b"], timestamp=moment, pdf_tags=False)
        source.with_name("out.pdf").write_bytes(pdf)
    else:
        pages = compiler.compile(format="png", ppi=_PICTURE_PPI)
        for index, page in enumerate(pages if isinstance(pages, list) else [pages]):
            source.with_name(f"out-{index}.png").write_bytes(page)


if __name__ == "__main__":
    try:
        _typeset(Path(sys.argv[1]), *sys.argv[2:])
    except (RuntimeError, OSError) as error:  # compiling raises TypstError, a query its base class
        sys.exit(str(error))
