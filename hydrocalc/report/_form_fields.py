"""One field of the form: a parameter with its label, its unit and range, and where its value comes from."""

from html import escape
from typing import Any

import ipywidgets as widgets

from hydrocalc._language import decimal_mark, noted, tr
from hydrocalc.io._parameters import Parameter
from hydrocalc.io._workbook import own_workbook
from hydrocalc.report import glossary
from hydrocalc.report._tones import TONES
from hydrocalc.report._wording import sentence

_DATA_SUFFIXES = (".csv", ".xlsx", ".xls", ".ods", ".tsv", ".txt", ".inp", ".yaml")
_ORIGINS = {
    "default": (noted("predefinito"), TONES["note"]),
    "project": (noted("progetto"), TONES["passed"]),
    "unsaved": (noted("non salvato"), TONES["warning"]),
    "invalid": (noted("non valido"), TONES["failed"]),
}


def _typed(value: Any) -> str:
    """A value as the user would type it."""
    if isinstance(value, list | tuple):
        return " ".join(map(_typed, value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(".", decimal_mark())
    return "" if value is None else str(value)


def _data_files() -> list[str]:
    workbook = own_workbook()
    paths = [*workbook.glob("*"), *workbook.glob("data/*"), *workbook.glob("data/*/*")]
    return sorted(
        path.relative_to(workbook).as_posix() for path in paths if path.suffix.lower() in _DATA_SUFFIXES
    )


def _control(notebook: str, parameter: Parameter) -> widgets.ValueWidget:
    if isinstance(parameter.default, bool):
        return widgets.Checkbox(indent=False)
    if parameter.choices:
        entries = {
            choice: glossary.find(f"{notebook}.{parameter.name}={choice}") for choice in parameter.choices
        }
        return widgets.Dropdown(
            options=[(entry.label if entry else choice, choice) for choice, entry in entries.items()]
        )
    if parameter.rule == "file":
        return widgets.Combobox(options=_data_files(), placeholder="file", continuous_update=False)
    if parameter.rule == "date":
        return widgets.Text(placeholder=tr("gg/mm/aaaa"), continuous_update=False)
    return widgets.Text(placeholder=tr("non assegnato"), continuous_update=False)


class Field:
    def __init__(self, notebook: str, parameter: Parameter) -> None:
        self.parameter = parameter
        self.label = glossary.parameter_label(notebook, parameter.name) or parameter.meaning or parameter.name
        self.control = _control(notebook, parameter)
        self.control.layout = {"width": "11em", "flex": "none"}
        self._caption = widgets.HTML(layout={"flex": "1"})
        self.row = widgets.HBox(
            [self._caption, self.control], layout={"flex": "none", "align_items": "center"}
        )
        self.row.add_class(f"field-{parameter.name}")

    @property
    def value(self) -> Any:
        """InputError if what is typed breaks the parameter's rule."""
        if self.control.value == self._shown(self.parameter.default):  # also one that no text can give
            return self.parameter.default
        return self.parameter.convert(self.control.value)

    @value.setter
    def value(self, value: Any) -> None:
        self.control.value = self._shown(value)

    def _shown(self, value: Any) -> Any:
        return _typed(value) if isinstance(self.control, widgets.Text) else value

    def suggest(self, stand_in: Any) -> None:
        """Show in an empty field what the calculation takes for it, if anything."""
        if isinstance(self.control, widgets.Text) and self.parameter.rule not in ("file", "date"):
            self.control.placeholder = _typed(stand_in) or tr("non assegnato")

    def mark(self, origin: str) -> None:
        """Write the caption, which says where the value comes from."""
        unit, limits = self.parameter.unit.strip("-"), self.parameter.limits
        label = f"{self.label} [{unit}]" if unit else self.label
        span = sentence(tr("da {low} a {high} · "), {"low": limits[0], "high": limits[1]}) if limits else ""
        words, colour = _ORIGINS[origin]
        self._caption.value = (
            f'<div class="mathjax_ignore" style="line-height:1.15" title="{self.parameter.name}">{escape(label)}<br>'
            f'<small>{span}<span style="color:{colour}">{tr(words)}</span></small></div>'
        )
