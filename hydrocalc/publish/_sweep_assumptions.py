"""Every assumption at both ends of its range: which verdicts turn, and what moves each."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydrocalc._language import tr
from hydrocalc.publish._sweep import SweepCase
from hydrocalc.publish._sweep_summary import write_table_and_plot
from hydrocalc.report._tables import ColumnSpec, Table, make_table, verdict_words
from hydrocalc.report.plots._tornado import Tornado, tornadoes

_MOST_PANELS = 24
_Entry = Mapping[str, Any]  # a check or an assumption of results.json


@dataclass(frozen=True)
class Effect:
    """A check as reported, and as it comes out with one assumption at one `end` of its range."""

    check: _Entry
    assumption: _Entry
    end: Any
    tried: _Entry

    @property
    def turns(self) -> bool:
        return self.tried["passed"] != self.check["passed"]

    @property
    def is_hidden(self) -> bool:
        """Whether the report shows a verdict that turns as plainly passed or failed."""
        return self.turns and self.check["verdict"] != "to_confirm"

    def __str__(self) -> str:
        outcome = "is met" if self.tried["passed"] else "is not met"
        line = f"{self.check['id']} {outcome} with {self.assumption['name']} = {self.end}"
        return f"{line}, yet the report shows it as {self.check['verdict']}" if self.is_hidden else line


def trials(nominal: Mapping[str, Any]) -> list[dict[str, Any]]:
    """One assumption at one end, for each that is not confirmed."""
    return [
        {each["name"]: end}
        for each in nominal["assumptions"]
        for end in (each["low"], each["high"])
        if end != each["value"] and not each["confirmed"]
    ]


def effects(nominal: Mapping[str, Any], cases: Sequence[SweepCase]) -> list[Effect]:
    """Each check that a case moves, in the report's order."""
    assumptions = {each["name"]: each for each in nominal["assumptions"]}
    found = []
    for check in nominal["checks"]:
        for case in sorted(cases, key=lambda case: case.number):
            ((name, end),) = case.parameters.items()
            tried = next(
                (each for each in (case.results or {}).get("checks", ()) if each["id"] == check["id"]), check
            )
            margins = [
                None if each["margin"] is None else round(each["margin"], 6) for each in (check, tried)
            ]
            if margins[0] != margins[1] or tried["passed"] != check["passed"]:
                found.append(Effect(check, assumptions[name], end, tried))
    return found


def _table(name: str, found: Sequence[Effect]) -> Table:
    rows = [
        {
            "check": each.check["label"],
            "verdict": verdict_words(each.check["verdict"]),
            "unit": each.check["unit"],
            "margin": each.check["margin"],
            "assumption": each.assumption["label"],
            "value": each.assumption["value"],
            "end": each.end,
            "tried": each.tried["margin"],
            "turns": each.turns,
        }
        for each in found
    ]
    columns: dict[str, ColumnSpec] = {
        "check": tr("Verifica"),
        "verdict": tr("Esito"),
        "unit": tr("Unità"),
        "margin": (tr("Margine"), "", ".4g"),
        "assumption": tr("Dato assunto"),
        "value": tr("Valore assunto"),
        "end": tr("Valore provato"),
        "tried": (tr("Margine con il valore provato"), "", ".4g"),
        "turns": tr("L'esito cambia"),
    }
    caption = tr("Effetto dei dati assunti sulle verifiche di {name}").format(name=name)
    return make_table("", caption, rows, columns)


def _tornadoes(found: Sequence[Effect]) -> list[Tornado]:
    """For the checks that turn, and then for the others."""
    by_check = defaultdict(list)
    for each in sorted(found, key=lambda each: not each.turns):
        if each.check["margin"] is not None and each.tried["margin"] is not None:
            by_check[each.check["id"]].append(each)
    charts = []
    for moves in list(by_check.values())[:_MOST_PANELS]:
        check, ends = moves[0].check, defaultdict(list)
        for each in moves:
            ends[each.assumption["label"]].append((each.end, each.tried["margin"]))
        title = f"{check['label']}: {verdict_words(check['verdict'])}"
        charts.append(Tornado(title, check["unit"], check["margin"], dict(ends)))
    return charts


def write_effects(name: str, found: Sequence[Effect], folder: Path) -> list[str]:
    """Write NAME-assumptions.xlsx and, if any check moves, its chart. Returns the lines that say so."""
    charts = _tornadoes(found)
    sheet = {tr("Dati assunti"): _table(name, found)}
    return write_table_and_plot(folder, f"{name}-assumptions", sheet, tornadoes(charts) if charts else None)
