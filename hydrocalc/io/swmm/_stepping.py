"""Step the SWMM engine of swmm-toolkit through a model, and sample it at each report.

As a script it reads the arguments of `sample_run` as JSON and prints its result, so it imports nothing of the
package: a process then starts in a tenth of a second.
"""

import contextlib
import json
import sys
import tempfile
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

Sample = list[list[float]]  # the heads, the flows of each group of links, and the volumes

_DAY = 86_400  # s
_ONE_AT_A_TIME = threading.Lock()  # the engine keeps its project in global variables


class EngineError(Exception):
    """The engine stopped, or did not keep its step."""


def sample_run(
    text: str,
    nodes: Sequence[str],
    link_groups: Sequence[Sequence[str]],
    *,
    warm_up: int,
    duration: int,
    report_step: int,
    steps_per_report: int,
) -> list[Sample]:
    """A sample at each report from time zero. Nodes and links go by their identifiers in `text`."""
    from swmm.toolkit.shared_enum import LinkResult, NodeResult, ObjectType

    with _started(text) as engine:
        node_indices = [engine.project_get_index(ObjectType.NODE, word) for word in nodes]
        link_indices = [
            [engine.project_get_index(ObjectType.LINK, word) for word in group] for group in link_groups
        ]

        def sample() -> Sample:
            heads = [engine.node_get_result(index, NodeResult.HEAD) for index in node_indices]
            flows = [
                [engine.link_get_result(index, LinkResult.FLOW) for index in group] for group in link_indices
            ]
            return [heads, *flows, _volumes(engine)]

        samples = [] if warm_up else [sample()]
        for time in range(report_step - warm_up, duration + 1, report_step):
            for _ in range(steps_per_report):
                days = engine.swmm_step()
            clock = days * _DAY - warm_up if days else duration  # it gives 0 at the end
            if abs(clock - time) > 1:
                raise EngineError(f"SWMM changed its step: its clock reads {clock:g} s at t = {time:g} s")
            if time >= 0:
                samples.append(sample())
    return samples


def _volumes(engine: Any) -> list[float]:
    """Stored water is summed here, because the toolkit leaves its own total in cubic feet."""
    from swmm.toolkit.shared_enum import LinkResult, NodeResult, ObjectType

    stored = sum(
        result(index, volume)
        for result, volume, kind in (
            (engine.node_get_result, NodeResult.VOLUME, ObjectType.NODE),
            (engine.link_get_result, LinkResult.VOLUME, ObjectType.LINK),
        )
        for index in range(engine.project_get_count(kind))
    )
    totals = engine.system_get_routing_totals()
    return [stored, totals.exInflow, totals.outflow, totals.flooding]


@contextlib.contextmanager
def _started(text: str) -> Iterator[Any]:
    """The engine, started on `text`. It gets bare file names: on Windows it cannot open an accented path."""
    from swmm.toolkit import solver

    with _ONE_AT_A_TIME, tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("model.inp").write_text(text, encoding="ascii")
        try:
            with contextlib.ExitStack() as cleanup:
                cleanup.callback(solver.swmm_close)
                solver.swmm_open("model.inp", "model.rpt", "model.out")
                solver.swmm_start(False)
                cleanup.callback(solver.swmm_end)
                yield solver
        except Exception as error:
            if type(error) is not Exception:  # the toolkit raises the bare class
                raise
            log = Path("model.rpt").read_text(encoding="ascii", errors="replace").splitlines()
            cause = next((line for line in log if "ERROR" in line), str(error))
            raise EngineError(f"SWMM stopped: {' '.join(cause.split())}") from None


if __name__ == "__main__":
    print(json.dumps(sample_run(**json.load(sys.stdin))))
