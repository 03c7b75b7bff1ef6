"""One Python expression printed in symbols, with its numbers, and as its result.

The expression is evaluated with the numbers as printed, and they gain digits until it gives the
printed result.
"""

import ast
import math
import re
from collections.abc import Callable, Mapping

from hydrocalc._language import decimal_mark
from hydrocalc.report._units import printed_unit
from hydrocalc.report._wording import number

_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt, "log10": math.log10, "log": math.log, "exp": math.exp, "sin": math.sin,
    "cos": math.cos, "tan": math.tan, "acos": math.acos, "abs": abs, "min": min, "max": max,
}  # fmt: skip
_OPERATORS = {"log10": r"\log_{10}", "log": r"\ln", "acos": r"\arccos"}
_GREEK = {
    "alpha", "beta", "gamma", "delta", "zeta", "eta", "theta", "kappa", "lambda", "mu", "nu", "xi", "pi",
    "rho", "sigma", "tau", "phi", "chi", "psi", "omega", "Delta", "Sigma", "Phi", "Omega",
}  # fmt: skip
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly a piece of TeX binds
_ONE_LINE = 52  # printed characters that fit on a line beside the equation's number


def decimal_commas(tex: str) -> str:
    r"""TeX whose decimals print with a comma and no space after it.

    >>> print(decimal_commas(r"2.51 + 3{,}71 + \text{a 0.5}"))
    \text{2,51} + \text{3,71} + \text{a 0,5}
    """
    if decimal_mark() == ".":
        return tex.replace("{,}", ".")
    parts = re.split(r"(\\text\{[^{}]*\})", tex)
    # A length, as in \hspace{0.5cm}, keeps its point.
    decimal = re.compile(r"(\d+)(?:\.|\{,\})(\d++)(?!(?:[cm]m|e[mx]|pt)[}\]])")
    return "".join(
        decimal.sub(r"\1,\2" if index % 2 else r"\\text{\1,\2}", part) for index, part in enumerate(parts)
    )


def _word(word: str) -> str:
    if word == "epsilon":
        return r"\varepsilon"
    if word in _GREEK:
        return "\\" + word
    return word if len(word) == 1 or word.isdigit() else rf"\mathrm{{{word}}}"


def _symbol(name: str) -> str:
    words = name.strip("_").split("_")
    prefix = f"{_word(words.pop(0))} " if words[0] in ("Delta", "Sigma") and len(words) > 1 else ""
    subscript = ",".join(map(_word, words[1:]))
    return prefix + _word(words[0]) + (f"_{{{subscript}}}" if subscript else "")


def _numeral(text: str) -> tuple[str, int]:
    """TeX for a number that Python has formatted."""
    mantissa, _, power = text.partition("e")
    decimals = len(mantissa.partition(".")[2])
    digits = number(abs(float(mantissa)), decimals)
    tex = digits if digits.isdigit() else rf"\text{{{digits}}}"
    tex, binding = (rf"{tex} \cdot 10^{{{int(power)}}}", _PRODUCT) if power else (tex, _ATOM)
    return ("-" + tex, _SUM) if float(text) < 0 else (tex, binding)


def _rounded(value: float, figures: int) -> str:
    if value and not 1e-4 <= abs(value) < 1e7:
        return re.sub(r"\.?0+e", "e", f"{value:.{figures - 1}e}")
    if math.isclose(float(f"{value:.6g}"), value, rel_tol=1e-13):  # an input as typed stays whole
        figures = max(figures, 6 if abs(value) >= 1 else 4)  # but not a product of efficiencies
    return f"{value + 0.0:.{max(figures, len(str(int(abs(value)))))}g}"


