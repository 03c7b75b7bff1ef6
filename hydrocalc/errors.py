"""The errors that a user is expected to meet."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from hydrocalc._spelling import nearest

__all__ = ["InputError", "SolverError"]

_FEW = 8  # names that one line can list
_LONGEST = 80  # letters of a name in a message


class InputError(ValueError):
    """Bad input. The message is one line that names the place and what was expected."""


class SolverError(RuntimeError):
    """A solver did not converge or left its range. The message names the place."""


class BuildError(RuntimeError):
    """A report could not be written, and not for bad input. The message says what to do."""


def thousands_hint(*levels: float) -> str:
    """The end of a message that refuses these levels [m], if one looks like 1.250 typed for 1250.

    >>> thousands_hint(1.25, 900), thousands_hint(1.25, 3)
    ('; if 1.25 means 1250, write it with no mark', '')
    """
    doubtful = [level for level in levels if 1 <= level < 5 and max(levels) > 100 * level]
    return f"; if {doubtful[0]:g} means {1000 * doubtful[0]:g}, write it with no mark" if doubtful else ""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any bad input in this block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def unknown_name(kind: str, name: object, known: Iterable[str], place: str = "") -> InputError:
    """The error for a misspelt name, which offers a known one if it is near.

    >>> print(unknown_name("parameter", "flow", ["flow_m3s", "basis"]))
    unknown parameter 'flow': did you mean 'flow_m3s'?
    """
    names = list(dict.fromkeys(known))
    if not names:
        hint = "none is defined"
    elif (meant := nearest(str(name), names)) is not None:
        hint = f"did you mean {meant!r}?"
    elif len(names) <= _FEW:
        hint = f"expected one of {', '.join(map(repr, names))}"
    else:
        hint = f"none of the {len(names)} known names is like it"
    if isinstance(name, str) and len(name) > _LONGEST:
        name = f"{name[:_LONGEST]}…"
    return InputError(f"{place + ': ' if place else ''}unknown {kind} {name!r}: {hint}")
