"""The numbers of tables, figures and equations on screen, which are those of the documents."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from hydrocalc.io._markdown import count_figures
from hydrocalc.io._notebook import Cell, cell_source, cell_tags
from hydrocalc.report._output import BLOCK_KEY

# `$$ ... $$ {#eq-loss}`, or `$$ ... \tag{3} $$ <!-- {#eq-loss} -->`, which JupyterLab shows with its number.
NUMBERED_FORMULA = re.compile(
    r"\$\$(?P<tex>(?:(?!\$\$)[\s\S])+)\$\$\s*(?P<hidden><!--\s*)?\{#(?P<id>[\w.:-]+)\}(?(hidden)\s*-->)"
)
WRITTEN_NUMBER = re.compile(r"\\tag\*?\s*\{(?P<number>[^{}]*)\}")  # anywhere in `tex`


def with_numbers(text: str, number_of: Callable[[str], int], typeset: Callable[[str], str] = str) -> str:
    r"""Each formula that asks for a number, in the form in which JupyterLab shows that number.

    >>> print(with_numbers("$$Q = A v$$ {#eq-flow}", lambda id: 3))
    $$Q = A v \tag{3}$$ <!-- {#eq-flow} -->
    """

    def numbered(found: re.Match[str]) -> str:
        tex = typeset(WRITTEN_NUMBER.sub("", found["tex"]).strip())
        return rf"$${tex} \tag{{{number_of(found['id'])}}}$$ <!-- {{#{found['id']}}} -->"

    return NUMBERED_FORMULA.sub(numbered, text)


def renumber_markdown(cells: Sequence[dict[str, Any]]) -> None:
    """Write into the Markdown cells of an executed notebook the numbers that the documents give their formulas."""
    numbers = count(1)
    for cell in cells:
        if "no-report" in cell_tags(cell):
            continue
        if cell["cell_type"] == "markdown":
            cell["source"] = with_numbers(cell_source(cell), lambda id: next(numbers))
        for output in cell.get("outputs", ()):
            block = output.get("metadata", {}).get(BLOCK_KEY, {})
            if block.get("kind") == "equation" and block["id"]:
                next(numbers)
            else:
                with_numbers(
                    "".join(output.get("data", {}).get("text/markdown", "")), lambda id: next(numbers)
                )


class Numbers:
    """Numbers each table, figure and equation as it is shown. A cell that is run again keeps its numbers."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._given: dict[str, dict[str, int]] = defaultdict(dict)
        # The kernel never sees a Markdown cell, so those above each code cell are counted from the file.
        self._above: dict[str, Counter[str]] = {}
        self._latest: Counter[str] = Counter()
        written: Counter[str] = Counter()
        for cell in cells:
            source = cell_source(cell)
            if cell["cell_type"] == "code":
                self._above.setdefault(source.strip(), written.copy())
            elif cell["cell_type"] == "markdown" and "no-report" not in cell_tags(cell):
                written.update(equation=len(NUMBERED_FORMULA.findall(source)), figure=count_figures(source))

    def number(self, kind: str, id: str, running_cell: str) -> int:
        self._latest = self._above.get(running_cell.strip(), self._latest)
        given = self._given[kind]
        return given.setdefault(id, len(given) + self._latest[kind] + 1)
