"""Numbers and sentences as a report prints them, in its language."""

import math
import re
from collections.abc import Callable, Mapping
from datetime import date
from numbers import Integral, Real
from string import Formatter
from typing import Any

from hydrocalc._language import current, decimal_mark, tr
from hydrocalc.report._units import printed_unit

DASH = "–"
DOLLAR = r"<span>\$</span>"  # JupyterLab reads mathematics between two dollars that are merely escaped
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MATH = re.compile(r"(\$\$.+?\$\$|(?<!\\)\$.+?(?<!\\)\$)", re.DOTALL)
_MARKUP = re.compile(r"[\\`*_\[\]<>#$|~&]|^[-+=]|^!|!$")
_UNIT_AFTER_FIELD = re.compile(
    r"(?<=\}) (m s\.l\.m\.|(?:[kcm]?m[²³]?|l|s|min|h|ore|bar|M?Pa|[kM]W|MVA|N)(?!\w)|%)"
)
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


def number(value: float, spec: int | str = "") -> str:
    """`value` with the language's decimal mark. `spec` is a count of decimals or a Python format.

    >>> number(-1234.5, 2), number(1.006e-6), number(-0.001, 2), number(0.54, ".0%")
    ('−1234,50', '1,006·10⁻⁶', '0,00', '54\\xa0%')
    """
    if not math.isfinite(value):
        raise ValueError(f"cannot print {value} in a report")
    if isinstance(spec, int):
        spec = f".{spec}f"
    text = format(value, spec or ("d" if isinstance(value, Integral) else ".7g")).strip().replace(",", "")
    if not re.search("[1-9]", text):
        text = text.lstrip("+-")
    text = re.sub(r"(?<![.\d])\d{5,}", lambda digits: f"{int(digits[0]):_}".replace("_", "\u202f"), text)
    text = re.sub(r"e([+-]\d+)", lambda power: "·10" + str(int(power[1])).translate(_SUPERSCRIPT), text)
    return text.replace(".", decimal_mark()).replace("-", "−").replace("%", "\xa0%")


def with_unit(value: float, unit: str, spec: int | str = "") -> str:
    """A number and its unit, which never part at a line's end."""
    return number(value, spec) + (
        f" {printed_unit(unit)}".replace(" ", "\xa0") if unit not in ("", "-") else ""
    )


def calendar_day(day: date) -> str:
    """In English the month is a word, as 3/4 is read in two ways."""
    return f"{day.day} {day:%b %Y}" if current().language == "en" else f"{day:%d/%m/%Y}"


def plain(text: object) -> str:
    """Text on one line, without the control characters that no document can hold."""
    return _CONTROL.sub(" ", str(text))


def escape(text: object) -> str:
    """Markdown that prints as `text`."""
    escaped = _MARKUP.sub(
        r"\\\g<0>", plain(text).lstrip(" ") if str(text).startswith("    ") else plain(text)
    )
    return re.sub(r"^(\d+)([.)])(?= |$)", r"\1\\\2", escaped).replace(r"\$", DOLLAR)


def quoted(text: str) -> str:
    return tr("«{text}»").format(text=text)


def listing(items: list[str]) -> str:
    """The items as a sentence lists them: a, b e c."""
    if len(items) < 2:
        return "".join(items)
    return tr("{most} e {last}").format(most=", ".join(items[:-1]), last=items[-1])


class _Fields(Formatter):
    def __init__(self, as_text: Callable[[object], str]) -> None:
        self.as_text = as_text

    def format_field(self, value: Any, format_spec: str) -> str:
        if value is None:
            return DASH
        if isinstance(value, list | tuple):
            return listing([self.format_field(item, format_spec) for item in value])
        if getattr(value, "ndim", None) == 0:
            value = value.item()
        return number(value, format_spec) if isinstance(value, Real) else self.as_text(value)  # type: ignore[arg-type]


def sentence(template: str, fields: Mapping[str, Any]) -> str:
    """Plain text from a template, with numbers and lists as `fill` writes them."""
    return plain(_Fields(plain).vformat(template, (), fields))


def printed(value: Any) -> str:
    """Any value as Markdown that prints it: a number, a text, a list, or a dash for None."""
    return _Fields(escape).format_field(value, "")


def fill(template: str, fields: Mapping[str, Any]) -> str:
    """Markdown from a template: numbers get commas, texts are escaped, lists are joined, `$…$` is kept.

    >>> print(fill("$h_{0}$ = {depth:.2f} in {nodes}", {"depth": 1.077, "nodes": ["<A>", "B"]}))
    $h_{0}$ = 1,08 in \\<A\\> e B
    """
    parts = _MATH.split(template)
    for index in range(0, len(parts), 2):
        unbreakable = _UNIT_AFTER_FIELD.sub(lambda unit: unit[0].replace(" ", "\xa0"), parts[index])
        parts[index] = _Fields(escape).vformat(unbreakable, (), fields)
    return "".join(parts)
