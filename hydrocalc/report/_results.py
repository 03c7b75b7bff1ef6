"""What a notebook has computed and read: the content of results.json."""

import hashlib
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from hydrocalc import __version__
from hydrocalc.io._workbook import portable_name
from hydrocalc.report._assumptions import Assumption
from hydrocalc.report._checks import Check

FORMAT = 1


@dataclass
class Results:
    """`values` has one dictionary for each basis, and one under None for what holds on both."""

    notebook: str
    parameters: dict[str, Any]
    values: dict[str | None, dict[str, dict[str, Any]]] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    comparison: dict[str, int] = field(default_factory=dict)
    assumptions: dict[str, Assumption] = field(default_factory=dict)
    warnings: dict[str, dict[str, str]] = field(default_factory=dict)  # by message
    example_values: dict[str, Any] = field(default_factory=dict)

    def record(self, key: str, value: float | None, unit: str, basis: str | None) -> None:
        if value is not None and not math.isfinite(value):
            raise ValueError(f"value {key}: got {value}; record None for a value that does not exist")
        self.values.setdefault(basis, {})[key] = {
            "value": None if value is None else float(value),
            "unit": unit,
        }

    def on_basis(self, basis: str | None) -> dict[str, dict[str, Any]]:
        return self.values.get(None, {}) | self.values.get(basis, {})

    def stand_ins(self) -> dict[str, Any]:
        """What the calculation took for parameters that were left empty: the example's value, or an assumed one."""
        taken = {**{name: each.value for name, each in self.assumptions.items()}, **self.example_values}
        return {
            name: taken[name]
            for name, given in self.parameters.items()
            if given in (None, [], ()) and taken.get(name) not in (None, [])
        }

    def as_json(self, files: Iterable[Path]) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "notebook": self.notebook,
            "parameters": self.parameters,
            "values": self.on_basis(self.parameters.get("basis")),
            "checks": [_check_json(check) for check in self.checks.values()],
            "assumptions": [each.as_json() for each in self.assumptions.values()],
            "warnings": list(self.warnings.values()),
            **({"comparison": self.comparison} if self.comparison else {}),
            "provenance": {"hydrocalc": __version__, "inputs": input_hashes(files)},
        }


def _check_json(check: Check) -> dict[str, Any]:
    return {
        "id": check.id,
        "label": check.label,
        "passed": check.passed,
        "verdict": check.verdict,
        **({"to_confirm": check.open_point, "rests_on": [*check.rests_on]} if check.open_point else {}),
        "value": None if check.value is None else float(check.value),
        "relation": "at_most" if check.at_most is not None else "at_least",
        "limit": check.limit,
        "margin": check.margin,
        "unit": check.unit,
    }


def file_hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def input_hashes(files: Iterable[Path]) -> dict[str, str]:
    """The SHA-256 of each file, by a name that shows no folder of this machine."""
    hashes: dict[str, str] = {}
    for path in dict.fromkeys(path.resolve() for path in files):
        name = portable_name(path)
        while name in hashes:  # two files of one name, in different folders
            name += "'"
        hashes[name] = f"sha256:{file_hash(path)}"
    return dict(sorted(hashes.items()))
