"""The outputs that a notebook's own file stores."""

import copy
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from hydrocalc.errors import BuildError
from hydrocalc.io._notebook import cell_source, cell_tags
from hydrocalc.io._text import write_whole
from hydrocalc.publish._jobs import Job
from hydrocalc.report._numbering import renumber_markdown


def _read(path: Path) -> dict[str, Any]:
    return json.loads(path.read_text(encoding="utf-8-sig"))


def _as_jupyter_saves(notebook: Mapping[str, Any]) -> bytes:
    return (json.dumps(notebook, indent=1, ensure_ascii=False, sort_keys=True) + "\n").encode()


def _code_cells(notebook: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    return (cell for cell in notebook["cells"] if cell["cell_type"] == "code")


def without_outputs(path: Path) -> bytes:
    notebook = _read(path)
    for cell in _code_cells(notebook):
        cell.update(outputs=[], execution_count=None)
    return _as_jupyter_saves(notebook)


def store_outputs(job: Job, executed: Mapping[str, Any]) -> None:
    """Put the outputs of a build in the notebook, without the documents' data, which would double the file."""
    notebook = _read(job.path)
    if list(map(cell_source, notebook["cells"])) != list(map(cell_source, job.cells)):
        raise BuildError(f"{job.path.name} was saved while it ran, and is left as it is; refresh it again")
    notebook["cells"], ran = (
        [cell for cell in each["cells"] if "injected-parameters" not in cell_tags(cell)]
        for each in (notebook, executed)
    )
    for cell, fresh in zip(notebook["cells"], ran, strict=True):
        if cell["cell_type"] == "code":
            cell["outputs"] = copy.deepcopy(fresh["outputs"])
    renumber_markdown(notebook["cells"])
    for cell in notebook["cells"]:
        cell["source"] = cell_source(cell).splitlines(keepends=True)
    for count, cell in enumerate(_code_cells(notebook), 1):
        cell["execution_count"] = count
        for output in cell["outputs"]:
            if "metadata" in output:
                output["metadata"] = {}
            if "execution_count" in output:
                output["execution_count"] = count
    write_whole(job.path, _as_jupyter_saves(notebook))
