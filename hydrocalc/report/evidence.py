"""Verification rows as the dossier prints them, in a table and in one plot."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.figure import Figure

from hydrocalc._language import noted, tr
from hydrocalc.report._tables import ColumnSpec, Number, verdict_words
from hydrocalc.report._wording import number
from hydrocalc.report.plots import GREY, RED, WATER, legend, new_figure
from hydrocalc.verification import Evidence

__all__ = ["EVIDENCE_COLUMNS", "evidence_columns", "evidence_plot", "evidence_rows"]

EVIDENCE_COLUMNS: Mapping[str, str] = {
    "label": noted("Caso e riferimento"),
    "unit": noted("Unità"),
    "reference": noted("Atteso"),
    "computed": noted("Calcolato"),
    "error": noted("Scarto"),
    "tolerance": noted("Tolleranza"),
    "verdict": noted("Esito"),
}
_NEGLIGIBLE = -3.0  # where the plot sets a negligible error, as a power of ten


def evidence_columns() -> dict[str, ColumnSpec]:
    """`EVIDENCE_COLUMNS` in the report's language."""
    return {key: tr(label) for key, label in EVIDENCE_COLUMNS.items()}


def evidence_rows(rows: Sequence[Evidence]) -> list[dict[str, Any]]:
    """Records for `Report.table` with `evidence_columns()`. An error at round-off is printed as a bound."""
    return [dict.fromkeys(EVIDENCE_COLUMNS) | _cells(row) for row in rows]


def _cells(row: Evidence) -> dict[str, Any]:
    label = f"{row.label} ({row.source})"
    if row.missing:
        return {"label": label, "verdict": tr("non eseguita")}
    error: str | Number = Number(round(row.error, row.decimals), row.decimals)
    if row.negligible:
        bound = min(10.0**-row.decimals, row.tolerance)
        error = f"<\xa0{number(bound, _format(bound))}"
    elif row.error < 10.0**-row.decimals:
        error = Number(row.error, ".0e")
    return {
        "label": label,
        "unit": row.unit,
        "reference": Number(round(row.reference, row.decimals), row.decimals if row.reference else 0),
        "computed": Number(round(row.computed, row.decimals), row.decimals),
        "error": error,
        "tolerance": Number(row.tolerance, _format(row.tolerance)),
        "verdict": verdict_words("passed" if row.passed else "failed"),
    }


def _format(size: float) -> str:
    return ".3g" if size >= 100 else ".2g"


def evidence_plot(topics: Mapping[str, Sequence[Evidence]]) -> Figure:
    """Each row's error over its tolerance, on one line for each topic."""
    figure, axes = new_figure(2.5 + 0.5 * len(topics))
    points: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for place, rows in enumerate(topics.values()):
        done = [row for row in rows if not row.missing and math.isfinite(row.error)]
        for index, row in enumerate(done):
            if row.negligible:  # side by side, so that they can be counted
                kind = tr("Scarto inferiore all'ultima cifra stampata"), GREY
                power = _NEGLIGIBLE + 0.05 * sum(other.negligible for other in done[:index])
            else:
                kind = (tr("Entro la tolleranza"), WATER) if row.passed else (tr("Oltre la tolleranza"), RED)
                power = round(math.log10(row.error / row.tolerance), 1 if row.passed else 2)
            points.setdefault(kind, []).append((power, place))
    for (label, colour), marks in points.items():
        axes.plot(*zip(*marks, strict=True), "o", color=colour, alpha=0.75, label=label)
    axes.axvline(0, color=RED, linewidth=0.9, linestyle="--")
    powers = range(-2, max(math.ceil(axes.get_xlim()[1]), 1))
    axes.set_xticks(
        [_NEGLIGIBLE, *powers], [tr("trascurabile"), *(number(10.0**power, "g") for power in powers)]
    )
    axes.set_yticks(range(len(topics)), list(topics))
    axes.set(xlabel=tr("Scarto diviso per la tolleranza"), ylim=(len(topics) - 0.4, -0.6))
    legend(figure)
    return figure
