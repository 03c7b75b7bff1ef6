"""What a reader expects of one column."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from hydrocalc.io._units import split_suffix, unit_symbol


@dataclass(frozen=True)
class Field:
    """One column of a table.

    Parameters
    ----------
    name : the column's name in the result, and its usual header
    kind : float, int, str or bool
    unit : the unit of the result, and of a column that states none; by default the name's suffix tells it
    aliases : other headers, without unit; case, accents and punctuation do not count
    required : whether the column and each of its cells must be there
    default : stands for a blank cell and makes the field optional; otherwise a blank is NaN, "" or False
    minimum, maximum : inclusive bounds, in `unit`
    positive : whether zero and below are refused
    choices : the texts allowed
    unique : whether a repeated value is refused
    """

    name: str
    kind: type = float
    _: KW_ONLY
    unit: str = ""
    aliases: tuple[str, ...] = ()
    required: bool = True
    default: Any = None
    minimum: float | None = None
    maximum: float | None = None
    positive: bool = False
    choices: tuple[str, ...] = ()
    unique: bool = False

    def __post_init__(self) -> None:
        symbol = unit_symbol(self.unit) if self.unit else split_suffix(self.name)[1]
        object.__setattr__(self, "unit", self.unit if symbol is None else symbol)
        object.__setattr__(self, "required", self.required and self.default is None)


@dataclass(frozen=True, kw_only=True)
class FullField(Field):
    """A field with the options that only the package's own readers have.

    Parameters
    ----------
    blanks : other texts that stand for a blank cell, in lower case
    dates : whether a text column takes a spreadsheet's dates, as ISO text
    instead_of : the required fields that this column can stand for, when they are absent
    lenient : whether a column that cannot be read is left out, unless it stands for a required one
    repeats : whether a cell merged with the one above, or a ditto mark, repeats its value
    chainage : whether 1+250,00 is read, as 1250 m
    too_large : what to tell of a value over `maximum`
    """

    blanks: tuple[str, ...] = ()
    dates: bool = False
    instead_of: tuple[str, ...] = ()
    lenient: bool = False
    repeats: bool = False
    chainage: bool = False
    too_large: str = ""
