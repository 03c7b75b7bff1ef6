"""A project's values, WORKBOOK/values/NAME.yaml: one parameter file for the form, papermill and a build."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from hydrocalc.errors import InputError, located
from hydrocalc.io._parameters import Parameter, convert_values
from hydrocalc.io._text import decode, write_whole
from hydrocalc.io.yaml_files import parse_yaml, read_yaml


def values_file(workbook: Path, name: str) -> Path:
    return workbook / "values" / f"{name}.yaml"


def read_values(path: Path, declared: Mapping[str, Parameter]) -> dict[str, Any]:
    """The values in the file, converted and checked; none if there is no file."""
    return _converted(read_yaml(path, as_text=True), path, declared) if path.exists() else {}


def _converted(given: Mapping[str, Any], path: Path, declared: Mapping[str, Parameter]) -> dict[str, Any]:
    with located(f"values/{path.name}"):
        return convert_values(declared, given)


def save_values(path: Path, declared: Mapping[str, Parameter], changes: Mapping[str, Any]) -> None:
    """Set these values in the file. Its other lines and its comments stay as they are."""
    expected = read_values(path, declared) | dict(changes)
    text = decode(path.read_bytes(), path.name) if path.exists() else ""
    for name, value in changes.items():
        text = _with_value(text, declared[name], value)
    try:
        updated = _converted(parse_yaml(text, path.name, as_text=True), path, declared)
    except InputError:
        updated = None
    if updated != expected:
        raise InputError(f"values/{path.name}: cannot be updated; write one `name: value` a line")
    try:
        path.parent.mkdir(exist_ok=True)
        write_whole(path, text.encode())
    except OSError as error:
        raise InputError(f"values/{path.name}: cannot be written ({error.strerror})") from None


def _with_value(text: str, parameter: Parameter, value: Any) -> str:
    written = json.dumps(value, ensure_ascii=False)  # JSON is YAML, and quotes every text
    try:
        pairs = getattr(yaml.compose(text), "value", None) or []
    except yaml.YAMLError:
        return text  # and the caller finds that nothing was set
    for key, old in pairs:
        if key.value == parameter.name:
            before, replaced = text[: key.end_mark.index], text[key.end_mark.index : old.end_mark.index]
            line_ends = re.sub(r"(?s).*[^\n]", "", replaced)  # a list written down the page takes them in
            return f"{before}: {written}{line_ends}{text[old.end_mark.index :]}"
    line = f"{parameter.name}: {written}  # {parameter.comment}".rstrip("# ")
    return f"{text.rstrip()}\n{line}\n".lstrip("\n")
