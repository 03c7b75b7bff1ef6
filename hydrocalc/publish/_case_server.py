"""The process that calculates a sweep's cases, each in a fresh copy of itself.

It never runs a case, so nothing passes from one to the next. It only loads, ahead of time, the libraries and
compiled kernels that an earlier case needed. Where a process cannot be copied safely, it serves one case and ends.
"""

import gc
import os
import pickle
import sys
import sysconfig
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

from hydrocalc.errors import BuildError, InputError, SolverError
from hydrocalc.io._notebook import Cell, cell_source, is_calculation
from hydrocalc.report._report import finish
from hydrocalc.report._runner import Run

CAN_FORK = sys.platform == "linux"


@dataclass(frozen=True)
class Loaded:
    """Installed modules, and the argument types of each numba kernel by module and name."""

    modules: list[str] = field(default_factory=list)
    kernels: dict[tuple[str, str], bytes] = field(default_factory=dict)


@dataclass(frozen=True)
class Request:
    name: str
    cells: list[Cell]
    parameters: dict[str, Any]
    preload: Loaded


def _loaded() -> Loaded:
    """Without the user's own modules, which may hold state."""
    homes = [*map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), str(Path(__file__).parents[1])]
    homes += [folder for folder in sys.path if folder.endswith("site-packages")]
    loaded = Loaded()
    for name, module in list(sys.modules.items()):
        if str(getattr(module, "__dict__", {}).get("__file__")).startswith(tuple(homes)):
            loaded.modules.append(name)
        for key, kernel in vars(module).items() if name.startswith("hydrocalc.solvers") else ():
            if type(kernel).__name__ == "CPUDispatcher":
                loaded.kernels[name, key] = pickle.dumps(kernel.signatures)
    return loaded


def _load(wanted: Loaded) -> None:
    for name in wanted.modules:
        with suppress(ImportError):  # such as a module that goes by another's name
            import_module(name)
    for (name, key), signatures in wanted.kernels.items():
        for signature in pickle.loads(signatures):
            getattr(sys.modules[name], key).compile(signature)
    gc.freeze()  # so that a copy never walks, and so never copies, what is loaded


def _outcome(request: Request) -> dict[str, Any] | Exception:
    run = Run(request.parameters)
    run.namespace["display"] = lambda *shown, **how: None  # as IPython offers it
    cells = list(filter(is_calculation, request.cells))
    done = 0
    try:
        for _ in run.steps(cells):
            done += 1
        return finish(request.name, run.namespace)._results_json()
    except (InputError, SolverError) as error:
        return error
    except (Exception, SystemExit) as error:
        line = cell_source(cells[min(done, len(cells) - 1)]).strip().partition("\n")[0][:60]
        return BuildError(f"{type(error).__name__}: {error} (in the cell that begins `{line}`)")


def _answer(replies: BinaryIO, outcome: dict[str, Any] | Exception, loaded: Loaded) -> None:
    replies.write(pickle.dumps((outcome, loaded)))
    replies.flush()


def serve() -> None:
    """Answer each pickled request on the standard input."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a notebook prints must not get among the replies
    while True:
        try:
            request = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        if not CAN_FORK:
            _answer(replies, _outcome(request), Loaded())
            return
        _load(request.preload)
        if os.fork() == 0:
            try:
                _answer(replies, _outcome(request), _loaded())
                os._exit(0)
            finally:
                os._exit(1)
        if os.wait()[1]:
            return  # the sweep finds no reply, and says so
