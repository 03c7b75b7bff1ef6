"""A table's formulas as a spreadsheet writes them. Each is first made to give the number that it stands for."""

import ast
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from types import CodeType, SimpleNamespace
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.report._tables import Table
from hydrocalc.report._wording import DASH

_FUNCTIONS = {
    "sqrt": math.sqrt,
    "log10": math.log10,
    "log": math.log,
    "exp": math.exp,
    "abs": abs,
    "min": min,
    "max": max,
}
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)  # how tightly a piece binds
_OPERATORS = {
    ast.Add: ("+", _SUM), ast.Sub: ("-", _SUM), ast.Mult: ("*", _PRODUCT), ast.Div: ("/", _PRODUCT),
    ast.Pow: ("^", _POWER), ast.Eq: ("=", _COMPARISON), ast.NotEq: ("<>", _COMPARISON), ast.Lt: ("<", _COMPARISON),
    ast.LtE: ("<=", _COMPARISON), ast.Gt: (">", _COMPARISON), ast.GtE: (">=", _COMPARISON),
}  # fmt: skip
_TOLERANCE = 1e-6  # relative, and in SI for what a solver leaves near zero


@dataclass(frozen=True)
class LiveCell:
    """`formula` is empty if it would not give the stored number. `value` is in the column's unit."""

    row: int
    column: int
    formula: str
    value: float | None


@dataclass(frozen=True)
class _Translator:
    """Writes a formula for any row, with `{row}`, `{above}` and `{below}` for the numbers of the rows."""

    keys: list[str]
    scales: list[float]
    constants: Mapping[str, str]
    first_row: int

    def formula(self, expression: str, column: int) -> str:
        tree = ast.parse(expression, mode="eval").body
        if (scale := self.scales[column]) == 1:
            return f"={self._text(tree, _COMPARISON)}"
        return f"={self._text(tree, _PRODUCT)}*{scale:.15G}"

    def _text(self, tree: ast.expr, least: int) -> str:
        text, binding = self._piece(tree)
        return text if binding >= least else f"({text})"

    def _in_si(self, key: str, reference: str) -> tuple[str, int]:
        if key not in self.keys:
            raise unknown_name("name", key, [*self.keys, *self.constants], "a spreadsheet formula")
        column = self.keys.index(key)
        text = reference.replace("@", xl_rowcol_to_cell(0, column).removesuffix("1"))
        return (text, _ATOM) if self.scales[column] == 1 else (f"{text}/{self.scales[column]:.15G}", _PRODUCT)

    def _piece(self, tree: ast.expr) -> tuple[str, int]:
        match tree:
            case ast.Constant(value=None):
                return '""', _ATOM
            case ast.Constant(value=int() | float() as value):
                return f"{value:.15G}", _ATOM
            case ast.Name(id="pi"):
                return "PI()", _ATOM
            case ast.Name(id=name):
                return (
                    (self.constants[name], _ATOM) if name in self.constants else self._in_si(name, "@{row}")
                )
            case ast.Attribute(value=ast.Name(id="above" | "below" as side), attr=key):
                return self._in_si(key, f"@{{{side}}}")
            case ast.Call(func=ast.Name(id="total"), args=[ast.Name(id=key)]):
                return self._in_si(key, f"SUM(@{self.first_row + 1}:@{{above}})")
            case ast.Call(func=ast.Name(id=name), args=arguments) if name in _FUNCTIONS:
                return self._call("LN" if name == "log" else name.upper(), *arguments)
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                return self._call("IF", test, body, otherwise)
            case ast.UnaryOp(op=ast.USub(), operand=operand):  # which binds tighter than ^ in a spreadsheet
                return f"-{self._text(operand, _ATOM)}", _PRODUCT
            case (
                ast.BinOp(left=left, op=operator, right=right)
                | ast.Compare(left=left, ops=[operator], comparators=[right])
            ) if type(operator) in _OPERATORS:
                sign, binding = _OPERATORS[type(operator)]
                return self._text(left, binding) + sign + self._text(right, binding + 1), binding
        raise InputError(f"a spreadsheet formula cannot have `{ast.unparse(tree)}`")

    def _call(self, name: str, *arguments: ast.expr) -> tuple[str, int]:
        return f"{name}({','.join(self._text(each, _COMPARISON) for each in arguments)})", _ATOM


@cache
def _compiled(expression: str) -> CodeType:
    """For Python, in which `total(key)` takes the key's name."""
    tree = ast.parse(expression, mode="eval")
    for call in ast.walk(tree):
        match call:
            case ast.Call(func=ast.Name(id="total"), args=[ast.Name(id=key)]):
                call.args = [ast.Constant(key)]
    return compile(ast.fix_missing_locations(tree), "<formula>", "eval")


def _evaluated(
    expression: str, rows: list[dict[str, Any]], index: int, known: dict[str, Any]
) -> float | None:
    """NaN if it has no value."""
    around = {
        "above": SimpleNamespace(**rows[index - 1]) if index else None,
        "below": SimpleNamespace(**rows[index + 1]) if index + 1 < len(rows) else None,
        "total": lambda key: sum(row[key] or 0 for row in rows[:index]),
    }
    try:
        value = eval(_compiled(expression), known, rows[index] | around)  # arithmetic only, as translated
        return None if value is None else float(value)
    except (ArithmeticError, ValueError, TypeError, AttributeError):
        return math.nan


def _agrees(value: float | None, stored: float | None) -> bool:
    if value is None or stored is None:
        return value is stored
    return math.isclose(value, stored, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE / 10)


def live_cells(table: Table, first_row: int, constant_cells: Mapping[str, str]) -> Iterator[LiveCell]:
    """`table` has the sheet's own columns too, and its first row is `first_row` of the sheet, from 0."""
    keys, scales, steps = (table.sheet[part] for part in ("keys", "scales", "steps"))
    translated = cache(_Translator(keys, scales, constant_cells, first_row).formula)
    known = {name: value for name, (_, _, value) in table.sheet["constants"].items()}
    known.update(_FUNCTIONS, pi=math.pi, __builtins__={})
    rows = [
        {key: number and number / scale for key, number, scale in zip(keys, numbers, scales, strict=True)}
        for numbers in table.numbers
    ]
    for index, choice in enumerate(table.sheet["rows"]):
        for key, expression in table.sheet["formulas"][choice]:
            column, row = keys.index(key), first_row + index + 1
            if table.numbers[index][column] is None and table.cells[index][column] != DASH:
                continue
            formula = translated(expression, column).format(row=row, above=row - 1, below=row + 1)
            value = _evaluated(expression, rows, index, known)
            if key not in steps:
                agrees = _agrees(value, rows[index][key])
                yield LiveCell(index, column, formula if agrees else "", table.numbers[index][column])
            elif value is None or math.isfinite(value):
                rows[index][key] = value
                yield LiveCell(index, column, formula, value and value * scales[column])
