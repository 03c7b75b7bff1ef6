"""Running a notebook with papermill, in a kernel of this Python that never outlives the run."""

import logging
import os
import re
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from hydrocalc._language import using
from hydrocalc._language.prose import translated
from hydrocalc.errors import BuildError, InputError, SolverError
from hydrocalc.io._notebook import (
    NOTEBOOK_VARIABLE,
    PROGRESS_VARIABLE,
    SPARE_CORE_VARIABLE,
    cell_source,
    parameters_source,
)
from hydrocalc.io._workbook import WORKBOOK_VARIABLE
from hydrocalc.publish._jobs import Job
from hydrocalc.report._output import BLOCK_KEY

Notebook = dict[str, Any]
cancelled = threading.Event()  # set when the user interrupts
running: dict[object, Callable[[], None]] = {}  # each process at work, and what kills it
_progress_files: dict[object, Path] = {}
_importing = threading.Lock()
_HAND_OVER = "from hydrocalc.report._report import hand_over as _hand_over\n_hand_over({!r}, globals(), {!r})"
# A kernel that nobody will debug, and that collects garbage less often, starts and runs sooner.
_LAUNCH = (
    "import gc, runpy, sys; gc.set_threshold(100_000); "
    "sys.modules['debugpy'] = None; runpy.run_module('ipykernel_launcher', run_name='__main__')"
)
_KERNEL_OPTIONS = [
    "--HistoryManager.hist_file=:memory:",
    "--InlineBackend.figure_formats=retina",
    "--IPKernelApp.exec_lines=import pandas; del pandas",  # while it would wait for papermill
]


def cancel() -> None:
    """Stop every notebook that is running."""
    cancelled.set()
    for kill in list(running.values()):
        kill()


def long_work() -> list[str]:
    """What the running notebooks say of their progress within a cell."""
    texts = []
    for file in list(_progress_files.values()):
        with suppress(OSError):
            texts.append(file.read_text(encoding="utf-8", errors="replace"))
    return [text for text in texts if text]


def _kill(manager: Any) -> None:
    if process := getattr(manager.provisioner, "process", None):
        process.kill()


def job_environment(job: Job) -> dict[str, str]:
    """How the running notebook learns which file it is, and of which workbook."""
    return {WORKBOOK_VARIABLE: str(job.workbook), NOTEBOOK_VARIABLE: str(job.path.resolve())}


