"""The object through which a notebook records its results and writes its report."""

import inspect
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, fields, is_dataclass, replace
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydrocalc import __version__, doubts
from hydrocalc._language import Edition, current, noted, tr, use
from hydrocalc._language.code import Translator
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io._notebook import read_cells, running_notebook
from hydrocalc.io._own_texts import find_own_texts
from hydrocalc.io._parameters import BASES, split_values
from hydrocalc.io._project_values import read_values, values_file
from hydrocalc.io._title_block import TitleBlock, read_title_block
from hydrocalc.io._units import split_suffix
from hydrocalc.io._workbook import WORKBOOK_VARIABLE, bundled_workbook, own_workbook, portable_name
from hydrocalc.report import _checks, _output, _own, _session, glossary
from hydrocalc.report._assumptions import TRIED, Assumption, Trial, with_open_points
from hydrocalc.report._checks import Check
from hydrocalc.report._comparison import compare
from hydrocalc.report._comparison_appendix import comparison_blocks
from hydrocalc.report._misreadings import misreadings
from hydrocalc.report._pages import Pages
from hydrocalc.report._progress import Progress
from hydrocalc.report._provenance import provenance_blocks
from hydrocalc.report._results import Results
from hydrocalc.report._tables import fields_of
from hydrocalc.report._tones import box_html
from hydrocalc.report._units import scale, stored_unit
from hydrocalc.report._wording import escape, fill, plain, sentence

if TYPE_CHECKING:
    from hydrocalc.io.case import Case

_TRANSLATOR = Translator()
_NO_FORM = noted(
    "*Per attivare il modulo dei dati, eseguire il quaderno in JupyterLab: Run ▸ Run All Cells.*"
)


