"""A notebook's file and its cells."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hydrocalc.errors import InputError
from hydrocalc.io._workbook import bundled_workbook, own_workbook

Cell = Mapping[str, Any]
PROGRESS_VARIABLE = "HYDROCALC_PROGRESS"  # set by a build to a file, in which long work tells its progress
SPARE_CORE_VARIABLE = "HYDROCALC_SPARE_CORE"  # set by a build that leaves one to draw the figures
NOTEBOOK_VARIABLE = "HYDROCALC_NOTEBOOK"  # set by a build to the file of the notebook that it runs
TEXT_MAGIC = "%%text"


def read_cells(path: Path) -> list[dict[str, Any]]:
    try:
        cells = json.loads(path.read_text(encoding="utf-8-sig"))["cells"]
        parameters_source(cells)  # fails unless every cell is whole
    except OSError as error:
        raise InputError(f"{path.name}: cannot be read ({error.strerror})") from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"{path.name}: expected a Jupyter notebook, format 4") from None
    return cells


def cell_source(cell: Cell) -> str:
    return "".join(cell["source"])


def cell_tags(cell: Cell) -> list[str]:
    return cell["metadata"].get("tags", [])


def opening_line(cell: Cell) -> str:
    """By which a message names a cell."""
    lines = (line.strip() for line in cell_source(cell).splitlines())
    return next((line[:60] for line in lines if line not in ("", TEXT_MAGIC)), "")


def parameters_source(cells: Sequence[Cell]) -> str:
    code = [(cell_source(cell), cell_tags(cell), cell["cell_type"]) for cell in cells]
    return next((source for source, tags, kind in code if kind == "code" and "parameters" in tags), "")


def is_presentation(cell: Cell) -> bool:
    """Whether a code cell only shows results: computed prose, tables and figures."""
    is_text = cell_source(cell).lstrip().startswith(TEXT_MAGIC)
    return cell["cell_type"] == "code" and (is_text or "presentation" in cell_tags(cell))


def is_calculation(cell: Cell) -> bool:
    return cell["cell_type"] == "code" and not is_presentation(cell)


def running_notebook(name: str) -> Path | None:
    """The file of the notebook that is running: the one that a build or Jupyter names, or else by its name."""
    if built := os.environ.get(NOTEBOOK_VARIABLE):
        return Path(built)
    opened = Path(os.environ.get("JPY_SESSION_NAME", "")).name
    folders = (Path.cwd(), own_workbook() / "notebooks", bundled_workbook() / "notebooks")
    candidates = [Path.cwd() / opened, *(folder / f"{name}.ipynb" for folder in folders)]
    return next((path for path in candidates if path.suffix == ".ipynb" and path.is_file()), None)
