"""The one way to warn: a doubt about an input, or about a solver's limit, that does not stop the work.

A running `Report` hears each doubt, and takes it to the notebook, the console, results.json and the
documents. With no report, a doubt is an ordinary Python warning.
"""

import warnings
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

__all__ = ["Doubt", "collected", "warn"]


class Doubt(UserWarning):
    """`message` is for the console, and `italian` for the report. Both are templates of `fields`."""

    def __init__(self, code: str, message: str, italian: str, fields: Mapping[str, Any]) -> None:
        super().__init__(code, message, italian, fields)
        self.code, self.italian, self.fields = code, italian, fields
        self.message = message.format_map({name: _listed(value) for name, value in fields.items()})

    def __str__(self) -> str:
        return self.message

    def raise_again(self) -> None:
        """Pass on a doubt that `collected` held back."""
        _listeners[-1](self)


def _listed(value: Any) -> Any:
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else value


unheard: deque[Doubt] = deque(maxlen=100)  # for the build of a notebook that makes no Report


def _as_python_warning(doubt: Doubt) -> None:
    unheard.append(doubt)
    warnings.warn(doubt, stacklevel=4)


_listeners: list[Callable[[Doubt], None]] = [_as_python_warning]


def warn(code: str, message: str, italian: str, /, **fields: Any) -> None:
    """Raise a doubt. `code` names its kind; users' text goes in `fields`, never in the templates."""
    _listeners[-1](Doubt(code, message, italian, fields))


def listen(listener: Callable[[Doubt], None]) -> None:
    """Send doubts to `listener` from now on or, inside `collected`, until that block ends."""
    _listeners[-1] = listener


@contextmanager
def collected() -> Iterator[list[Doubt]]:
    """Hold back the doubts raised in this block, such as those of the trial runs of a search.

    >>> with collected() as doubts:
    ...     warn("level", "{level} m is low", "La quota di {level} m è bassa.", level=1.25)
    >>> print(doubts[0])
    1.25 m is low
    """
    doubts: list[Doubt] = []
    _listeners.append(doubts.append)
    try:
        yield doubts
    finally:
        _listeners.pop()
