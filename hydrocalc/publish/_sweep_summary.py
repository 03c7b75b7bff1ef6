"""The one table and the one plot that compare the cases of a sweep."""

import tempfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hydrocalc._language import tr
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._title_block import today
from hydrocalc.publish._install import install
from hydrocalc.publish._sweep import SweepCase
from hydrocalc.publish._typst import rasterise
from hydrocalc.publish._xlsx import write_workbook
from hydrocalc.report._figures import to_svg
from hydrocalc.report._tables import ColumnSpec, Table, make_table, value_cell
from hydrocalc.report._wording import number
from hydrocalc.report.plots.lines import panels

_MOST_PANELS = 6
_Figures = Mapping[str, Mapping[str, Any]]  # checks and values by key; each has a value and a unit


def _figures(case: SweepCase) -> _Figures:
    if case.results is None:
        return {}
    checks = {check["id"]: check for check in case.results["checks"]}
    return checks | {key: entry for key, entry in case.results["values"].items() if key not in checks}


def unknown_key(keys: Sequence[str], cases: Sequence[SweepCase]) -> InputError | None:
    """The error for a --value that none of the cases has."""
    known = sorted({key for case in cases for key in _figures(case)})
    return next(
        (unknown_name("value", key, known, "--value") for key in keys if known and key not in known), None
    )


def _chosen(figures: Sequence[_Figures], keys: Sequence[str]) -> dict[str, Mapping[str, Any]]:
    """The keys asked for, or else those that vary, checks first."""
    known = {key: entry for each in figures for key, entry in each.items()}
    varying = [key for key in known if len({each.get(key, {}).get("value") for each in figures if each}) > 1]
    return {key: known[key] for key in keys or varying or known if key in known}


def _outcome(case: SweepCase) -> str:
    if case.error:
        return tr("non calcolato: {error}").format(error=case.error)
    parts = []
    if failed := case.checks("failed"):
        parts.append(tr("NON soddisfatte: {checks}").format(checks=", ".join(failed)))
    if unsure := case.checks("to_confirm"):
        parts.append(tr("da confermare: {checks}").format(checks=", ".join(unsure)))
    warned = [f"{tr('Avvertenza.')} {each['text']}" for each in case.warnings]
    return "; ".join([*(parts or [tr("verifiche soddisfatte")]), *warned])


def _table(name: str, cases: Sequence[SweepCase], figures: Sequence[_Figures], chosen: _Figures) -> Table:
    columns: dict[Any, ColumnSpec] = {
        "number": tr("Caso"),
        **{("parameter", key): key for case in cases for key in case.parameters},
        "outcome": tr("Esito"),
        **{("value", key): (key, entry["unit"], ".6g") for key, entry in chosen.items()},
    }
    rows = []
    for case, each in zip(cases, figures, strict=True):
        used = {**(case.results or {}).get("parameters", {}), **case.parameters}
        settings = {("parameter", key): value_cell(value) for key, value in used.items()}
        values = {("value", key): each.get(key, {}).get("value") for key in chosen}
        row: dict[Any, Any] = {"number": case.number, "outcome": _outcome(case), **settings, **values}
        rows.append(row)
    return make_table("", tr("Confronto delle varianti di {name}").format(name=name), rows, columns)


def _settings(cases: Sequence[SweepCase]) -> list[dict[str, Any]]:
    """Each case's value of every swept parameter, the default where its cell was blank."""
    swept = dict.fromkeys(key for case in cases for key in case.parameters)
    return [{key: (case.results or {})["parameters"][key] for key in swept} for case in cases]


def _label(settings: Mapping[str, Any], but: str | None) -> str:
    return "; ".join(
        f"{name} = {number(value) if type(value) is float else value}"
        for name, value in settings.items()
        if name != but
    )


def _plot(cases: Sequence[SweepCase], chosen: _Figures) -> Figure:
    """Against the first parameter that is a number in every case, with a line for each setting of the others."""
    settings = _settings(cases)
    numeric = (key for key in settings[0] if all(type(each[key]) in (int, float) for each in settings))
    along = next(numeric, None)
    done = [
        (each[along] if along else case.number, _label(each, along) or tr("Valore"), _figures(case))
        for case, each in zip(cases, settings, strict=True)
    ]
    contents = {}
    for key, entry in list(chosen.items())[:_MOST_PANELS]:
        groups = defaultdict(list)
        for x, label, each in done:
            if (value := each.get(key, {}).get("value")) is not None:
                groups[label].append((x, value))
        points = [point for group in groups.values() for point in group]
        limits = {each[key].get("limit") for _, _, each in done if key in each}
        contents[key] = {
            "series": {
                label: tuple(zip(*sorted(group), strict=True))
                for label, group in groups.items()
                if len(group) > 1 and len(groups) <= 16
            },
            "marks": {tr("Casi calcolati"): ([x for x, _ in points], [y for _, y in points])},
            "limits": {tr("Limite"): entry["limit"]} if len(limits) == 1 and "limit" in entry else {},
            "y_label": entry["unit"] and f"[{entry['unit']}]",
        }
    figure = panels(contents, along or tr("Caso"), "")
    for axes in figure.axes if along is None else ():
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    return figure


def _as_png(figure: Figure) -> bytes:
    with tempfile.TemporaryDirectory(prefix="hydrocalc-") as folder:
        drawing = Path(folder, "sweep.svg")
        drawing.write_text(to_svg(figure), encoding="utf-8")
        return rasterise([drawing])[0]


def write_table_and_plot(
    folder: Path, stem: str, sheet: Mapping[str, Table], plot: Figure | None
) -> list[str]:
    """Write STEM.xlsx with its one sheet, and STEM.png. Returns the lines that say so."""
    (table,) = sheet.values()
    files = {f"{stem}.xlsx": write_workbook(sheet, table.caption, today().isoformat())}
    if plot:
        files[f"{stem}.png"] = _as_png(plot)
    remarks = install(folder, files)
    if not plot:  # an earlier sweep's would belie the table
        (folder / f"{stem}.png").unlink(missing_ok=True)
    return [*remarks, *(str(folder / file) for file in files)]


def write_summary(name: str, cases: Sequence[SweepCase], keys: Sequence[str], folder: Path) -> list[str]:
    """Write NAME.xlsx and, if any case gave a value, NAME.png. Returns the lines that say so."""
    if error := unknown_key(keys, cases):
        raise InputError(f"{error} The cases are kept, and will not be run again")
    cases = sorted(cases, key=lambda case: case.number)
    figures = [_figures(case) for case in cases]
    chosen = _chosen(figures, keys)
    table = _table(name, cases, figures, chosen)
    plot = _plot([case for case in cases if case.results], chosen) if chosen else None
    return write_table_and_plot(folder, name, {tr("Confronto"): table}, plot)
