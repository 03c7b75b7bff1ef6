"""Several notebooks at once, with a progress bar on a terminal."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import TypeVar

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from hydrocalc.errors import BuildError, InputError, SolverError
from hydrocalc.publish._execute import cancel
from hydrocalc.publish._jobs import Job

Outcome = TypeVar("Outcome")
_MOST_WORKERS = 8  # each kernel takes a few hundred MB


def run_all(
    jobs: Sequence[Job], action: Callable[[Job, Callable[[], None]], Outcome], workers: int | None
) -> Iterator[tuple[Job, Outcome | Exception]]:
    """Each job as it ends, with its outcome or its error. `action` reports each cell that it has run."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description}"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    progress = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    cells = sum(cell["cell_type"] == "code" for job in jobs for cell in job.cells)
    task = progress.add_task("Running", total=cells + 2 * len(jobs))
    # Threads are enough: the work is done by kernels, pandoc and Typst, and papermill is imported once.
    with progress, ThreadPoolExecutor(workers or min(os.cpu_count() or 1, _MOST_WORKERS)) as pool:
        try:
            running = {pool.submit(action, job, lambda: progress.advance(task)): job for job in jobs}
            for future in as_completed(running):
                try:
                    yield running[future], future.result()
                except (InputError, SolverError, BuildError) as error:
                    yield running[future], error
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            cancel()
            raise
