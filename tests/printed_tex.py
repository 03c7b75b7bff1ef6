"""Evaluates a printed substitution as a reader with a calculator would, sharing no code with the printer."""

import math
import re

_FUNCTIONS = {"log_{10}": "log10", "ln": "log", "arccos": "acos"}
_NAMES = {**vars(math), "min": min, "max": max, "abs": abs, "__builtins__": {}}


def evaluate(tex):
    code = re.sub(r"\\text\{([\d,\u202f]+)\}", lambda n: n[1].replace(",", ".").replace("\u202f", ""), tex)
    for printed, name in _FUNCTIONS.items():
        code = code.replace("\\" + printed, name)
    for old, new in {
        r"\left|": "abs(", r"\right|": ")", r"\left": "", r"\right": "", r"\cdot": "*", r"\,": "*", ";\\": ",",
        "}{": "}/{", "^": "**", "\\": "", "{": "(", "}": ")",
    }.items():  # fmt: skip
        code = code.replace(old, new)
    while (start := code.rfind("frac(")) >= 0:  # frac(a)/(b) becomes ((a)/(b))
        end = _closing(code, _closing(code, start + 4) + 2)
        code = f"{code[:start]}({code[start + 4 : end + 1]}){code[end + 1 :]}"
    return eval(code, _NAMES)


def _closing(code, opening):
    depth = 0
    for index in range(opening, len(code)):
        depth += {"(": 1, ")": -1}.get(code[index], 0)
        if depth == 0:
            return index
    raise AssertionError(f"unbalanced: {code}")


def gives_its_result(line):
    """Whether `... = numbers = result unit` holds to half a unit of the result's last digit."""
    *_, numbers, result = line.split(" = ")
    result = re.sub(r"\\ \\text\{.*\}$", "", result)
    decimals = len(found[1]) if (found := re.search(r",(\d+)", result)) else 0
    power = int(found[1]) if (found := re.search(r"10\^\{(-?\d+)\}", result)) else 0
    return abs(evaluate(numbers) - evaluate(result)) <= 0.5 * 10.0 ** (power - decimals) * (1 + 1e-6)