class _Printer:
    """Expression to TeX, with `numbers` (Python text, by name) in place of the symbols if given."""

    def __init__(self, numbers: Mapping[str, str] | None = None) -> None:
        self.numbers = numbers or {}

    def tex(self, node: ast.expr, needs: int = _SUM) -> str:
        tex, binding = self._piece(node)
        return tex if binding >= needs else rf"\left({tex}\right)"

    def _piece(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Constant(value=int() | float() as value):
                return _numeral(_rounded(value, 12))
            case ast.Name(id=name):
                if name in self.numbers:
                    return _numeral(self.numbers[name])
                return _symbol(name), _PRODUCT if name.startswith(("Delta_", "Sigma_")) else _ATOM
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return "-" + self.tex(operand, _PRODUCT), _SUM
            case ast.BinOp():
                return self._operation(node)
            case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
                return rf"\sqrt{{{self.tex(argument)}}}", _POWER
            case ast.Call(func=ast.Name(id="abs"), args=[argument]):
                return rf"\left|{self.tex(argument)}\right|", _ATOM
            case ast.Call(func=ast.Name(id=name), args=arguments) if name in _FUNCTIONS:
                inside = r";\ ".join(map(self.tex, arguments))
                return _OPERATORS.get(name, "\\" + name) + rf"\left({inside}\right)", _POWER
        raise ValueError(f"cannot print {ast.unparse(node)!r} in an equation")

    def _operation(self, node: ast.BinOp) -> tuple[str, int]:
        left, right = node.left, node.right
        match node.op:
            case ast.Add() | ast.Sub():
                sign = "+" if isinstance(node.op, ast.Add) else "-"
                return f"{self.tex(left)} {sign} {self.tex(right, _PRODUCT)}", _SUM
            case ast.Mult():
                factor = self.tex(right, _PRODUCT)
                dot = self.numbers or re.match(r"\{?(\d|\\text)", factor)
                return self.tex(left, _PRODUCT) + (r" \cdot " if dot else r" \, ") + factor, _PRODUCT
            case ast.Div():
                return rf"\frac{{{self.tex(left)}}}{{{self.tex(right)}}}", _POWER
            case ast.Pow():
                power = self.tex(right)
                if isinstance(right, ast.BinOp) and isinstance(right.op, ast.Div):
                    power = f"{self.tex(right.left, _POWER)}/{self.tex(right.right, _ATOM)}"
                return f"{{{self.tex(left, _ATOM)}}}^{{{power}}}", _POWER
        raise ValueError(f"cannot print {ast.unparse(node)!r} in an equation")


def _evaluate(expression: ast.expr, values: Mapping[str, float]) -> float:
    code = compile(ast.Expression(expression), "<equation>", "eval")
    return eval(code, {"__builtins__": {}, "pi": math.pi, **_FUNCTIONS}, dict(values))


def _printed_numbers(expression: ast.expr, values: Mapping[str, float], result: str) -> dict[str, str] | None:
    """The fewest digits with which the expression rounds to `result`."""
    mantissa, _, power = result.partition("e")
    half_unit = 0.5 * 10.0 ** (int(power or 0) - len(mantissa.partition(".")[2]))
    for figures in range(4, 16):
        numbers = {name: _rounded(value, figures) for name, value in values.items()}
        try:
            printed = _evaluate(expression, {name: float(text) for name, text in numbers.items()})
        except (ArithmeticError, ValueError):  # rounding made a difference vanish
            continue
        if abs(printed - float(result)) <= half_unit * (1 + 1e-9):
            return numbers
    return None


def worked_equation(
    source: str, result: float, unit: str, digits: int | str, values: Mapping[str, float]
) -> list[str]:
    r"""The lines of TeX for `symbol = expression`, which must give `result`.

    >>> print(*worked_equation("v = Q / A", 2 / 3, "m/s", 2, {"Q": 2, "A": 3}))
    v = \frac{Q}{A} = \frac{2}{3} = \text{0,67}\ \text{m/s}
    """
    name, _, right = source.partition("=")
    expression = ast.parse(right.strip(), mode="eval").body
    symbols = _Printer().tex(expression)  # refuses anything but arithmetic, before it is evaluated
    values = {key: float(value) for key, value in values.items()}
    spec = f".{digits}f" if isinstance(digits, int) else digits
    exact = _evaluate(expression, values)
    agrees = math.isclose(exact, result, rel_tol=1e-6, abs_tol=1e-9) or format(exact, spec) == format(
        result, spec
    )
    numbers = _printed_numbers(expression, values, format(exact, spec)) if agrees else None
    if numbers is None:
        raise ValueError(f"equation {source!r} gives {exact:.9g}, but the result passed is {result:.9g}")
    outcome = _numeral(format(exact, spec))[0]
    if unit not in ("", "-"):
        outcome += r"\ \text{" + re.sub(r"[%$#&_{}]", r"\\\g<0>", printed_unit(unit)) + "}"
    left = _symbol(name.strip())
    worked = f"{_Printer(numbers).tex(expression)} = {outcome}"
    if len(re.sub(r"\\[a-z]+|[{}\s^_\\]", "", left + symbols + worked)) <= _ONE_LINE:
        return [f"{left} = {symbols} = {worked}"]
    return [f"{left} = {symbols}", f"{left} = {worked}"]
