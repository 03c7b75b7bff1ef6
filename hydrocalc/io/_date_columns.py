"""A column of dates as people and loggers write them."""

import re

import pandas as pd

from hydrocalc.errors import InputError
from hydrocalc.io._text import quoted

_TIME = re.compile(r"(t|\s+)\d{1,2}[:.]\d\d([:.]\d\d)?(\.\d+)?\s*([ap]m|z|utc|[+-]\d\d:?\d\d)?$")
_MONTHS = "gen|jan feb mar apr mag|may giu|jun lug|jul ago|aug set|sep ott|oct nov dic|dec"
_FORMATS = ("%Y-%m-%d", "%d-%m-%Y", "%m-%d-%Y", "%d-%m-%y", "%m-%d-%y", "%Y%m%d")  # the first that fits wins
_SPREADSHEET_EPOCH = "1899-12-30"


def parse_dates(cells: pd.Series, place: str) -> pd.Series:
    """The day of each cell, indexed by row. One form serves the whole column: day first, unless it cannot be.

    >>> parse_dates(pd.Series(["1/2/2021", "2 feb 2021 12:00"]), "flows.csv").dt.strftime("%m-%d").tolist()
    ['02-01', '02-02']
    """
    texts = cells.str.lower().str.replace(_TIME, "", regex=True)
    if texts.str.fullmatch(r"\d{5}([.,]\d+)?").all():  # a spreadsheet's count of days
        return pd.to_datetime(texts.str[:5].astype(int), unit="D", origin=_SPREADSHEET_EPOCH)
    for number, names in enumerate(_MONTHS.split(), 1):
        texts = texts.str.replace(rf"({names})[a-z]*", f"-{number}-", regex=True)
    texts = texts.str.replace(r"[\s/.,-]+", "-", regex=True).str.strip("-")
    readings = [pd.to_datetime(texts, format=form, errors="coerce") for form in _FORMATS]
    readings = [days.where(days.dt.year.between(1800, 2200)) for days in readings]
    for form, days in zip(_FORMATS, readings, strict=True):
        if "%y" in form:  # a reading of 01/01/51 is of 1951
            days[days.dt.year > pd.Timestamp.now().year] -= pd.DateOffset(years=100)
    # A spreadsheet's own dates arrive in ISO form, and may stand among typed ones.
    days = max((days.fillna(readings[0]) for days in readings), key=pd.Series.count)
    if days.isna().any():
        row = days.isna().idxmax()
        raise InputError(
            f"{place}, row {row}: expected a date written like the others, such as 31/12/2021, "
            f"got {quoted(cells[row])}"
        )
    return days
