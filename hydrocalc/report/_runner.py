"""A notebook's cells run in this process, with no kernel: the fast path of the form and of sweeps."""

import ast
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from types import CodeType
from typing import Any

from hydrocalc import doubts
from hydrocalc._language import Edition, current, using
from hydrocalc._language.code import Translator
from hydrocalc.io._notebook import TEXT_MAGIC, Cell, cell_source, cell_tags
from hydrocalc.report import _output
from hydrocalc.report._report import report_in
from hydrocalc.report._session import INJECTED, shell


@lru_cache(maxsize=512)
def _compiled(source: str, edition: Edition) -> CodeType:
    tree = ast.parse(shell().transform_cell(source) if shell() else source)
    return compile(tree if edition.language == "it" else Translator().visit(tree), "<cell>", "exec")


class Run:
    """One run in a namespace of its own."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        self.namespace: dict[str, Any] = {"__name__": "__main__", "In": []}
        self.outputs: list[_output.Output] = []
        self._injected = INJECTED + "".join(f"{name} = {value!r}\n" for name, value in parameters.items())

    def steps(self, cells: Iterable[Cell]) -> Iterator[Cell]:
        """Run each code cell, and yield it when it is done. Nothing is displayed."""
        with doubts.collected(), _output.captured() as self.outputs:
            for cell in cells:
                if "parameters" in cell_tags(cell):
                    with using(Edition()):  # values are never translated
                        self._execute(cell_source(cell))
                        self._execute(self._injected)
                elif cell["cell_type"] == "code":
                    self._execute(cell_source(cell))
                yield cell

    def _execute(self, source: str) -> None:
        self.namespace["In"].append(source)
        if source.lstrip().startswith(TEXT_MAGIC):
            report_in(self.namespace).write(source.lstrip().partition("\n")[2])
        else:
            exec(_compiled(source, current()), self.namespace)
