"""The standard reach table of a pressure main, printed and recorded."""

import math
from typing import Any

from hydrocalc._language import noted, tr
from hydrocalc.network import Pipe
from hydrocalc.report import Report
from hydrocalc.report._tables import ColumnSpec
from hydrocalc.report._wording import number
from hydrocalc.report.glossary import quantity
from hydrocalc.report.sheets import loss_formulas, loss_sheet
from hydrocalc.solvers.line import LineSolution

__all__ = ["describe_fittings", "record_line", "show_reaches"]

_COLUMNS: dict[str, tuple[Any, ...]] = {
    "reach": (noted("Tronco"),),
    "flow": ("Q", "m³/s", 3),
    "length": ("L", "m", 2),
    "diameter": ("D", "mm", 0, 1000),
    "velocity": ("v", "m/s", 2),
    "roughness": ("ε", "mm", 2, 1000),
    "reynolds": ("Re", "", 0),
    "friction_factor": ("λ", "", 5),
    "friction_loss": ("ΔH'", "m", 3),
    "local_loss": ("ΔH''", "m", 3),
    "head_loss": ("ΔH", "m", 2),
    "head_from_upstream": (noted("H da monte"), "m", 2),
    "head_from_downstream": (noted("H da valle"), "m", 2),
}
_RECORDED = {
    "velocity": "m/s",
    "reynolds": "-",
    "friction_factor": "-",
    **dict.fromkeys(
        ("friction_loss", "local_loss", "head_loss", "head_from_upstream", "head_from_downstream"), "m"
    ),
}
_SUMMED = ("length", "friction_loss", "local_loss", "head_loss")


def _with_formulas(rows: list[dict[str, Any]], line: LineSolution) -> list[dict[str, Any]]:
    """The rows from the first node to the totals, with what makes them live in the spreadsheet."""
    from_below = {"head_from_downstream": "below.head_from_downstream + below.head_loss"}
    first, *reaches, totals = rows
    live = [first | {"formulas": from_below}]
    for row, (link, _) in zip(reaches, line.state.network.path(line.names), strict=True):
        formulas = {"head_from_upstream": "above.head_from_upstream - head_loss"}
        if row is not reaches[-1]:  # whose head is the downstream level
            formulas.update(from_below)
        if isinstance(link, Pipe):
            live.append(row | {"k": link.total_k, "formulas": loss_formulas(link.friction) | formulas})
        else:
            live.append(row | {"formulas": formulas})
    return [*live, totals | {"formulas": {column: f"total({column})" for column in _SUMMED}}]


def show_reaches(
    report: Report, id: str, caption: str, line: LineSolution, *, note: str = "", annex: bool = False
) -> None:
    """Print a row for the first node, one for each reach with the heads at its end, and the totals.

    The roughness is the coefficient of the first pipe's friction law.
    """
    reaches = line.reaches
    blank = dict.fromkeys(_COLUMNS, "")
    first = {
        "reach": line.names[0],
        "head_from_upstream": line.upstream_level,
        "head_from_downstream": line.upstream_level - line.valve_head,
    }
    rows = reaches.assign(reach=reaches["start"] + " – " + reaches["end"]).to_dict("records")
    totals = {"reach": tr("Totale"), **{column: reaches[column].sum() for column in _SUMMED}}
    note = " ".join(
        [tr("Le quote H, in m s.l.m., si riferiscono al nodo finale di ogni tronco."), note]
    ).strip()
    columns: dict[str, ColumnSpec] = {key: (tr(label), *rest) for key, (label, *rest) in _COLUMNS.items()}
    if reaches["flow"].abs().max() < 0.05:  # a small main
        columns["flow"] = ("Q", "l/s", 2, 1000)
    if reaches["roughness"].between(0, 2e-5, inclusive="neither").any():  # plastic pipes
        columns["roughness"] = ("ε", "mm", 3, 1000)
    if ((reaches["diameter"].dropna() * 1000).round(6) % 5).any():  # bores that are no nominal size
        columns["diameter"] = ("D", "mm", 1, 1000)
    laws = [link.friction for link in line.state.network.links.values() if isinstance(link, Pipe)]
    if laws and laws[0] in ("strickler", "hazen_williams", "bazin"):
        coefficient = quantity(laws[0])
        columns["roughness"] = (
            coefficient.symbol,
            coefficient.unit,
            1 if laws[0] == "strickler" else coefficient.digits,
        )
        del columns["reynolds"]
    rows = _with_formulas([blank | first, *rows, blank | totals], line)
    network = line.state.network
    sheet = loss_sheet("colebrook", network.viscosity, network.gravity)  # each row has its own law
    report.table(id, caption, rows, columns, note=note, annex=annex, sheet=sheet)


def record_line(report: Report, prefix: str, line: LineSolution, *, basis: str | None = None) -> None:
    """Record the line's balance of head under `prefix`, and each reach's results under its link's name."""
    heads = {
        "available_head": line.upstream_level - line.downstream_level,
        "head_loss": line.head_loss,
        "loss_above_valve": line.upstream_level - line.state.head[line.valve_at],
        "valve_head": line.valve_head,
    }
    report.values(prefix, {key: (head, "m") for key, head in heads.items()}, basis=basis)
    for name, row in line.reaches.to_dict("index").items():
        values = {key: (None if math.isnan(row[key]) else row[key], unit) for key, unit in _RECORDED.items()}
        report.values(f"{prefix}.{name}", values, basis=basis)


def describe_fittings(pipe: Pipe) -> str:
    """A pipe's fittings as the text of one cell, each with its count and coefficient."""
    texts = []
    for item in pipe.fittings:
        count = f"{item.count} × " if item.count > 1 else ""
        name = tr(item.name)
        texts.append(f"{count}{name[:1].lower()}{name[1:]} ({number(item.k)})")
    return "; ".join(texts)
