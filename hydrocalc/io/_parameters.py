"""A notebook's parameters: read from its first code cell, and used to convert and check given values.

A line of that cell is `name = literal  # [unit] Meaning (rule)`. The rule is `LOW to HIGH`,
`this | that`, `file` or `date`; unit and rule are optional.
"""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydrocalc.errors import InputError, located, unknown_name
from hydrocalc.io._dates import document_date
from hydrocalc.io._text import quoted
from hydrocalc.io._workbook import locate
from hydrocalc.io.numbers import parse_number

BASES = ("stated", "reconciled")  # the two sets of inputs of a published case
_COMMENT = re.compile(r"(?:\[(?P<unit>[^\]]*)\])?\s*(?P<meaning>.*?)\s*(?:\((?P<rule>[^()]*)\))?")
_RANGE = re.compile(r"(-?\d[\d._e+-]*) to (-?\d[\d._e+-]*)")
_TRUTH = {
    **dict.fromkeys(("true", "yes", "si", "sì", "vero", "1"), True),
    **dict.fromkeys(("false", "no", "falso", "0"), False),
}


@dataclass(frozen=True)
class Parameter:
    name: str
    default: Any
    unit: str = ""
    meaning: str = ""
    rule: str = ""

    @property
    def comment(self) -> str:
        """Unit, meaning and rule, as the parameters cell writes them."""
        return " ".join(
            filter(None, [self.unit and f"[{self.unit}]", self.meaning, self.rule and f"({self.rule})"])
        )

    @property
    def limits(self) -> tuple[float, float] | None:
        found = _RANGE.fullmatch(self.rule)
        return (float(found[1]), float(found[2])) if found else None

    @property
    def choices(self) -> list[str]:
        return [choice.strip() for choice in self.rule.split("|")] if "|" in self.rule else []

    @property
    def is_number(self) -> bool:
        return type(self.default) in (int, float) or (self.default is None and bool(self.limits or self.unit))

    @property
    def is_count(self) -> bool:
        """A whole default with no unit is a count; `length_m = 12  # [m]` still takes 12.5."""
        return type(self.default) is int and bool(self.limits) and self.unit in ("", "-")

    def convert(self, value: Any) -> Any:
        """`value` as the type of the default; InputError if it breaks the rule."""
        with located(f"parameter {self.name}"):
            return self._convert(value)

    def _convert(self, value: Any) -> Any:
        if self.default is None and (value is None or str(value).strip().lower() in ("", "none", "null")):
            return None
        if isinstance(self.default, bool):
            return _truth(value)
        if self.is_number:
            return self._number(value)
        if isinstance(self.default, list | tuple):
            return self._sequence(value)
        if isinstance(self.default, str):
            return self._text(value)
        if isinstance(self.default, dict) and not isinstance(value, dict):
            raise InputError(f"expected names with values, got {quoted(value)}")
        return value

    def _number(self, value: Any) -> float:
        number = parse_number(value)
        if self.limits and not self.limits[0] <= number <= self.limits[1]:
            raise InputError(f"expected {self.rule} {self.unit.strip('-')}".rstrip() + f", got {number:g}")
        if self.is_count and not number.is_integer():
            raise InputError(f"expected a whole number, got {number:g}")
        return int(number) if isinstance(self.default, int) and number.is_integer() else number

    def _sequence(self, value: Any) -> list[Any]:
        items = value if isinstance(value, list | tuple) else split_values(str(value))
        if not items and self.default:
            raise InputError("expected at least one value")
        if any(isinstance(item, str) for item in self.default):
            return [self._text(item) for item in items]
        if not all(type(item) in (int, float) for item in self.default):  # such as a list of points
            if not isinstance(value, list | tuple):
                raise InputError("expected a list in a parameter file")
            return list(value)
        whole = self.default and all(isinstance(item, int) for item in self.default)
        return [int(item) if whole and item % 1 == 0 else item for item in map(self._number, items)]

    def _text(self, value: Any) -> str:
        if isinstance(value, list | dict):
            raise InputError("expected one text; in a YAML file, put it in quotes")
        text = "" if value is None else str(value)
        if self.choices:
            text = text.strip().lower() if text not in self.choices else text
            if text not in self.choices:
                raise InputError(f"expected one of {', '.join(self.choices)}, got {quoted(value)}")
        return document_date(text) if self.rule == "date" and text else text

    def file(self, value: str, workbook: Path | None = None, folder: Path | None = None) -> Path | None:
        """The file that a `(file)` parameter names. Only its default may be a shipped file."""
        if self.rule != "file" or not value:
            return None
        path = locate(
            value, workbook, shipped=value == self.default or value.startswith("data/"), folder=folder
        )
        if path is None or not path.is_file():
            raise InputError(f"parameter {self.name}: file not found: {value}")
        return path


def _truth(value: Any) -> bool:
    if (word := str(value).strip().lower()) not in _TRUTH:
        raise InputError(f"expected true or false, got {quoted(value)}")
    return _TRUTH[word]


def split_values(text: str) -> list[str]:
    """Several values in one argument. A comma with no space after it is a decimal comma.

    >>> split_values("[4, 5,5; 6 7.5]")
    ['4', '5,5', '6', '7.5']
    """
    return [item for item in re.split(r",?[\s;]+", text.strip("[] ")) if item]


def declared_parameters(source: str) -> dict[str, Parameter]:
    """The parameters of a cell, which must hold literal assignments and nothing else.

    >>> declared_parameters("flow = 5.7  # [m³/s] Design flow (0.1 to 20)")["flow"].limits
    (0.1, 20.0)
    """
    try:
        statements = ast.parse(source).body
    except SyntaxError as error:
        raise InputError(f"parameters cell, line {error.lineno}: {error.msg}") from None
    lines = source.encode().splitlines()  # ast counts columns in bytes
    parameters = {}
    for statement in statements:
        name, default = _literal_assignment(statement)
        # A formatter puts a long value in parentheses, and its comment with it.
        ends = (statement, getattr(statement, "value", statement))
        comments = (
            lines[(end.end_lineno or 1) - 1][end.end_col_offset :].decode().partition("#")[2] for end in ends
        )
        comment = next(filter(None, comments), "").strip("# ")
        parts = _COMMENT.fullmatch(comment)
        assert parts  # every group is optional
        meaning, rule = parts["meaning"], parts["rule"] or ""
        if rule and not (_RANGE.fullmatch(rule) or "|" in rule or rule in ("file", "date")):
            meaning, rule = f"{meaning} ({rule})", ""
        parameters[name] = Parameter(name, default, parts["unit"] or "", meaning, rule)
    return parameters


def _literal_assignment(statement: ast.stmt) -> tuple[str, Any]:
    match statement:
        case (
            ast.Assign(targets=[ast.Name(id=name)], value=value)
            | ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value)
        ):
            try:
                return name, ast.literal_eval(value)
            except ValueError:
                pass
    raise InputError(f"parameters cell, line {statement.lineno}: expected `name = plain value`")


def convert_values(declared: Mapping[str, Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """The given values, converted; an unknown name is refused with the nearest one."""
    for name in given:
        if name not in declared:
            raise unknown_name("parameter", name, declared)
    return {name: declared[name].convert(value) for name, value in given.items()}
