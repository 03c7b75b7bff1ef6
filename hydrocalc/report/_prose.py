"""Computed prose: Markdown with Jinja, as `%%text` cells and shared chapters write it."""

import re
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

import jinja2
from jinja2.ext import Extension
from jinja2.lexer import Token, TokenStream
from markupsafe import Markup

from hydrocalc._language import Edition, current, look_up, tr, tr_data, tr_quoted
from hydrocalc._language.prose import translated
from hydrocalc.errors import InputError
from hydrocalc.formulas import constants
from hydrocalc.io._workbook import own_workbook
from hydrocalc.report import _wording, glossary
from hydrocalc.report._units import scale

_LONE_TAG = re.compile(r"^[ \t]*(\{%(?:(?!%\}).)*?|\{/\*.*?)(-?%\}|\*/\})[ \t]*\n", re.MULTILINE)
_PLACE = re.compile("\x00(\\d+)\x00")  # no value can hold this mark, as every one is escaped


class _Translation(Extension):
    """The sentences of a text, and the quoted words within its tags, in the report's language."""

    priority = 0  # it reads the text as it was written

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return translated(source)

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        for token in stream:
            if token.type != "string":
                yield token
            else:
                words = look_up(token.value, "chapters") if stream.name else tr_quoted(token.value)
                yield token._replace(value=words)


class _LoneTags(Extension):
    """A tag on a line of its own leaves no blank line; one within a sentence leaves its line whole."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return _LONE_TAG.sub(r"\1\n\2", source)


def unit(value: float | None, symbol: str, digits: int | str = 2) -> str:
    """A value in SI, in the unit `symbol` and followed by it.

    >>> unit(0.0605, "l/s", 1)
    '60,5\\xa0l/s'
    """
    return _wording.DASH if value is None else _wording.with_unit(value * scale(symbol), symbol, digits)


def number(value: float | None, digits: int | str = 2) -> str:
    return _wording.DASH if value is None else _wording.number(value, digits)


def counted(count: int, one: str, many: str, none: str = "") -> str:
    """The words for a count; `one` and `none` are whole phrases.

    >>> counted(1, "uno sfiato", "sfiati"), counted(3, "uno sfiato", "sfiati")
    ('uno sfiato', '3 sfiati')
    """
    if count == 1:
        return one
    return none if none and not count else f"{_wording.number(count, 0)} {many}"


def quoted(names: Sequence[str], most: int = 6) -> str:
    """The first few of a list of names, which may be bare numbers.

    >>> quoted(["1", "2", "3"], 2)
    '«1», «2», …'
    """
    first = [_wording.quoted(name) for name in names[:most]]
    return ", ".join([*first, "…"] if len(names) > most else first)


def link(id: str, annex: bool = False) -> Markup:
    """How a text refers to a table that may be only in the spreadsheet."""
    return Markup(tr("tabella del foglio di calcolo allegato") if annex else f"[{tr('tabella')}](#{id})")


@jinja2.pass_context  # or Jinja would escape a constant as HTML before it came here
def _as_text(_context: Any, value: Any) -> Markup:
    if isinstance(value, Markup):
        return value
    if isinstance(value, Iterator):
        value = list(value)
    return Markup(_wording.printed(value))


@cache
def _environment(workbook: Path, edition: Edition) -> jinja2.Environment:
    """One for each edition, as it keeps the templates that it has translated."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([workbook / "chapters", Path(__file__).with_name("chapters")]),
        undefined=jinja2.StrictUndefined,
        autoescape=True,  # which marks what a macro or a block returns as finished
        finalize=_as_text,
        comment_start_string="{/*",  # `{#` names a formula
        comment_end_string="*/}",
        extensions=[_Translation, _LoneTags],
    )
    environment.filters.update(unit=unit, number=number, counted=counted, quoted=quoted, tr_data=tr_data)
    environment.filters.update(date=_wording.calendar_day)
    environment.globals.update(column=glossary.column, link=link)
    environment.globals.update({name: getattr(constants, name) for name in constants.__all__})
    return environment


@lru_cache(maxsize=256)
def _template(source: str, environment: jinja2.Environment) -> jinja2.Template:
    return environment.from_string(source)


class _Show:
    """`show.table(...)` in a text is `report.table(...)`, put off until the words before it are shown."""

    def __init__(self, report: object) -> None:
        self._report = report
        self.calls: list[Callable[[], None]] = []

    def __getattr__(self, name: str) -> Callable[..., Markup]:
        method = getattr(self._report, name)

        def later(*arguments: Any, **keywords: Any) -> Markup:
            self.calls.append(partial(method, *arguments, **keywords))
            return Markup(f"\x00{len(self.calls) - 1}\x00")

        return later


def _line_of(error: jinja2.TemplateError) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    places = [frame for frame in frames if frame.filename.endswith(("<template>", "<unknown>", ".md"))]
    if not places:
        return ""
    where = f" of {Path(places[-1].filename).name}" if places[-1].filename.endswith(".md") else ""
    return f", line {places[-1].lineno}{where}"


def render(
    source: str, variables: Mapping[str, Any], report: object, functions: Mapping[str, Any], name: str = ""
) -> list[str | Callable[[], None]]:
    """The passages of Markdown and, between them, the calls that show a table, a figure or an equation."""
    environment, show = _environment(own_workbook(), current()), _Show(report)

    def chapter(name: str, /, **given: Any) -> Markup:
        """A shared text, which sees only what it is given."""
        return Markup(environment.get_template(f"{name}.md").render(given | helpers))

    helpers = {**functions, "show": show, "chapter": chapter}
    try:
        text = _template(source, environment).render({**variables, **helpers})
    except jinja2.TemplateError as error:
        problem = f"no chapter {error.name}" if isinstance(error, jinja2.TemplateNotFound) else error.message
        name = name or f"the text that begins {source.strip()[:40]!r}"
        raise InputError(f"{name}{_line_of(error)}: {problem}") from None
    pieces = _PLACE.split(text)
    parts = [show.calls[int(piece)] if index % 2 else piece.strip() for index, piece in enumerate(pieces)]
    return [part for part in parts if part]
