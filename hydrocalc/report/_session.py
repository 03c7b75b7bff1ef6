"""The running notebook, however it was started: JupyterLab, papermill, nbval or a build."""

import linecache
import sys
from typing import Any

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._parameters import Parameter, declared_parameters

INJECTED = "# Parameters\n"  # how papermill opens the cell that it adds


def shell() -> Any:
    """IPython's shell, or None in plain Python."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def _request() -> dict[str, Any]:
    """What the kernel was last asked to run."""
    return getattr(shell(), "parent_header", {}).get("content", {})


def is_interactive() -> bool:
    """Whether somebody sits before the notebook: only then may a kernel ask for input."""
    return bool(_request().get("allow_stdin"))


def running_cell(namespace: dict[str, Any]) -> str:
    """The source of the cell that is running."""
    return _request().get("code") or namespace.get("In", [""])[-1]


def _cells_run(namespace: dict[str, Any]) -> list[str]:
    """From IPython's history or, as nbval keeps none, from the sources that it holds for tracebacks."""
    if any(namespace.get("In", ())):
        return namespace["In"]
    return ["".join(entry[2]) for entry in linecache.cache.values() if len(entry) == 4 and entry[1] is None]


def running_parameters(namespace: dict[str, Any]) -> tuple[dict[str, Parameter], set[str]]:
    """The declarations of the parameters cell as last run, and the names that papermill set after it.

    papermill only warns of a parameter that the notebook lacks; here it is refused.
    """
    declared: dict[str, Parameter] = {}
    injected: set[str] = set()
    for source in _cells_run(namespace):
        try:
            cell = declared_parameters(source)
        except InputError:  # any other cell
            continue
        if declared and source.startswith(INJECTED) and not any(entry.meaning for entry in cell.values()):
            for name in cell.keys() - declared.keys():
                raise unknown_name("parameter", name, declared)
            injected = set(cell)
        elif 2 * len(cell.keys() & declared.keys()) >= len(declared):
            declared, injected = cell, set()
    return declared, injected