class Report(Pages):
    """Records a notebook's values, assumptions and checks, and shows each piece of its report.

    `namespace` is the notebook's `globals()`. Its parameters take the project's values, and are checked and
    converted in place; one that names a file becomes the path of the file found.
    """

    def __init__(self, name: str, namespace: dict[str, Any]) -> None:
        self._notebook = running_notebook(name)
        self._declared, injected = _session.running_parameters(namespace)
        self._values_file = values_file(own_workbook(), self._notebook.stem if self._notebook else name)
        project = read_values(self._values_file, self._declared)
        project = {key: value for key, value in project.items() if key not in injected}
        parameters = {
            key: entry.convert(project.get(key, namespace[key])) for key, entry in self._declared.items()
        }
        use(Edition(parameters.get("language", "it"), (name,)))
        files = {key: path for key, entry in self._declared.items() if (path := entry.file(parameters[key]))}
        namespace.update(parameters | {key: str(path) for key, path in files.items()})
        results = Results(name, parameters | {key: portable_name(path) for key, path in files.items()})
        with doubts.collected() as unused:
            texts = find_own_texts(own_workbook(), self._values_file.stem)
        super().__init__(results, namespace, read_cells(self._notebook) if self._notebook else [], texts)
        self._files = [*files.values(), *texts.paths]
        self._cases: list[Case] = []
        doubts.listen(self._hear)
        for doubt in unused:
            self._hear(doubt)
        self._title_block = self._read_title_block(files.get("title_block"), parameters)
        if shell := _session.shell():
            shell.register_magic_function(_text_cell, "cell", "text")
            if _TRANSLATOR not in shell.ast_transformers:
                shell.ast_transformers.append(_TRANSLATOR)
        if heading := " — ".join(filter(None, [self._title_block.title, self._title_block.subtitle])):
            _output.show_markdown(f"**{escape(heading)}**", {"kind": "screen"})
        if project and _session.is_interactive():
            origin = {"file": portable_name(self._values_file), "names": list(project)}
            _output.show_markdown(
                fill(tr("Da {file}, in luogo dei valori predefiniti: {names}."), origin),
                {"kind": "screen", "interactive": True},
            )

    def _read_title_block(self, path: Path | None, parameters: Mapping[str, Any]) -> TitleBlock:
        path = path or own_workbook() / "title_block.yaml"
        block = read_title_block(path) if path.is_file() else TitleBlock()
        self._files += [file for file in (path, Path(block.logo)) if file.is_file()]
        return replace(
            block,
            title=plain(parameters.get("title") or tr(block.title)),
            subtitle=tr(block.subtitle),
            project=tr(block.project),
            revisions=[row | {"description": tr(row.get("description", ""))} for row in block.revisions],
            date=parameters.get("document_date") or block.date,
        )

    def case(self, name: str) -> "Case":
        """The folder data/NAME of the workbook, or the shipped one. What is read from it is hashed."""
        from hydrocalc.io.case import Case

        use(replace(current(), catalogues=tuple(dict.fromkeys([*current().catalogues, f"data_{name}"]))))
        for root in (own_workbook(), bundled_workbook()):
            if (root / "data" / name).is_dir():
                self._cases.append(Case(root / "data" / name))
                return self._cases[-1]
        raise InputError(f"data/{name}: folder not found")

    def _hear(self, doubt: doubts.Doubt) -> None:
        if doubt.message not in self._results.warnings:
            text = sentence(tr(doubt.italian), doubt.fields)
            self._results.warnings[doubt.message] = {
                "code": doubt.code,
                "message": doubt.message,
                "text": text,
            }
            _output.show({"text/html": box_html("warning", tr("Avvertenza."), text)}, {"kind": "screen"})

    # Values, assumptions and checks

    def record(
        self,
        prefix: str,
        result: Any = None,
        /,
        *names: str,
        basis: str | None = None,
        **values: float | None,
    ) -> None:
        """Record the fields `names` of a result, and any `values`, as `prefix.name`. All are in SI.

        With no names, every field of the result that is a number. The units come from the glossary.
        """
        found = fields_of(result, names) if names else _numbers_of(result)
        chosen = {name: found[name] for name in names or found}
        for name, value in (chosen | values).items():
            key = f"{prefix}.{name}".lstrip(".")
            unit = stored_unit(glossary.quantity(key).unit)
            self.value(key, None if value is None else value * scale(unit), unit, basis=basis)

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

    def assume(self, name: str, value: Any, low: Any, high: Any, reason: str, *, label: str = "") -> Any:
        """Declare an assumed input with its plausible range and the reason for it, and return its value.

        `name` is a parameter, or a name that ends with its unit, or else a quantity of the glossary in SI.
        Calculate with what is returned, which a sweep changes.
        """
        label = (
            label or glossary.parameter_label(self._results.notebook, name) or glossary.quantity(name).label
        )
        unit, factor = self._declared[name].unit if name in self._declared else split_suffix(name)[1], 1.0
        if name not in self._declared and not unit and (entry := glossary.find(name)):
            unit, factor = entry.unit, entry.scale
        if not isinstance(value, str):
            value, low, high = float(value), float(min(low, value)), float(max(high, value))
        confirmed = name in self._confirmed()
        self._results.assumptions[name] = Assumption(
            name, label, value, low, high, reason, unit, factor, confirmed
        )
        return (self._namespace.get(TRIED) or {}).get(name, value)

    def example_values(self, **values: Any) -> None:
        """Note the example's own value of each parameter, which the form and the appendix show if it is empty."""
        for name in values.keys() - self._declared.keys():
            raise unknown_name("parameter", name, self._declared)
        self._results.example_values.update(values)

    def ends_of(self, name: str) -> list[Any]:
        """The ends of an assumption's range, for a design that must hold at both. None once it is confirmed."""
        if name not in self._results.assumptions:
            raise unknown_name("assumption", name, self._results.assumptions)
        return self._results.assumptions[name].ends

    def _confirmed(self) -> list[str]:
        return split_values(self._results.parameters.get("confirmed", "").replace(",", " "))

    def check(
        self,
        id: str,
        label: str,
        value: float | None,
        *,
        show: bool = True,
        varies_with: Mapping[str, Trial] | None = None,
        own_limit: str = "",
        method_error: float = 0,
        presupposes: Iterable[str] = (),
        regardless_of: Iterable[str] = (),
        **criterion: Any,
    ) -> Check:
        """Record a check and state its verdict. `criterion` takes the keywords of `Check`.

        The verdict is left to confirm if it turns within the range of an assumption in `varies_with`, which gives
        for each the value as a function of it; or within that of `own_limit`, the assumption that is its limit; or
        if its margin is within `method_error`; or if a check that it `presupposes`, by id, is not passed; or
        after a warning that a "roughness", "diameter", "level" or "pump" may be misread, unless it is `regardless_of` it.
        """
        check = Check(id, plain(label), value, **criterion)
        self._accept_given_limit(own_limit)
        if not self._namespace.get(TRIED):  # a sweep asks only for the outcome at the values that it tries
            known = self._results.assumptions, self._results.checks
            misread = misreadings((each["code"] for each in self._results.warnings.values()), regardless_of)
            check = with_open_points(
                check, *known, varies_with or {}, own_limit, method_error, presupposes, misread
            )
        # In JupyterLab a cell is run again and again; in a build, a second check would hide the first.
        if WORKBOOK_VARIABLE in os.environ and self._results.checks.get(id, check) != check:
            raise InputError(f"the id {id!r} is used twice; give each check its own")
        self._results.checks[id] = check
        if show:
            self._show(_checks.verdict(check))
        return check

    def _accept_given_limit(self, name: str) -> None:
        """A limit that the user has changed is theirs, and no longer an assumption of ours."""
        assumptions, parameters = self._results.assumptions, self._results.parameters
        if name in assumptions and name in parameters and parameters[name] != self._declared[name].default:
            assumptions[name] = replace(assumptions[name], confirmed=True)

    # The appendices, and the panels of JupyterLab

    def comparison(self, case: "Case", name: str) -> None:
        """The appendix that compares the recorded values with the case's NAME.csv and NAME.yaml."""
        basis = self._results.parameters.get("basis", "reconciled")
        comparison = compare(case, name, self._results)
        self._results.comparison = comparison.counts(basis)
        _output.show_markdown(tr("## Confronto con la relazione pubblicata"), {"kind": "appendix"})
        self._show(*comparison_blocks(comparison, basis))

    def provenance(self) -> None:
        """The appendix with the software, the parameters and the hash of every file read."""
        _output.show_markdown(tr("## Provenienza del calcolo"), {"kind": "appendix"})
        self.write('{{ chapter("software", version=version) }}', version=__version__)
        self._show(*provenance_blocks(self._results_json(), self._declared, self._results.stand_ins()))

    def progress(self, label: str) -> Callable[[float], None]:
        """A function for long work to call with the share that is done."""
        return Progress(label)

    def form(self) -> None:
        """The parameters as a form, beside the verdicts and the figure of the cell tagged `main-figure`."""
        if not _session.is_interactive() or self._notebook is None:
            _output.show_markdown(tr(_NO_FORM), {"kind": "screen"})
            return
        from IPython.display import display

        from hydrocalc.report._form import Form

        display(Form(self._results.notebook, self._notebook, self._declared, self._values_file).widget)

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
        given = {name: value for name, value in self._results.parameters.items() if value is not None}
        display(panel(preview, sliders, starts | given))

    def _results_json(self) -> dict[str, Any]:
        return self._results.as_json([*self._files, *(path for case in self._cases for path in case.files)])


