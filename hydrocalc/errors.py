"""The errors that a user is expected to meet."""

from collections.abc import Iterable
from difflib import get_close_matches

__all__ = ["InputError", "SolverError"]


class InputError(ValueError):
    """Bad input. The message is one line that names the place and what was expected."""


class SolverError(RuntimeError):
    """A solver did not converge or left its range. The message names the place."""


class BuildError(RuntimeError):
    """A report could not be written, and not for bad input. The message says what to do."""


def unknown_name(kind: str, name: object, known: Iterable[str], place: str = "") -> InputError:
    """The error for a misspelt name, which offers the nearest known one.

    >>> print(unknown_name("parameter", "flow", ["flow_m3s", "basis"]))
    unknown parameter 'flow': did you mean 'flow_m3s'?
    """
    nearest = get_close_matches(str(name), list(known), n=1, cutoff=0)
    hint = f"did you mean {nearest[0]!r}?" if nearest else "none is defined"
    return InputError(f"{place + ': ' if place else ''}unknown {kind} {name!r}: {hint}")
