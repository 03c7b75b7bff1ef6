"""Several notebooks at once, with a progress bar on a terminal."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from typing import TypeVar

from rich.console import Console
from rich.markup import escape
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from hydrocalc.errors import BuildError, InputError, SolverError
from hydrocalc.publish._execute import cancel, long_work
from hydrocalc.publish._jobs import Job

Outcome = TypeVar("Outcome")
_MOST_WORKERS = 8  # each kernel takes a few hundred MB


def _explained(error: BaseException) -> Exception:
    if isinstance(error, OSError):
        return BuildError(f"{error}; free some space, or set TMPDIR to a folder that can be written")
    if isinstance(error, InputError | SolverError | BuildError):
        return error
    raise error


def run_all(
    jobs: Sequence[Job], action: Callable[[Job, Callable[[], None]], Outcome], workers: int | None
) -> Iterator[tuple[Job, Outcome | Exception]]:
    """Each job as it ends, with its outcome or its error. `action` reports each cell that it has run."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    progress = Progress(
        *columns,
        console=console,
        transient=True,
        disable=not console.is_terminal,
        redirect_stdout=sys.stdout.isatty(),
    )
    task = progress.add_task("Running", total=len(jobs))

    def work(job: Job) -> Outcome:
        steps, done = 2 + sum(cell["cell_type"] == "code" for cell in job.cells), []

        def on_cell() -> None:
            done.append(1 / steps)
            progress.advance(task, 1 / steps)

        try:
            return action(job, on_cell)
        finally:
            progress.advance(task, 1 - sum(done))

    # Threads are enough: the work is done by kernels, pandoc and Typst, and papermill is imported once.
    with progress, ThreadPoolExecutor(workers or min(os.cpu_count() or 1, _MOST_WORKERS)) as pool:
        try:
            running = {pool.submit(work, job): job for job in jobs}
            while running:  # in short waits, as Ctrl-C cannot break into a long one on Windows
                done = wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done
                progress.update(task, description=escape(", ".join(long_work())) or "Running")
                for future in done:
                    job, error = running.pop(future), future.exception()
                    yield job, _explained(error) if error else future.result()
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            cancel()
            raise
