"""The words of headers that mains and channels share, and the fields that are made of such words."""

from itertools import product
from typing import Any

from hydrocalc.io.tables._field import FullField

UP = "monte|iniziale|inizio|partenza|da|from|start|upstream|1"
DOWN = "valle|finale|fine|arrivo|a|to|end|downstream|2"
LEVEL = "quota|scorrimento|quota scorrimento|quota fondo|quota tubo|fondo|z|invert|invert level|elevation"
PIPE_LEVEL = "|quota|quote|q|q.ta|z + fondo tubo|fondo tubazione|fondo condotta|tubazione|condotta|posa|livelletta|progetto"


def titles(*patterns: str) -> tuple[str, ...]:
    """Every phrase that takes one alternative from each slot of a pattern "a|b + c|d"."""
    slots = ([slot.split("|") for slot in pattern.split(" + ")] for pattern in patterns)
    return tuple(" ".join(words).strip() for each in slots for words in product(*each))


def optional_number(name: str, minimum: float, maximum: float, *patterns: str, **options: Any) -> FullField:
    return FullField(
        name, aliases=titles(*patterns), required=False, minimum=minimum, maximum=maximum, **options
    )


def optional_text(name: str, *patterns: str, **options: Any) -> FullField:
    return FullField(name, str, aliases=titles(*patterns), required=False, **options)
