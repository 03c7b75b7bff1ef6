"""The parameters of the running notebook, however it was started: JupyterLab, papermill or a build."""

import linecache
from typing import Any

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._parameters import Parameter, declared_parameters

_INJECTED = "# Parameters\n"  # how papermill opens the cell that it adds


def _cells_run(namespace: dict[str, Any]) -> list[str]:
    """From IPython's history or, as nbval keeps none, from the sources that it holds for tracebacks."""
    if any(namespace.get("In", ())):
        return namespace["In"]
    return ["".join(entry[2]) for entry in linecache.cache.values() if len(entry) == 4 and entry[1] is None]


def running_parameters(namespace: dict[str, Any]) -> dict[str, Parameter]:
    """The declarations of the parameters cell as last run.

    papermill only warns of a parameter that the notebook lacks; here it is refused.
    """
    declared: dict[str, Parameter] = {}
    for source in _cells_run(namespace):
        try:
            cell = declared_parameters(source)
        except InputError:  # any other cell
            continue
        if declared and source.startswith(_INJECTED) and not any(entry.meaning for entry in cell.values()):
            for name in cell.keys() - declared.keys():
                raise unknown_name("parameter", name, declared)
        elif 2 * len(cell.keys() & declared.keys()) >= len(declared):
            declared = cell
    return declared
