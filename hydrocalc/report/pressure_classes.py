"""The table and the figure of a pipeline's pressure classes, which follow the chapter `pressure_classes`."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from hydrocalc._language import tr
from hydrocalc.report import Report, column
from hydrocalc.report.glossary import Quantity
from hydrocalc.report.plots.lines import lines

__all__ = ["classes_figure", "show_classes"]


def show_classes(report: Report, id: str, caption: str, table: pd.DataFrame, *, annex: bool = False) -> None:
    """Print the rows of a `PressureClasses.table`, without what the pipes allow if that is unknown."""
    columns: list[str | Quantity] = [
        column("reach", key="index"),
        "dp",
        "mdp",
        "stp",
        column("service_pressure", key="service"),
    ]
    columns += ["field_test"]
    if table["pfa"].notna().any():
        columns += [column("rating", key="pfa"), "pma", "pea"]
    report.table(
        id, caption, table, columns, annex=annex, note=tr("Le pressioni sono le più alte di ogni tronco.")
    )


def classes_figure(table: pd.DataFrame, chainages: ArrayLike) -> Figure:
    """The pressures of each reach as steps between the `chainages` [m] of its two ends."""
    labels = {"dp": "DP", "mdp": "MDP", "test": tr("Pressione di prova"), "pfa": "PFA", "pea": "PEA"}
    steps = np.repeat(chainages, 2)[1:-1]
    series = {
        label: (steps, np.repeat(table[key].to_numpy(), 2) / 1e5)
        for key, label in labels.items()
        if table[key].notna().any()
    }
    return lines(series, tr("Progressiva [m]"), tr("Pressione [bar]"), height_cm=6)
