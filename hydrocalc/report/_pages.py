"""The half of a report that shows things: prose, equations, tables, figures and the closing parts."""

import inspect
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape as escape_html
from typing import TYPE_CHECKING, Any

from hydrocalc._language import noted, tr, tr_data
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._markdown import count_figures
from hydrocalc.io._notebook import SPARE_CORE_VARIABLE, Cell
from hydrocalc.io._own_texts import PLACES, OwnTexts
from hydrocalc.report import _checks, _equations, _output, glossary
from hydrocalc.report._assumptions import assumptions_table
from hydrocalc.report._numbering import Numbers, with_numbers
from hydrocalc.report._results import Results
from hydrocalc.report._session import running_cell
from hydrocalc.report._tables import (
    Columns,
    Number,
    Table,
    fields_of,
    make_table,
    quantities_of,
    value_cell,
    verdict_words,
)
from hydrocalc.report._tones import box_html
from hydrocalc.report._wording import escape, fill, plain
from hydrocalc.report.sheets import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hydrocalc.io.case import Inputs

_NOTEBOOK_ROWS = 150  # a longer table is cut on screen, and whole in the documents
_ORIGINS = {"stated": noted("dichiarato"), "assumed": noted("assunto"), "fitted": noted("calibrato")}


class Pages:
    """No method here computes a result or records one."""

    def __init__(
        self, results: Results, namespace: dict[str, Any], cells: Sequence[Cell], texts: OwnTexts
    ) -> None:
        self._results = results
        self._namespace = namespace
        self._texts = texts
        self._numbers = Numbers(cells)
        self._symbols: list[glossary.Quantity] = []  # those that head a column

    def _number(self, kind: str, id: str) -> int:
        return self._numbers.number(kind, id, running_cell(self._namespace))

    # Prose

    def write(self, template: str, /, **variables: Any) -> None:
        """Markdown with Jinja that sees the notebook's variables: what a `%%text` cell does."""
        from hydrocalc.report import _prose
        from hydrocalc.report._findings import Findings
        from hydrocalc.report._references import cite

        findings = Findings(self._results.checks.values())
        functions = {"finding": findings.add, "findings": findings.listing, "cite": cite}
        recorded = {"checks": self._results.checks, "assumptions": self._results.assumptions}
        known = self._namespace | variables
        for part in _prose.render(template, known, self, functions | recorded):
            if isinstance(part, str):
                self._show(part)
            else:
                part()

    def text(self, template: str, /, **fields: Any) -> None:
        """Markdown with `{name:.2f}` fields: numbers get commas, texts stay as typed, lists are joined."""
        self._show(fill(inspect.cleandoc(template), fields))

    def heading(self, template: str, /, *, level: int = 2, **fields: Any) -> None:
        """A computed heading. Level 2 is a chapter, as `##` is in a Markdown cell."""
        self.text(f"{'#' * level} {template}", **fields)

    def bullets(self, items: str | Iterable[Any], rows: Iterable[Mapping[str, Any]] = (), /) -> None:
        """A list: one template filled from each of `rows`, or items that are a template or (template, fields)."""
        pairs = [(items, row) for row in rows] if isinstance(items, str) else items
        lines = [fill(item, {}) if isinstance(item, str) else fill(*item) for item in pairs]
        if lines:
            _output.show_markdown("\n".join(f"- {' '.join(line.splitlines())}" for line in lines))

    def own(self, place: str, *, heading: str = "") -> None:
        """The workbook's texts, photos and plans for this place, if it has any, and then under `heading`."""
        if place not in PLACES:
            raise unknown_name("place", place, PLACES)
        if place not in self._texts.by_place:
            return
        from hydrocalc.report._own import on_screen

        heading = heading or (tr(PLACES[place].heading) if place == "annexes" else "")
        parts = [f"## {escape(heading)}"] if heading else []
        parts += [on_screen(file, self._namespace, self._results) for file in self._texts.by_place[place]]
        text = with_numbers("\n\n".join(parts), lambda id: self._number("equation", id))
        for index in range(count_figures(text)):
            self._number("figure", f"{place} {index}")
        _output.show_markdown(text, {"kind": "own", "name": place, "heading": heading})

    # Equations, tables and figures

    def formula(self, id: str | None, tex: str, /) -> None:
        """An equation in symbols only, as TeX. It is numbered unless `id` is None."""
        self._show_equation(id, [_equations.decimal_commas(" ".join(tex.split()))], worked=False)

    def equation(
        self,
        id: str | None,
        source: str,
        result: float,
        unit: str = "",
        /,
        *,
        digits: int | str = 2,
        **values: float,
    ) -> None:
        """`symbol = Python expression` in symbols, with `values`, and as `result`, which it must give."""
        self._show_equation(id, _equations.worked_equation(source, result, unit, digits, values), worked=True)

    def _show_equation(self, id: str | None, lines: list[str], *, worked: bool) -> None:
        tag = rf" \tag{{{self._number('equation', id)}}}" if id else ""
        _output.show_markdown(
            "\n\n".join(f"$${line}$$" for line in [*lines[:-1], lines[-1] + tag]),
            {"kind": "equation", "id": id, "lines": lines, "worked": worked},
        )

    def table(
        self,
        id: str | None,
        caption: str,
        data: Any,
        columns: Columns,
        *,
        note: str = "",
        annex: bool = False,
        sheet: Sheet | None = None,
    ) -> None:
        """A DataFrame, dictionaries or results as a table, which is numbered unless `id` is None.

        `columns` lists names of the glossary, or maps each key to a label or (label, unit, decimals[, scale]).
        The key "index" is the frame's index. An `annex` goes to the spreadsheet only, where `sheet` gives formulas.
        """
        if not isinstance(columns, Mapping):
            self._symbols += [each for each in quantities_of(columns) if each.symbol]
        self._show(make_table(id, caption, data, columns, note=note, annex=annex, sheet=sheet))

    def facts(
        self,
        id: str | None,
        caption: str,
        source: Any,
        names: Sequence[str | glossary.Quantity],
        *,
        note: str = "",
    ) -> None:
        """One result or dictionary, with a row for each of these quantities of the glossary."""
        entries = quantities_of(names)
        values = fields_of(source, [each.name for each in entries])
        rows = []
        for each in entries:
            value = values[each.name]
            in_unit = value * each.scale if each.unit and value is not None else value
            rows.append((each.label, in_unit, each.unit, each.digits))
        self.quantities(id, caption, rows, note=note)

    def quantities(
        self, id: str | None, caption: str, rows: Iterable[Sequence[Any]], *, note: str = ""
    ) -> None:
        """A table of (label, value[, unit[, decimals]]) rows."""
        padded: Iterable[tuple[Any, ...]] = ((*row, "", "")[:4] for row in rows)
        data = [
            {"label": label, "value": Number(value, digits), "unit": unit.strip("-")}
            for label, value, unit, digits in padded
        ]
        self.table(
            id,
            caption,
            data,
            {"label": tr("Grandezza"), "value": tr("Valore"), "unit": tr("Unità")},
            note=note,
        )

    def inputs(self, id: str, caption: str, *groups: "Inputs", note: str = "") -> None:
        """A table of a case's inputs, which says of each whether it is stated, assumed or fitted."""
        data = [
            {
                "label": tr_data(entry.label),
                "value": value_cell(tr_data(entry.value) if isinstance(entry.value, str) else entry.value),
                "unit": entry.unit.strip("-"),
                "origin": tr(_ORIGINS[entry.origin]),
                "where": "; ".join(map(tr_data, filter(None, [entry.where, entry.note]))),
            }
            for group in groups
            for entry in group.entries()
        ]
        columns = {
            "label": tr("Dato"),
            "value": tr("Valore"),
            "unit": tr("Unità"),
            "origin": tr("Origine"),
            "where": tr("Riferimento"),
        }
        self.table(id, caption, data, columns, note=note)

    def figure(self, id: str, caption: str, figure: "Figure") -> None:
        """A matplotlib figure with its caption."""
        from hydrocalc.report import _drawing_queue, _figures

        caption = plain(caption)
        block = {"kind": "figure", "id": id, "caption": caption}
        if plan := getattr(figure, "live_plan", ""):  # a map that the HTML report lets one explore
            block["plan"] = plan
        if not (SPARE_CORE_VARIABLE in os.environ and _drawing_queue.takes(figure, block)):
            _output.show({"image/svg+xml": _figures.to_svg(figure)}, block)
        name = f"{tr('Figura')} {self._number('figure', id)}."
        html = f'<p class="mathjax_ignore" id="{escape_html(id)}"><b>{name}</b> {escape_html(caption, quote=False)}</p>'
        _output.show({"text/html": html}, {"kind": "screen"})
        if figure.canvas.manager:  # made by pyplot, which would show it again
            import matplotlib.pyplot as plt

            plt.close(figure)

    def attach(self, name: str, text: str) -> None:
        """A text file that a build writes beside the report."""
        if not re.fullmatch(r"\w[\w .-]*", name):
            raise InputError(f"attachment {name!r}: expected a plain file name")
        _output.show_markdown(
            fill(tr("Allegato: {name}"), {"name": name}), {"kind": "attachment", "name": name, "text": text}
        )

    def _show(self, *blocks: str | Table | dict[str, Any]) -> None:
        for block in blocks:
            if isinstance(block, str):
                _output.show_markdown(
                    with_numbers(block, lambda id: self._number("equation", id), _equations.decimal_commas)
                )
            elif isinstance(block, Table):
                on_screen = block.first_rows(5 if block.annex else _NOTEBOOK_ROWS)
                name = tr("Tabella allegata")
                if block.id is not None and not block.annex:
                    name = f"{tr('Tabella')} {self._number('table', block.id)}"
                _output.show({"text/html": on_screen.html(name)}, {"kind": "table", **vars(block)})
            else:
                _output.show({"text/html": _checks.verdict_html(block)}, block)

    # Checks and the closing parts

    def checks(self, id: str, caption: str, *, prefix: str | tuple[str, ...] = "") -> None:
        """A table of the checks recorded so far whose id begins with `prefix`."""
        chosen = [check for check in self._results.checks.values() if check.id.startswith(prefix)]
        self._show(_checks.checks_table(id, caption, chosen))

    def open_checks(self, prefix: str | tuple[str, ...]) -> None:
        """The verdict of each check whose id begins with `prefix`, unless it is plainly passed."""
        chosen = (check for check in self._results.checks.values() if check.id.startswith(prefix))
        self._show(*(_checks.verdict(check) for check in chosen if check.verdict != "passed"))

    def verdict_of(self, prefix: str | tuple[str, ...]) -> str:
        """The worst verdict of the checks whose id begins with `prefix`, in words for a table's cell."""
        chosen = [check for check in self._results.checks.values() if check.id.startswith(prefix)]
        if not chosen:
            raise unknown_name("check", str(prefix), self._results.checks)
        return verdict_words(_checks.worst_verdict(chosen))

    def outcome(self) -> None:
        """The count of the verdicts in one box, and then every warning."""
        self._show(_checks.overall_verdict(list(self._results.checks.values()), named=False))
        self._show_warnings()

    def summary(self) -> None:
        """The overall verdict, which names each check that is not passed, and the table of all the checks."""
        self._show(_checks.overall_verdict(list(self._results.checks.values())))
        self._show_warnings()
        if self._results.checks:
            self.text(
                tr(
                    "La [tabella](#tab-checks) riassume le verifiche; un margine negativo indica un limite non rispettato."
                )
            )
            self.checks("tab-checks", tr("Riepilogo delle verifiche"))

    def _show_warnings(self) -> None:
        boxes = (
            box_html("warning", tr("Avvertenza."), each["text"]) for each in self._results.warnings.values()
        )
        _output.show({"text/html": "".join(boxes) or "<span></span>"}, {"kind": "warnings"})

    def assumptions(self) -> None:
        """A table of the assumptions, with their ranges and reasons. It follows the checks."""
        checks = list(self._results.checks.values())
        self._show(
            assumptions_table("tab-assumptions", tr("Dati assunti"), self._results.assumptions, checks)
        )

    def symbols(self, *names: str) -> None:
        """A table of the symbols that have headed a column so far, and of these other quantities."""
        entries = {(each.symbol, each.label): each for each in [*quantities_of(names), *self._symbols]}
        rows = sorted(entries.values(), key=lambda each: (each.symbol.casefold(), each.symbol))
        data = [{"symbol": each.symbol, "label": each.label, "unit": each.unit.strip("-")} for each in rows]
        self.table(
            "tab-symbols",
            tr("Simboli"),
            data,
            {"symbol": tr("Simbolo"), "label": tr("Grandezza"), "unit": tr("Unità")},
        )
