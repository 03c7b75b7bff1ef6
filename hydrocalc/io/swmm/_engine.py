"""Run a model on the SWMM engine of swmm-toolkit, and collect its results by the network's names."""

import contextlib
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import SolverError
from hydrocalc.io.swmm._model import SwmmModel

_DAY = 86_400  # s
_ONE_AT_A_TIME = threading.Lock()  # the engine keeps its project in global variables


@dataclass(frozen=True)
class SwmmResult(ShowsTables):
    """Histories indexed by time [s].

    `head` [m] is by node; `flow` and `end_flow` [m³/s] are by link, in its first and last conduit;
    `outlet_flow` is by outlet node. `volume` [m³] has the water `stored`, and the running totals
    of `inflow`, `outflow` and `overflow`.
    """

    head: pd.DataFrame
    flow: pd.DataFrame
    end_flow: pd.DataFrame
    outlet_flow: pd.DataFrame
    volume: pd.DataFrame

    @property
    def balance_error(self) -> float:
        """Water lost (+) or made (−) by the engine, as a share of that stored at first or let in."""
        last = self.volume.iloc[-1]
        supplied = self.volume["stored"].iloc[0] + last["inflow"]
        return (
            float(1 - (last["stored"] + last["outflow"] + last["overflow"]) / supplied) if supplied else 0.0
        )

    def tables(self) -> dict[str, pd.DataFrame]:
        return dict(vars(self))


def run_swmm(model: SwmmModel) -> SwmmResult:
    """Run the model to its end. Nothing is printed, and no file is left behind."""
    from swmm.toolkit.shared_enum import LinkResult, NodeResult, ObjectType

    times = pd.Index(np.arange(0.0, model.duration + 1, model.report_step), name="time")
    links = (
        {name: words[0] for name, words in model.links.items()},
        {name: words[-1] for name, words in model.links.items()},
        model.outlets,
    )
    with _started(model.text) as engine:
        node_indices = [engine.project_get_index(ObjectType.NODE, word) for word in model.nodes.values()]
        link_indices = [
            [engine.project_get_index(ObjectType.LINK, word) for word in group.values()] for group in links
        ]

        def sample() -> list[Any]:
            heads = [engine.node_get_result(index, NodeResult.HEAD) for index in node_indices]
            flows = [[engine.link_get_result(i, LinkResult.FLOW) for i in group] for group in link_indices]
            return [heads, *flows, _volumes(engine)]

        def advance(time: float) -> None:
            for _ in range(model.steps_per_report):
                days = engine.swmm_step()
            clock = days * _DAY - model.warm_up if days else model.duration  # it gives 0 at the end
            if abs(clock - time) > 1:
                raise SolverError(f"SWMM changed its step: its clock reads {clock:g} s at t = {time:g} s")

        for time in range(-model.warm_up, 0, model.report_step):
            advance(time + model.report_step)
        rows = [sample()]
        for time in times[1:]:
            advance(time)
            rows.append(sample())
    columns = (model.nodes, *links, ("stored", "inflow", "outflow", "overflow"))
    frames = [
        pd.DataFrame(list(values), index=times, columns=list(names), dtype=float)
        for values, names in zip(zip(*rows, strict=True), columns, strict=True)
    ]
    for frame in frames:
        for row, column in np.argwhere(~np.isfinite(frame.to_numpy()))[:1]:
            raise SolverError(f"SWMM diverged at {frame.columns[column]!r} by t = {times[row]:g} s")
    totals = frames[-1].columns[1:]
    frames[-1][totals] -= frames[-1][totals].iloc[0]  # what passed during the warm-up
    return SwmmResult(*frames)


def _volumes(engine: Any) -> tuple[float, float, float, float]:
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
    return stored, totals.exInflow, totals.outflow, totals.flooding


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
            raise SolverError(f"SWMM stopped: {' '.join(cause.split())}") from None
