"""A case folder: its tables, and its inputs with their origin."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError, located, unknown_name
from hydrocalc.io._parameters import BASES
from hydrocalc.io._units import split_suffix
from hydrocalc.io.numbers import parse_number
from hydrocalc.io.tables import Field, read_table
from hydrocalc.io.yaml_files import read_yaml

__all__ = ["Case", "Entry", "Inputs"]

_ORIGINS = ("stated", "assumed", "fitted")
_ENTRY_KEYS = ("label", "value", "unit", "origin", "where", "note")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")


@dataclass(frozen=True)
class Entry:
    """One input on one basis. `origin` is stated, assumed or fitted; `where` is its place in the source."""

    key: str
    label: str
    value: Any
    unit: str = ""
    origin: str = "stated"
    where: str = ""
    note: str = ""


class Inputs(ShowsTables):
    """A group of inputs on one basis: `group.key` or `group["key"]` is a plain value or a nested group."""

    def __init__(self, content: dict[str, Any], basis: str, file: str, prefix: str = "") -> None:
        self._file, self._prefix = file, prefix
        self._members: dict[str, Inputs | Entry] = {
            key: Inputs(item, basis, file, f"{prefix}{key}.")
            if _is_group(item)
            else _entry(key, item, basis, self._place(key))
            for key, item in content.items()
        }

    def _place(self, key: str) -> str:
        """On one line, whatever the key holds."""
        return f"{self._file}, {repr(self._prefix + key)[1:-1][:80]}"

    def __getitem__(self, key: str) -> Any:
        if key not in self._members:
            known = [self._prefix + name for name in self._members]
            raise unknown_name("entry", f"{self._prefix}{key}", known, self._file)
        member = self._members[key]
        if isinstance(member, Inputs):
            return member
        if member.value is None:
            raise InputError(f"{self._place(key)}: expected a value, found none")
        return member.value

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):  # Python and Jupyter probe for such names
            raise AttributeError(key)
        return self[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __repr__(self) -> str:
        return f"Inputs({', '.join(self)})"

    def entries(self) -> list[Entry]:
        """The entries in file order, with those of nested groups."""
        return [
            entry
            for member in self._members.values()
            for entry in (member.entries() if isinstance(member, Inputs) else [member])
        ]

    def tables(self) -> dict[str, pd.DataFrame]:
        """The entries, one a row."""
        return {self._prefix.rstrip(".") or self._file: pd.DataFrame(map(asdict, self.entries()))}


def _is_group(item: Any) -> bool:
    if not isinstance(item, dict):
        return False
    return not any(key in item and not isinstance(item[key], dict) for key in ("value", "origin"))


def _entry(key: str, item: Any, basis: str, place: str) -> Entry:
    """An entry from a bare value, or from its description with an optional `reconciled` variant."""
    given = dict(item) if isinstance(item, dict) else {"value": item}
    reconciled = given.pop("reconciled", {})
    if not isinstance(reconciled, dict):
        raise InputError(f"{place}: expected 'reconciled: {{value: ..., origin: ...}}'")
    for name in (*given, *reconciled):
        if name not in _ENTRY_KEYS:
            raise unknown_name("key", name, (*_ENTRY_KEYS, "reconciled"), place)
    if basis == "reconciled":
        given.update(reconciled)
    value = given.pop("value", None)
    texts = {"label": key, "unit": split_suffix(key)[1]}
    texts.update({name: "" if text is None else str(text) for name, text in given.items()})
    if texts.get("origin", "stated") not in _ORIGINS:
        raise unknown_name("origin", texts["origin"], _ORIGINS, place)
    if value is not None and (texts["unit"] or _DECIMAL_COMMA.fullmatch(str(value))):
        with located(place):
            value = _numeric(value)
    return Entry(key=key, value=value, **texts)


def _numeric(value: Any) -> Any:
    if isinstance(value, list):
        return [_numeric(item) for item in value]
    return value if type(value) in (int, float) else parse_number(value)


class Case:
    """The data files in one folder. `files` lists those read so far, for a report's provenance.

    A name is relative to the folder, or an absolute path; its extension may be left out.
    """

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder = Path(folder)
        self.files: list[Path] = []
        if not self.folder.is_dir():
            raise InputError(f"{self.folder}: no such folder")

    def __repr__(self) -> str:
        return f"Case({self.folder.name!r})"

    def yaml(self, name: str | PathLike[str]) -> dict[str, Any]:
        """The content of a YAML file."""
        return read_yaml(self._use(name, ".yaml", ".yml"))

    def table(self, name: str | PathLike[str], fields: Sequence[Field]) -> pd.DataFrame:
        """A table, as `read_table` gives it."""
        return read_table(self._table_file(name), fields)

    def _table_file(self, name: str | PathLike[str]) -> Path:
        """The file of a table. An XLS or ODS one counts only where there is no other."""
        path = self._use(name, ".csv", ".xlsx", ".tsv", ".txt")
        other = path if path.is_file() else self._use(name, ".ods", ".xls")
        return other if other.is_file() else path

    def inputs(self, name: str | PathLike[str], basis: str) -> Inputs:
        """The inputs in a YAML file, on the `stated` or the `reconciled` basis."""
        if basis not in BASES:
            raise unknown_name("basis", basis, BASES)
        path = self._use(name, ".yaml", ".yml")
        return Inputs(read_yaml(path), basis, path.name)

    def _use(self, name: str | PathLike[str], *extensions: str) -> Path:
        path = self.folder / name
        if not path.is_file() and path.suffix not in extensions:
            candidates = [self.folder / f"{name}{extension}" for extension in extensions]
            found = [candidate for candidate in candidates if candidate.is_file()]
            if len(found) > 1:
                raise InputError(f"{self.folder}: found both {found[0].name} and {found[1].name}; keep one")
            path = (found or candidates)[0]
        if path not in self.files and path.is_file():
            self.files.append(path)
        return path