def _numbers_of(result: Any) -> dict[str, Any]:
    """The fields that hold a number, or None in place of a quantity of the glossary."""
    if is_dataclass(result):
        result = {field.name: getattr(result, field.name) for field in fields(result)}
    return {
        name: value
        for name, value in ({} if result is None else result).items()
        if (isinstance(value, Real) and not isinstance(value, bool))
        or (value is None and glossary.find(name))
    }


def report_in(namespace: Mapping[str, Any]) -> Report:
    """The notebook's report."""
    reports = [value for value in namespace.values() if isinstance(value, Report)]
    if not reports:
        raise InputError("no report yet: run the cell `report = Report(...)` first")
    return reports[-1]


def _text_cell(_line: str, cell: str) -> None:
    """Markdown with Jinja, which sees the notebook's variables."""
    report_in(_session.shell().user_ns).write(cell)


def finish(name: str, namespace: dict[str, Any], parameters: dict[str, Any] | None = None) -> Report:
    """The report of a notebook that has run to its end.

    A notebook with no Report gets one here, from a namespace of its `parameters` as they were given.
    """
    has_report = any(isinstance(value, Report) for value in namespace.values())
    report = report_in(namespace) if has_report else Report(name, parameters or namespace)
    if WORKBOOK_VARIABLE in os.environ:  # a build's process has run nothing else
        for doubt in doubts.unheard:
            report._hear(doubt)
    known = {
        *report._results.assumptions,
        *report._results.parameters,
    }  # of which another run may assume more
    if unknown := [each for each in report._confirmed() if each not in known]:
        message = (
            "parameter confirmed: this calculation assumes no {names}; results.json lists its assumptions"
        )
        italian = noted("Tra le ipotesi confermate figurano nomi che questo calcolo non usa: {names}.")
        report._hear(doubts.Doubt("confirmed.unknown", message, italian, {"names": unknown}))
    return report


def hand_over(name: str, namespace: dict[str, Any], parameters: dict[str, Any] | None = None) -> None:
    """Pass results, title block and the engineer's texts to the build, from a cell that it adds."""
    report = finish(name, namespace, parameters)
    if queue := sys.modules.get("hydrocalc.report._drawing_queue"):  # loaded by the first figure
        queue.finish()
    block = {"kind": "results", "results": report._results_json(), "title_block": asdict(report._title_block)}
    _output.show({"text/plain": ""}, block | _own.handed(report._texts, namespace, report._results))