@contextmanager
def _kernel(job: Job) -> Iterator[Any]:
    with _importing:
        from jupyter_client.kernelspec import KernelSpecManager
        from jupyter_client.manager import KernelManager

    with tempfile.TemporaryDirectory(prefix="hydrocalc-", ignore_cleanup_errors=True) as folder:
        # Socket files cannot collide with another build's, as ports can; their path has a length limit.
        sockets = {"transport": "ipc", "ip": f"{folder}/k"} if os.name == "posix" and len(folder) < 80 else {}
        manager = KernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),  # leaves only this Python's own kernel
            client_class="jupyter_client.asynchronous.AsyncKernelClient",
            connection_file=str(Path(folder, "kernel.json")),
            **sockets,
        )
        assert manager.kernel_spec
        manager.kernel_spec.argv = [sys.executable, "-c", _LAUNCH, "-f", "{connection_file}"]
        progress = _progress_files[manager] = Path(folder, "progress.txt")
        has_spare_core = len(_progress_files) < (os.cpu_count() or 1)
        manager.start_kernel(
            cwd=job.folder,
            env={
                "OPENBLAS_NUM_THREADS": "1",
                **os.environ,
                **job_environment(job),
                PROGRESS_VARIABLE: str(progress),
                **({SPARE_CORE_VARIABLE: "1"} if has_spare_core else {}),
            },
            extra_arguments=_KERNEL_OPTIONS,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        running[manager] = lambda: _kill(manager)
        try:
            yield manager
        finally:
            del running[manager], _progress_files[manager]
            manager.shutdown_kernel(now=True)


def _import_papermill() -> Any:
    """papermill, imported while the kernel starts."""
    with _importing:
        # jsonschema would spend a second on this optional grammar, which notebooks do not use.
        sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
        import papermill

        # zmq warns of this on Windows, and works round it by itself.
        warnings.filterwarnings("ignore", "Proactor event loop")
        logging.getLogger("papermill").setLevel(logging.CRITICAL)
        return papermill


def _input_notebook(job: Job) -> Any:
    import nbformat

    given = {name: entry.default for name, entry in job.declared.items()} | dict(job.parameters)
    source = _HAND_OVER.format(job.name, {"In": [parameters_source(job.cells) + "\n"], **given})
    hand_over = {"cell_type": "code", "source": source, "metadata": {}}
    cells: list[dict[str, Any]] = []
    for index, cell in enumerate([*job.cells, hand_over]):
        fresh = {"id": f"c{index}", "source": cell_source(cell), "metadata": _cell_metadata(cell)}
        if cell["cell_type"] == "markdown":
            with using(job.edition):
                fresh["source"] = translated(cell_source(cell))
        cells.append(
            cell | fresh | ({"outputs": [], "execution_count": None} if cell["cell_type"] == "code" else {})
        )
    return nbformat.from_dict({"cells": cells, "metadata": _metadata(), "nbformat": 4, "nbformat_minor": 5})


def _cell_metadata(cell: Mapping[str, Any]) -> dict[str, Any]:
    """Its tags, and whether its source is collapsed."""
    return {key: cell["metadata"][key] for key in ("tags", "jupyter") if cell["metadata"].get(key)}


def _metadata() -> dict[str, Any]:
    return {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }


def _failure(job: Job, error: Any) -> Exception:
    message = " ".join(re.sub(r"\x1b\[[\d;]*m", "", error.evalue).split())
    if known := {"InputError": InputError, "SolverError": SolverError}.get(error.ename):
        return known(message)
    line = error.source.strip().splitlines()[0][:60]
    return BuildError(f"{error.ename}: {message} (in the cell of {job.path.name} that begins `{line}`)")


def _reproducible(executed: Any) -> Notebook:
    """Without papermill's timings and random ids, and with printed text in one piece however it arrived."""
    for index, cell in enumerate(executed["cells"]):
        cell["id"] = f"cell-{index:03}"
        cell["metadata"] = _cell_metadata(cell)
        outputs = cell.get("outputs", [])
        for later in range(len(outputs) - 1, 0, -1):
            if "name" in outputs[later] and outputs[later]["name"] == outputs[later - 1].get("name"):
                outputs[later - 1]["text"] += outputs.pop(later)["text"]
    return {**executed, "metadata": _metadata()}


def execute(job: Job, on_cell: Callable[[], None] = lambda: None) -> tuple[Notebook, dict[str, Any]]:
    """The executed notebook, and what its report hands over: results and title block."""
    with _kernel(job) as manager:
        papermill = _import_papermill()
        from nbclient.exceptions import DeadKernelError

        client = manager.client()
        manager.client = lambda: client  # kept here, so that its sockets can be closed
        try:
            if cancelled.is_set():
                raise BuildError("interrupted")
            executed = papermill.execute_notebook(
                _input_notebook(job),
                None,
                parameters=dict(job.parameters),
                progress_bar=False,
                start_timeout=300,
                km=manager,
                on_cell_executed=lambda **_: on_cell(),
            )
        except papermill.PapermillExecutionError as error:
            raise _failure(job, error) from None
        except DeadKernelError:
            raise BuildError("the Python kernel died, perhaps short of memory; try --jobs 1") from None
        finally:
            client.stop_channels()
    outputs = executed["cells"].pop()["outputs"]
    if not outputs:
        raise BuildError(f"{job.path.name} stopped before its end; remove any call of exit()")
    return _reproducible(executed), outputs[-1]["metadata"][BLOCK_KEY]
