"""Many trials on one instant, shared among the processor's cores when they would take long."""

import os
import time
from collections.abc import Callable, Sequence
from typing import Any

from hydrocalc.io.epanet._engine import running
from hydrocalc.io.epanet._frozen import Frozen
from hydrocalc.works.distribution._network import Instant

Progress = Callable[[float], None]  # is told the share of the work that is done
Trial = Callable[[Frozen, int], Any]

_BATCH = 50  # each batch starts afresh, so the results do not depend on how many processes share them
_WORTH_SHARING = 3.0  # s; starting the other processes takes about one
_MOST_WORKERS = 8


def run_trials(
    instant: Instant, trial: Trial, positions: Sequence[int], progress: Progress | None
) -> list[Any]:
    """The outcome of `trial` at each node's or link's position."""
    batches = [positions[at : at + _BATCH] for at in range(0, len(positions), _BATCH)]
    if not batches:
        return []
    # Without the tables that an instant keeps, there is less to send to each process.
    instant = Instant(instant.network, instant.condition, instant.state)
    started = time.process_time()
    outcomes, rest = _run_batch(instant, trial, batches[0]), batches[1:]
    workers = min(os.cpu_count() or 1, _MOST_WORKERS, len(rest))
    if workers > 1 and (time.process_time() - started) * len(rest) > _WORTH_SHARING:
        from joblib import Parallel, delayed

        share = Parallel(
            workers, return_as="generator", batch_size=1, max_nbytes=None, idle_worker_timeout=10
        )
        later = share(delayed(_run_batch)(instant, trial, batch) for batch in rest)
    else:
        later = (_run_batch(instant, trial, batch) for batch in rest)
    for found in later:
        outcomes += found
        if progress:
            progress(len(outcomes) / len(positions))
    return outcomes


def _run_batch(instant: Instant, trial: Trial, positions: Sequence[int]) -> list[Any]:
    with running(instant.network) as engine:
        frozen = Frozen(engine, instant.state)
        return [trial(frozen, position) for position in positions]
