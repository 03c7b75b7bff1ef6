"""Each quantity once: its symbol, Italian label, printed unit and decimals, in the tables beside this file.

Tables, results.json, the list of symbols and the form all draw on them. A dotted name is looked up by
its longest ending, so that `duty.head` can differ from `head`.
"""

import csv
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from hydrocalc._language import tr
from hydrocalc.errors import unknown_name
from hydrocalc.io._units import split_suffix
from hydrocalc.report._units import scale


@dataclass(frozen=True)
class Quantity:
    """`name` is the field or column that holds its value, in SI. `digits` are decimals, or a Python format."""

    name: str
    symbol: str
    label: str
    unit: str = ""
    digits: int | str = ""

    @property
    def scale(self) -> float:
        """From SI to the printed unit."""
        return scale(self.unit)


def rows() -> list[Quantity]:
    """The rows of every table, as written."""
    found = []
    for path in sorted(Path(__file__).parent.glob("*.csv")):
        lines = (line for line in path.read_text(encoding="utf-8").splitlines()[1:] if line.strip())
        for row in csv.reader(lines, delimiter=";"):
            entry = Quantity(*(cell.strip() for cell in row))
            found.append(replace(entry, digits=int(entry.digits)) if str(entry.digits).isdigit() else entry)
    return found


@cache
def _by_name() -> dict[str, Quantity]:
    return {entry.name: entry for entry in rows()}


def find(name: str) -> Quantity | None:
    parts = name.split(".")
    endings = (".".join(parts[start:]) for start in range(len(parts)))
    entry = next((_by_name()[ending] for ending in endings if ending in _by_name()), None)
    return replace(entry, label=tr(entry.label)) if entry else None


def quantity(name: str) -> Quantity:
    """The glossary's entry for a name.

    >>> quantity("line.head_loss").label
    'Perdita di carico'
    """
    if entry := find(name):
        return replace(entry, name=name.rpartition(".")[2])
    raise unknown_name("quantity", name, _by_name(), "glossary")


def column(
    name: str,
    *,
    key: str | None = None,
    heading: str | None = None,
    unit: str | None = None,
    digits: int | str | None = None,
) -> Quantity:
    """A quantity as one table wants it: read from the column `key`, or with another heading, unit or decimals."""
    entry = quantity(name)
    if heading is not None:
        entry = replace(entry, symbol="", label=heading)
    changes = {"name": key, "unit": unit, "digits": digits}
    return replace(entry, **{field: value for field, value in changes.items() if value is not None})  # type: ignore[arg-type]


def parameter_label(notebook: str, name: str) -> str | None:
    """The label of a parameter, which may be listed with its notebook, and with or without its unit."""
    entry = find(f"{notebook}.{name}") or find(f"{notebook}.{split_suffix(name)[0]}")
    return entry.label if entry else None
