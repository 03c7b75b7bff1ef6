"""The standard reach table of a pressure main."""

from hydrocalc.report import Report
from hydrocalc.solvers.line import LineSolution

__all__ = ["show_reaches"]

_COLUMNS = {
    "reach": "Tronco",
    "flow": ("Q", "m³/s", 3),
    "length": ("L", "m", 2),
    "diameter": ("DN", "mm", 0, 1000),
    "velocity": ("v", "m/s", 2),
    "roughness": ("ε", "mm", 2, 1000),
    "reynolds": ("Re", "", 0),
    "friction_factor": ("λ", "", 5),
    "friction_loss": ("ΔH'", "m", 3),
    "local_loss": ("ΔH''", "m", 3),
    "head_loss": ("ΔH", "m", 2),
    "head_from_upstream": ("H da monte", "m", 2),
    "head_from_downstream": ("H da valle", "m", 2),
}
_SUMMED = ("length", "friction_loss", "local_loss", "head_loss")


def show_reaches(
    report: Report, id: str, caption: str, line: LineSolution, *, note: str = "", annex: bool = False
) -> None:
    """Print a row for the first node, one for each reach with the heads at its end, and the totals.

    The roughness is printed as ε, so the pipes must follow a law that uses it.
    """
    reaches = line.reaches
    blank = dict.fromkeys(_COLUMNS, "")
    first = {
        "reach": line.names[0],
        "head_from_upstream": line.upstream_level,
        "head_from_downstream": line.upstream_level - line.valve_head,
    }
    rows = reaches.assign(reach=reaches["start"] + " – " + reaches["end"]).to_dict("records")
    totals = {"reach": "Totale", **{column: reaches[column].sum() for column in _SUMMED}}
    note = f"Le quote H, in m s.l.m., si riferiscono al nodo finale di ogni tronco. {note}".strip()
    report.table(id, caption, [blank | first, *rows, blank | totals], _COLUMNS, note=note, annex=annex)
