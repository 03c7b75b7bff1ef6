"""The object through which a notebook writes its report."""

import inspect
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from html import escape as escape_html
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._parameters import BASES
from hydrocalc.io._title_block import TitleBlock, read_title_block
from hydrocalc.io._workbook import WORKBOOK_VARIABLE, bundled_workbook, own_workbook, portable_name
from hydrocalc.report import _appendices, _checks, _equations, _output
from hydrocalc.report._checks import Check
from hydrocalc.report._comparison import compare
from hydrocalc.report._italian import escape, fill, plain
from hydrocalc.report._results import Results
from hydrocalc.report._session import running_parameters
from hydrocalc.report._tables import ColumnSpec, Number, Table, make_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from hydrocalc.io.case import Case, Inputs

_NOTEBOOK_ROWS = 150  # a longer table is cut on screen, and whole in the documents
_ORIGINS = {"stated": "dichiarato", "assumed": "assunto", "fitted": "calibrato"}


class Report:
    """Shows each piece of a report in the notebook, and records its values and checks.

    `namespace` is the notebook's `globals()`. Its parameters are checked and converted in place; one
    that names a file becomes the path of the file found.
    """

    def __init__(self, name: str, namespace: dict[str, Any]) -> None:
        self._declared = running_parameters(namespace)
        parameters = {key: entry.convert(namespace[key]) for key, entry in self._declared.items()}
        files = {key: path for key, entry in self._declared.items() if (path := entry.file(parameters[key]))}
        namespace.update(parameters | {key: str(path) for key, path in files.items()})
        self._results = Results(name, parameters | {key: portable_name(path) for key, path in files.items()})
        self._files = list(files.values())
        self._cases: list[Case] = []
        self._title_block = self._read_title_block(files.get("title_block"), parameters)
        if heading := " — ".join(filter(None, [self._title_block.title, self._title_block.subtitle])):
            _output.show_markdown(f"**{escape(heading)}**", {"kind": "screen"})

    def _read_title_block(self, path: Path | None, parameters: Mapping[str, Any]) -> TitleBlock:
        path = path or own_workbook() / "title_block.yaml"
        block = read_title_block(path) if path.is_file() else TitleBlock()
        self._files += [file for file in (path, Path(block.logo)) if file.is_file()]
        return replace(
            block,
            title=plain(parameters.get("title") or block.title),
            date=parameters.get("document_date") or block.date,
        )

    def case(self, name: str) -> "Case":
        """The folder data/NAME of the workbook, or the shipped one. What is read from it is hashed."""
        from hydrocalc.io.case import Case

        for root in (own_workbook(), bundled_workbook()):
            if (root / "data" / name).is_dir():
                self._cases.append(Case(root / "data" / name))
                return self._cases[-1]
        raise InputError(f"data/{name}: folder not found")

    # Prose

    def text(self, template: str, /, **fields: Any) -> None:
        """Markdown with `{name:.2f}` fields: numbers get commas, texts stay as typed, lists are joined."""
        _output.show_markdown(fill(inspect.cleandoc(template), fields))

    def heading(self, template: str, /, *, level: int = 2, **fields: Any) -> None:
        """A computed heading. Level 2 is a chapter, as `##` is in a Markdown cell."""
        self.text(f"{'#' * level} {template}", **fields)

    def bullets(self, items: str | Iterable[Any], rows: Iterable[Mapping[str, Any]] = (), /) -> None:
        """A list: one template filled from each of `rows`, or items that are a template or (template, fields)."""
        pairs = [(items, row) for row in rows] if isinstance(items, str) else items
        lines = [fill(item, {}) if isinstance(item, str) else fill(*item) for item in pairs]
        if lines:
            _output.show_markdown("\n".join(f"- {' '.join(line.splitlines())}" for line in lines))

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
        _output.show_markdown(
            "\n\n".join(f"$${line}$$" for line in lines),
            {"kind": "equation", "id": id, "lines": lines, "worked": worked},
        )

    def table(
        self,
        id: str,
        caption: str,
        data: Any,
        columns: Mapping[Any, ColumnSpec],
        *,
        note: str = "",
        annex: bool = False,
    ) -> None:
        """A DataFrame, or dictionaries, as a table.

        Each of `columns` is a label or (label, unit, decimals[, scale]); the key "index" is the frame's
        index. An `annex` goes to the spreadsheet only.
        """
        self._show(make_table(id, caption, data, columns, note=note, annex=annex))

    def quantities(self, id: str, caption: str, rows: Iterable[Sequence[Any]], *, note: str = "") -> None:
        """A table of (label, value[, unit[, decimals]]) rows."""
        padded: Iterable[tuple[Any, ...]] = ((*row, "", "")[:4] for row in rows)
        data = [
            {"label": label, "value": Number(value, digits), "unit": unit.strip("-")}
            for label, value, unit, digits in padded
        ]
        self.table(id, caption, data, {"label": "Grandezza", "value": "Valore", "unit": "Unità"}, note=note)

    def inputs(self, id: str, caption: str, *groups: "Inputs", note: str = "") -> None:
        """A table of a case's inputs, which says of each whether it is stated, assumed or fitted."""
        data = [
            {
                "label": entry.label,
                "value": _appendices.value_cell(entry.value),
                "unit": entry.unit.strip("-"),
                "origin": _ORIGINS[entry.origin],
                "where": "; ".join(filter(None, [entry.where, entry.note])),
            }
            for group in groups
            for entry in group.entries()
        ]
        columns = {
            "label": "Dato",
            "value": "Valore",
            "unit": "Unità",
            "origin": "Origine",
            "where": "Riferimento",
        }
        self.table(id, caption, data, columns, note=note)

    def figure(self, id: str, caption: str, figure: "Figure") -> None:
        """A matplotlib figure with its caption."""
        from hydrocalc.report import _figures

        caption = plain(caption)
        _output.show(
            {"image/svg+xml": _figures.to_svg(figure)}, {"kind": "figure", "id": id, "caption": caption}
        )
        html = f'<p class="mathjax_ignore" id="{escape_html(id)}"><b>Figura.</b> {escape_html(caption, quote=False)}</p>'
        _output.show({"text/html": html}, {"kind": "screen"})
        if figure.canvas.manager:  # made by pyplot, which would show it again
            import matplotlib.pyplot as plt

            plt.close(figure)

    def attach(self, name: str, text: str) -> None:
        """A text file that a build writes beside the report."""
        if not re.fullmatch(r"\w[\w .-]*", name):
            raise InputError(f"attachment {name!r}: expected a plain file name")
        _output.show_markdown(f"Allegato: {escape(name)}", {"kind": "attachment", "name": name, "text": text})

    def _show(self, *blocks: str | Table | dict[str, Any]) -> None:
        for block in blocks:
            if isinstance(block, str):
                _output.show_markdown(block)
            elif isinstance(block, Table):
                on_screen = block.first_rows(5 if block.annex else _NOTEBOOK_ROWS)
                _output.show({"text/html": on_screen.html()}, {"kind": "table", **vars(block)})
            else:
                _output.show({"text/html": _checks.verdict_html(block)}, block)

    # Values and checks

    def value(self, key: str, value: float | None, unit: str = "", *, basis: str | None = None) -> None:
        """Record a result for results.json and the comparison. With no `basis` it holds on both."""
        if basis not in (None, *BASES):
            raise unknown_name("basis", basis, BASES)
        self._results.record(key, value, unit, basis)

    def values(
        self, prefix: str, values: Mapping[str, tuple[float | None, str]], *, basis: str | None = None
    ) -> None:
        """Record each `name: (value, unit)` as `prefix.name`."""
        for name, (value, unit) in values.items():
            self.value(f"{prefix.rstrip('.')}.{name}".lstrip("."), value, unit, basis=basis)

    def check(
        self, id: str, label: str, value: float | None, *, show: bool = True, **criterion: Any
    ) -> Check:
        """Record a check and state its verdict. `criterion` takes the keywords of `Check`."""
        check = Check(id, plain(label), value, **criterion)
        # In JupyterLab a cell is run again and again; in a build, a second check would hide the first.
        if WORKBOOK_VARIABLE in os.environ and self._results.checks.get(id, check) != check:
            raise InputError(f"the id {id!r} is used twice; give each check its own")
        self._results.checks[id] = check
        if show:
            self._show(_checks.verdict(check))
        return check

    def checks(self, id: str, caption: str, *, prefix: str | tuple[str, ...] = "") -> None:
        """A table of the checks recorded so far whose id begins with `prefix`."""
        chosen = [check for check in self._results.checks.values() if check.id.startswith(prefix)]
        self._show(_checks.checks_table(id, caption, chosen))

    # The ending

    def summary(self) -> None:
        """The overall verdict, which names each failed check, and the table of all the checks."""
        self._show(_checks.overall_verdict(list(self._results.checks.values())))
        if self._results.checks:
            self.text(
                "La [tabella](#tab-checks) riassume le verifiche; un margine negativo indica un limite non rispettato."
            )
            self.checks("tab-checks", "Riepilogo delle verifiche")

    def comparison(self, case: "Case", name: str) -> None:
        """The appendix that compares the recorded values with the case's NAME.csv and NAME.yaml."""
        basis = self._results.parameters.get("basis", "reconciled")
        comparison = compare(case, name, self._results)
        self._results.comparison = comparison.counts(basis)
        _output.show_markdown("## Confronto con la relazione pubblicata", {"kind": "appendix"})
        self._show(*_appendices.comparison_blocks(comparison, basis))

    def provenance(self) -> None:
        """The appendix with the version, the parameters and the hash of every file read."""
        _output.show_markdown("## Provenienza del calcolo", {"kind": "appendix"})
        self._show(*_appendices.provenance_blocks(self._results_json(), self._declared))

    def explore(self, preview: Callable[..., Any], /, **sliders: tuple[float, float, float]) -> None:
        """A (low, high, step) slider for each argument of `preview`, which returns (figure, checks).

        A slider starts at the parameter of its name, or at the argument's default.
        """
        if WORKBOOK_VARIABLE in os.environ:  # a build has nobody to move them
            return
        from IPython.display import display

        from hydrocalc.report._explore import panel

        arguments = inspect.signature(preview).parameters
        starts = {
            name: entry.default for name, entry in arguments.items() if entry.default is not entry.empty
        }
        starts |= {name: value for name, value in self._results.parameters.items() if value is not None}
        display(panel(preview, sliders, starts))

    def _results_json(self) -> dict[str, Any]:
        return self._results.as_json([*self._files, *(path for case in self._cases for path in case.files)])


def hand_over(name: str, namespace: dict[str, Any], parameters: dict[str, Any] | None = None) -> None:
    """Pass results and title block to the build, from a cell that it adds.

    A notebook with no Report gets one here, from a namespace of its `parameters` as they were given.
    """
    reports = [value for value in namespace.values() if isinstance(value, Report)]
    report = reports[-1] if reports else Report(name, parameters or namespace)
    block = {"kind": "results", "results": report._results_json(), "title_block": asdict(report._title_block)}
    _output.show({"text/plain": ""}, block)
