"""Many trials on one instant, shared among the processor's cores when they would take long."""

import os
import time
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.io.epanet._engine import running
from hydrocalc.io.epanet._frozen import Frozen
from hydrocalc.works.distribution._network import Distribution, Instant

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
    (outcomes, restarted), rest = _run_batch(instant, trial, batches[0]), batches[1:]
    workers = min(os.cpu_count() or 1, _MOST_WORKERS, len(rest))
    if workers > 1 and (time.process_time() - started) * len(rest) > _WORTH_SHARING:
        from joblib import Parallel, delayed

        share = Parallel(
            workers, return_as="generator", batch_size=1, max_nbytes=None, idle_worker_timeout=10
        )
        later = share(delayed(_run_batch)(instant, trial, batch) for batch in rest)
    else:
        later = (_run_batch(instant, trial, batch) for batch in rest)
    for found, restarted_too in later:
        outcomes += found
        restarted |= restarted_too
        if progress:
            progress(len(outcomes) / len(positions))
    doubt_restarts(instant.network, instant.network.links.index[sorted(restarted)])
    return outcomes


def doubt_restarts(network: Distribution, pumps: pd.Index) -> None:
    """One warning for each pump, in the same words for the period and the trials, so that a report has it once."""
    for pump in pumps:
        warn(
            "epanet.stalled",
            "{file}: EPANET can leave the constant-power pump {pumps} with no flow though it has an outlet; it is "
            "started again, in fires and breaks too, so the results differ from those of EPANET alone",
            "Sul modello {file} EPANET può lasciare senza portata la pompa a potenza costante «{pumps}», che pure ha "
            "uno sbocco. Qui è riavviata ogni volta, anche nelle prove di incendio e di rottura: i risultati "
            "differiscono quindi da quelli del solo EPANET.",
            file=network.file,
            pumps=pump,
        )


def _run_batch(instant: Instant, trial: Trial, positions: Sequence[int]) -> tuple[list[Any], set[int]]:
    """The outcomes, and the pumps that were started again."""
    with running(instant.network) as engine:
        frozen = Frozen(engine, instant.state)
        return [trial(frozen, position) for position in positions], engine.restarted
