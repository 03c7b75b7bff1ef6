"""The first screen in JupyterLab: the project's values as a form, beside the verdicts and the main figure."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import ipywidgets as widgets

from hydrocalc._language import Edition, current, noted, tr, using
from hydrocalc.errors import InputError, SolverError
from hydrocalc.io._notebook import cell_tags, is_calculation, read_cells
from hydrocalc.io._parameters import Parameter
from hydrocalc.io._project_values import read_values, save_values
from hydrocalc.io._workbook import own_workbook
from hydrocalc.report import _checks
from hydrocalc.report._form_fields import Field
from hydrocalc.report._report import finish, report_in
from hydrocalc.report._results import Results
from hydrocalc.report._runner import Run
from hydrocalc.report._tones import box_html

_HEIGHT = "35em"
_TALL_FIGURE = 300  # pt
_COMPACT = "<style>.verdicts p.verdict {margin: .3em 0 .3em 1em; line-height: 1.2}</style>"
_ORDER = ("failed", "to_confirm", "passed")
_DOCUMENTS = ("pdf", "docx", "html", "xlsx")
_STALE_PAGE = noted("Per aggiornare la relazione qui sotto: Run ▸ Run All Cells.")


def _last_drawing(run: Run) -> str:
    """Low enough to leave the verdicts in sight. A map or a stack of profiles needs more room than a chart."""
    for data, _ in reversed(run.outputs):
        if drawing := data.get("image/svg+xml"):
            points = float(re.findall(r'height="([\d.]+)pt"', drawing)[0])
            height = 29 if points > _TALL_FIGURE else 20
            return drawing.replace("<svg", f'<svg style="width:100%;max-height:{height}em"', 1)
    return ""


def _verdicts_html(results: Results, *, complete: bool) -> str:
    checks = sorted(results.checks.values(), key=lambda check: _ORDER.index(check.verdict))
    boxes = [box_html("warning", tr("Avvertenza."), each["text"]) for each in results.warnings.values()]
    boxes += [_checks.verdict_html(_checks.verdict(check)) for check in checks]
    if complete:
        head = _checks.verdict_html(_checks.overall_verdict(checks, named=False))
    else:
        head = box_html("note", tr("Calcolo in corso…"), "")
    return f'{_COMPACT}<div class="verdicts">{head}{"".join(boxes)}</div>'


class Form:
    """Each change runs the notebook's calculation cells again, apart from the page below."""

    def __init__(
        self, name: str, notebook: Path, declared: Mapping[str, Parameter], values_file: Path
    ) -> None:
        self._name, self._notebook, self._declared, self._values_file = name, notebook, declared, values_file
        self._saved: dict[str, Any] = {}
        self._edition = current()
        self.fields: dict[str, Field] = {}
        self.verdicts = widgets.HTML(layout={"overflow": "auto", "flex": "1"})
        self.figure = widgets.HTML(layout={"flex": "none"})
        self.status = widgets.Output()
        self.widget = widgets.VBox()
        self.load()

    def _fill(self, values: Mapping[str, Any]) -> None:
        """Lay the form out anew with these values, in their language."""
        self._edition = Edition(values.get("language", "it"), (self._name,))
        with using(self._edition):
            self.fields = {key: Field(self._name, parameter) for key, parameter in self._declared.items()}
            for key, field in self.fields.items():
                field.value = values[key]
                field.control.observe(lambda _change: self._press(self._follow), "value")
            self.widget.children = self._layout()
            self.calculate()

    def _press(self, action: Callable[[], object]) -> None:
        with using(self._edition):  # the page below keeps its own
            action()

    def _follow(self) -> None:
        if "language" in self.fields and self.fields["language"].value != self._edition.language:
            with suppress(InputError):  # which `calculate` then shows
                return self._fill(self._values())
        return self.calculate()

    def _layout(self) -> list[widgets.Widget]:
        actions = {
            tr("Salva"): self.save,
            tr("Torna ai valori salvati"): self.load,
            tr("Salva e genera i documenti"): self.build,
        }
        buttons = [widgets.Button(description=words, layout={"width": "auto"}) for words in actions]
        for button in buttons:
            button.on_click(lambda pressed: self._press(actions[pressed.description]))
        buttons[-1].button_style = "primary"
        rows = [field.row for field in self.fields.values()]
        left = widgets.VBox(rows, layout={"width": "29em", "flex": "none", "overflow": "hidden auto"})
        right = widgets.VBox([self.figure, self.verdicts], layout={"flex": "1", "min_width": "0"})
        return [widgets.HBox(buttons), self.status, widgets.HBox([left, right], layout={"height": _HEIGHT})]

    def _say(self, html: str) -> None:
        # Not a widget's HTML, so that JupyterLab resolves the links.
        self.status.outputs = ({"output_type": "display_data", "data": {"text/html": html}, "metadata": {}},)

    def _values(self) -> dict[str, Any]:
        """What the form holds. Each field is marked with its origin, and the first bad one is refused."""
        values, errors = {}, []
        for name, field in self.fields.items():
            try:
                values[name] = field.value
                field.parameter.file(values[name])
            except InputError as error:
                errors.append(f"{field.label}: {error}")
                field.mark("invalid")
                continue
            if values[name] != self._saved.get(name, field.parameter.default):
                field.mark("unsaved")
            else:
                field.mark("project" if name in self._saved else "default")
        if errors:
            raise InputError(errors[0])
        return values

    def calculate(self) -> None:
        """Show each verdict as soon as it is known, so that the steady ones do not wait for a transient."""
        self.status.outputs = ()
        stand_ins = {}
        try:
            run = Run(self._values())
            cells = read_cells(self._notebook)
            shown = 0
            for cell in run.steps(
                each for each in cells if is_calculation(each) or "main-figure" in cell_tags(each)
            ):
                if "main-figure" in cell_tags(cell):
                    self.figure.value = _last_drawing(run)
                if shown < (count := sum(bool(block and "tone" in block) for _, block in run.outputs)):
                    shown = count
                    self.verdicts.value = _verdicts_html(report_in(run.namespace)._results, complete=False)
            results = finish(self._name, run.namespace)._results
            self.verdicts.value = _verdicts_html(results, complete=True)
            stand_ins = results.stand_ins()
        except Exception as error:  # whatever it is, the verdicts of other values must not stay
            problem = str(error) if isinstance(error, InputError | SolverError) else repr(error)
            self.figure.value, self.verdicts.value = (
                "",
                box_html("failed", tr("Calcolo non eseguibile."), problem),
            )
        for name, field in self.fields.items():
            field.suggest(stand_ins.get(name))

    def load(self) -> None:
        try:
            self._saved = read_values(self._values_file, self._declared)
        except InputError as error:
            self._say(box_html("failed", tr("Valori non caricati."), str(error)))
            self.widget.children = self.widget.children or [self.status]
            return
        self._fill({name: parameter.default for name, parameter in self._declared.items()} | self._saved)

    def save(self) -> bool:
        try:
            changes = {
                name: value
                for name, value in self._values().items()
                if value != self._saved.get(name, self._declared[name].default)
            }
            if changes:
                save_values(self._values_file, self._declared, changes)
        except InputError as error:
            self._say(box_html("failed", tr("Valori non salvati."), str(error)))
            return False
        self._saved.update(changes)
        self._values()
        self._say(
            box_html(
                "note",
                tr("I valori del progetto sono in values/{file}.").format(file=self._values_file.name),
                tr(_STALE_PAGE),
            )
        )
        return True

    def build(self) -> None:
        if not self.save():
            return
        self._say(box_html("note", tr("Generazione dei documenti in corso…"), ""))
        command = [sys.executable, "-m", "hydrocalc", "build", str(self._notebook.resolve())]
        environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
        run = subprocess.run(
            command, cwd=own_workbook(), env=environment, capture_output=True, encoding="utf-8", check=False
        )
        if run.returncode:
            self._say(box_html("failed", tr("Documenti non generati."), run.stderr.strip()))
            return
        stem = Path(
            os.path.relpath(own_workbook()), "reports", self._notebook.stem, self._notebook.stem
        ).as_posix()
        links = [
            f'<a href="{quote(stem)}.{suffix}"{"" if suffix in ("pdf", "html") else " download"}>{suffix.upper()}</a>'
            for suffix in _DOCUMENTS
        ]
        remarks = f"<br><small>{escape(run.stderr)}</small>" if run.stderr else ""
        self._say(
            f"<p><b>{tr('Documenti generati:')}</b> {' · '.join(links)}. {tr(_STALE_PAGE)}{remarks}</p>"
        )
