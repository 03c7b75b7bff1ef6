"""YAML files as people write them, without YAML's surprises."""

import math
import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

import yaml

from hydrocalc.errors import InputError
from hydrocalc.io._text import decode, quoted, read_bytes

__all__ = ["read_yaml"]

_MAX_MB = 1
_MAX_VALUES = 100_000  # counted with aliases expanded
_MAX_DEPTH = 30
_INTEGER = re.compile(r"[+-]?(0|[1-9]\d{0,17})", re.ASCII)
_REAL = re.compile(r"[+-]?(((0|[1-9]\d*)\.\d*|\.\d+)([eE][+-]?\d+)?|\d+[eE][+-]?\d+)", re.ASCII)
_DIGITS = re.compile(r"[+-]?\d+", re.ASCII)
_BOOLEANS = {"true": True, "false": False}


def read_yaml(path: str | PathLike[str], *, as_text: bool = False) -> dict[str, Any]:
    """The `key: value` pairs of a YAML file.

    Only plain numbers (`2`, `0.5`, `1e-4`), `true`, `false` and `null` get a type. Keys and all else
    (`no`, `001`, `5,7`, `12:30`, dates) stay text. With `as_text` numbers and booleans stay text too,
    for a caller that knows each value's type and must tell `1.10` from `1.1`.
    """
    path = Path(path)
    return parse_yaml(decode(read_bytes(path, _MAX_MB), path.name), path.name, as_text=as_text)


def parse_yaml(text: str, name: str, *, as_text: bool) -> dict[str, Any]:
    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        content = _Builder(events, name, as_text).document()
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, name) from None
    if not isinstance(content, dict | None):
        raise InputError(f"{name}: expected lines of 'key: value', with a space after the colon")
    return content or {}


def _syntax_error(error: yaml.YAMLError, text: str, name: str) -> InputError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return InputError(f"{name}: holds a character that YAML does not allow; save it as UTF-8")
    lines = text.split("\n")
    number = min(error.problem_mark.line, len(lines) - 1)
    if re.match(r" *\t", lines[number]):
        return InputError(f"{name}, line {number + 1}: indented with a tab; use spaces")
    return InputError(
        f"{name}, line {number + 1}: not valid YAML ({error.problem}); "
        "write 'key: value', and put text with punctuation in single quotes"
    )


class _Builder:
    """Builds the content from the parser's events, so that limits apply before memory is spent."""

    def __init__(self, events: Iterator[Any], name: str, as_text: bool) -> None:
        self.events, self.name, self.as_text = events, name, as_text
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0
        self.digits: Any = None  # the previous event, if it was a run of digits

    def document(self) -> Any:
        content = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                if content is not None:
                    raise self.error(event, "a second document starts here; expected one")
                content = self.value(next(self.events), 0)
        return content

    def error(self, event: Any, problem: str) -> InputError:
        return InputError(f"{self.name}, line {event.start_mark.line + 1}: {problem}")

    def value(self, event: Any, depth: int) -> Any:
        before = self.count
        self.count += 1
        if depth > _MAX_DEPTH:
            raise self.error(event, f"nested deeper than the limit of {_MAX_DEPTH} levels")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.error(event, "'*' refers to no earlier anchor; put text in single quotes")
            value, size = self.anchors[event.anchor]
            self.count += size
        elif event.tag not in (None, "tag:yaml.org,2002:str"):
            raise self.error(
                event, f"the tag {quoted(event.tag)} is not supported; put text in single quotes"
            )
        elif isinstance(event, yaml.ScalarEvent):
            value = self.scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.value(item, depth + 1) for item in self.members()]
        else:
            value = self.mapping(depth + 1)
        if self.count > _MAX_VALUES:
            raise self.error(event, f"more than the limit of {_MAX_VALUES} values")
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self.anchors[event.anchor] = value, self.count - before
        return value

    def members(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for key in self.members():
            if not isinstance(key, yaml.ScalarEvent):
                raise self.error(key, "expected a plain name before the colon")
            self.refuse_split_number(key)
            if key.value in own:
                raise self.error(key, f"{quoted(key.value)} is given twice; keep one")
            own[key.value] = self.value(next(self.events), depth)
            if key.value == "<<" and not isinstance(own["<<"], dict):
                raise self.error(key, "expected one group of keys after '<<'")
        return own.pop("<<", {}) | own

    def scalar(self, event: Any) -> Any:
        self.refuse_split_number(event)
        text = event.value
        if event.style or event.tag:
            return text
        if text in ("", "~", "null", "Null", "NULL"):
            return None
        if self.as_text:
            return text
        if _INTEGER.fullmatch(text):
            return int(text)
        if _REAL.fullmatch(text) and math.isfinite(float(text)):
            return float(text)
        return _BOOLEANS.get(text.lower(), text)

    def refuse_split_number(self, event: Any) -> None:
        """Inside brackets YAML reads `5,7` as two values."""
        before = self.digits
        self.digits = event if not event.style and _DIGITS.fullmatch(event.value) else None
        if before and self.digits and event.start_mark.index == before.end_mark.index + 1:
            written = quoted(f"{before.value},{event.value}")
            raise self.error(
                event, f"is {written} one number or two? Use a decimal point, or a space after the comma"
            )
