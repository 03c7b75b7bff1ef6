"""Run a model on the SWMM engine, and collect its results by the network's names."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import SolverError
from hydrocalc.io.swmm._model import SwmmModel
from hydrocalc.io.swmm._stepping import EngineError, Sample, sample_run

_VOLUMES = ("stored", "inflow", "outflow", "overflow")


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
    try:
        samples = sample_run(**run_arguments(model))
    except EngineError as error:
        raise SolverError(str(error)) from None
    return result_of(model, samples)


def run_arguments(model: SwmmModel) -> dict[str, Any]:
    """Those of `sample_run`, as plain data."""
    first_conduits = [words[0] for words in model.links.values()]
    last_conduits = [words[-1] for words in model.links.values()]
    return {
        "text": model.text,
        "nodes": list(model.nodes.values()),
        "link_groups": [first_conduits, last_conduits, list(model.outlets.values())],
        "warm_up": model.warm_up,
        "duration": model.duration,
        "report_step": model.report_step,
        "steps_per_report": model.steps_per_report,
    }


def result_of(model: SwmmModel, samples: list[Sample]) -> SwmmResult:
    """The samples of a run as histories."""
    times = pd.Index(np.arange(0.0, model.duration + 1, model.report_step), name="time")
    columns = (model.nodes, model.links, model.links, model.outlets, _VOLUMES)
    frames = [
        pd.DataFrame(list(values), index=times, columns=list(names), dtype=float)
        for values, names in zip(zip(*samples, strict=True), columns, strict=True)
    ]
    for frame in frames:
        rows, places = np.nonzero(~np.isfinite(frame.to_numpy()))
        if rows.size:
            raise SolverError(f"SWMM diverged at {frame.columns[places[0]]!r} by t = {times[rows[0]]:g} s")
    volume, totals = frames[-1], list(_VOLUMES[1:])
    volume[totals] -= volume[totals].iloc[0]  # what passed during the warm-up
    return SwmmResult(*frames)
