"""A river's flows at an intake: a daily series, or a duration curve."""

import re
from dataclasses import dataclass, replace
from os import PathLike

import numpy as np
import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.io._date_columns import parse_dates
from hydrocalc.io.tables._field import FullField
from hydrocalc.io.tables._reader import Table, load_table
from hydrocalc.io.tables._values import decimal_marks
from hydrocalc.io.tables._vocabulary import optional_number, optional_text, titles

__all__ = ["RiverFlows", "read_river_flows"]

YEAR = 365  # days
_MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_COMPLETE_YEAR = 330  # days with a reading, and some in every month
_CURVE_POINTS = 10 * YEAR
_LOW_WATER = 345  # days; a curve that ends sooner leaves out the driest season
_SUMMARY = re.compile(
    r"(total[ei]?|tot|somma|sum|medi[ao]|mean|average|m(ax|in|assim|inim)\w*)\b", re.IGNORECASE
)
_NO_READING = ("n.d.", "n.d", "nd", "n/d", "na", "n.a.", "n/a", "#n/d", "#n/a", "nan", "null", "none", "--", "---")  # fmt: skip
_NINES = re.compile(r"9{3,}([.,](9+|0+))?")  # a logger's code for no reading


def _flow(name: str, *patterns: str) -> FullField:
    return FullField(name, aliases=titles(*patterns), required=False, maximum=1e6, blanks=_NO_READING)


_FIELDS = (
    optional_text("date", "data|giorno|day|data ora|datetime|time", dates=True),
    optional_text("month", "mese"),
    optional_text("year", "anno"),
    optional_number(
        "duration",
        0,
        366,
        "durata + |giorni|gg|d",
        "duration + days|d",
        "giorni|gg|superamento|days|exceedance",
    ),
    _flow(
        "flow_m3s",
        "portata|Q + |media|med|giornaliera|media giornaliera|naturale",
        "anno medio|discharge|river flow|daily flow|mean flow",
    ),
    _flow("dry_m3s", "anno secco|anno scarso|portata anno secco|dry year"),
    _flow("wet_m3s", "anno umido|anno abbondante|portata anno umido|wet year"),
)


@dataclass(frozen=True, eq=False)
class RiverFlows:
    """Flows [m³/s] that stand for a mean year, each for so many `days` of it.

    A series has `dates`, and each month weighs its own length however many readings it lacks. `gaps` counts
    the days with no reading. A duration curve may bring those of a `dry` and a `wet` year.
    """

    flow: np.ndarray
    days: np.ndarray
    dates: pd.DatetimeIndex | None = None
    gaps: int = 0
    dry: "RiverFlows | None" = None
    wet: "RiverFlows | None" = None

    @classmethod
    def daily(cls, flows: pd.Series) -> "RiverFlows":
        """From flows indexed by rising dates, where a gap is a date that is not there."""
        dates = pd.DatetimeIndex(flows.index)
        month = dates.month.to_numpy() - 1
        days = _MONTH_DAYS[month] / np.bincount(month)[month]
        return cls(flows.to_numpy(dtype=float), days * YEAR / days.sum(), dates)

    @property
    def mean_flow(self) -> float:
        return float(np.average(self.flow, weights=self.days))

    @property
    def complete_years(self) -> list[int]:
        """The calendar years with at least 330 readings, and some in every month."""
        if self.dates is None:
            return []
        months = pd.Series(self.dates.month).groupby(self.dates.year)
        return [int(year) for year, each in months if len(each) >= _COMPLETE_YEAR and each.nunique() == 12]

    def exceeded(self, duration: float | np.ndarray) -> np.ndarray:
        """The flow that is reached or passed on so many days of the mean year."""
        order = np.argsort(-self.flow, kind="stable")
        return np.interp(duration, np.cumsum(self.days[order]) - self.days[order] / 2, self.flow[order])


def read_river_flows(path: str | PathLike[str]) -> RiverFlows:
    """Read a table of dates and daily flows, or of durations and flows.

    A blank, a mark such as "n.d." and a code (-999, 9999) are gaps, never zeros. Gaps and repeats raise a doubt.
    """
    table = load_table(path, _FIELDS)
    rows, name, headers = table.values, table.name, table.headers
    if "flow_m3s" not in headers:
        raise InputError(f"{name}: expected a column 'Portata (m³/s)' or 'flow_m3s'")
    if ("date" in headers) == ("duration" in headers):
        raise InputError(
            f"{name}: expected either a column 'Data' or a column 'Durata (giorni)' beside the flows"
        )
    if table.has_no_unit("flow_m3s"):
        warn(
            "river.unit",
            "{file}: the flows have no unit and are read as m³/s; state it in the header",
            "Nel file {file} le portate non hanno unità di misura, e sono lette in m³/s.",
            file=name,
        )
    if rows.empty:
        raise InputError(f"{name}: expected some flows below the header")
    _refuse_thousands(table)
    if "duration" in headers:
        return _duration_curves(table)
    if "year" in headers and "month" in headers and rows["date"].str.fullmatch(r"\d{0,2}").all():
        rows["date"] = rows["year"] + "-" + rows["month"] + "-" + rows["date"]
    return _series(rows.assign(flow_m3s=_without_codes(table)), name)


def _refuse_thousands(table: Table) -> None:
    """The separator alone would make 1.250 a decimal, which is unlikely in l/s, or beside a flow of 850."""
    texts = pd.Series(
        {row: cell if isinstance(cell, str) else "" for row, cell in table.cells["flow_m3s"].items()}
    )
    has_hundreds = texts.str.fullmatch(r"[1-8]\d\d").any()  # 999 may be a code
    if (has_hundreds or table.headers["flow_m3s"][1] == "l/s") and not decimal_marks(texts):
        table.refuse(
            texts.str.fullmatch(r"\d{1,3}[.,]\d{3}"),
            "the mark in this flow may stand for thousands or for decimals; write thousands with no mark",
        )


def _without_codes(table: Table) -> pd.Series:
    """A run of nines is a code if it is more than twice every other flow, or above them all and repeated."""
    flows = table.values["flow_m3s"]
    is_nines = pd.Series(
        {row: bool(_NINES.fullmatch(str(cell))) for row, cell in table.cells["flow_m3s"].items()}
    )
    greatest, is_repeated = flows[~is_nines].max(), flows.duplicated(keep=False)
    return flows.mask(is_nines & ((flows > 2 * greatest) | (is_repeated & (flows > greatest))))


def _series(table: pd.DataFrame, name: str) -> RiverFlows:
    is_remark = table["flow_m3s"].isna() & ~table["date"].str.match(r"\d|[A-Za-z]+\W*\d\d?\W+\d")
    table = table[~is_remark & ~table["date"].str.match(_SUMMARY)]
    if not (table["flow_m3s"] >= 0).any():
        raise InputError(f"{name}: expected some flows below the header")
    dates = parse_dates(table["date"], name)
    readings = table["flow_m3s"].where(table["flow_m3s"] >= 0).groupby(dates.to_numpy())
    flows = readings.mean()
    step = flows.index.to_series().diff().dt.days.median()
    if not step < 2:
        raise InputError(f"{name}: expected a flow for each day; from sparser data, give a duration curve")
    if (repeated := flows.index[readings.size() > 1]).size:
        warn(
            "river.repeated",
            "{file}: dates given more than once: {count}, from {first}; each counts once, with its mean flow",
            "Nel file {file} alcune date sono ripetute ({count}, a partire dal {first}): ciascuna conta una "
            "volta, con la media delle sue portate.",
            file=name,
            count=len(repeated),
            first=f"{repeated[0]:%d/%m/%Y}",
        )
    _doubt_coverage(flows.asfreq("D"), name)
    return replace(RiverFlows.daily(flows.dropna()), gaps=int(flows.asfreq("D").isna().sum()))


def _doubt_coverage(flows: pd.Series, name: str) -> None:
    if (gaps := flows.index[flows.isna()]).size:
        warn(
            "river.gaps",
            "{file}: days with no reading: {count} of {days}, from {first}; they are left out, not read as zero",
            "Nel file {file} mancano le portate di alcuni giorni ({count} su {days}, a partire dal {first}): "
            "sono esclusi dal calcolo, e ogni mese è rappresentato dai giorni misurati.",
            file=name,
            count=len(gaps),
            days=len(flows),
            first=f"{gaps[0]:%d/%m/%Y}",
        )
    if (months := flows.dropna().index.month.nunique()) < 12:
        warn(
            "river.season",
            "{file}: the readings cover {months} of the 12 months; yearly figures assume that the others are alike",
            "Le portate del file {file} coprono {months} mesi su 12: i valori annui suppongono che gli altri "
            "mesi siano simili, e non sono attendibili.",
            file=name,
            months=months,
        )
    if (zeros := flows.index[flows == 0]).size:
        warn(
            "river.zeros",
            "{file}: days of zero flow: {count}, from {first}; they count as a dry river, so leave gaps blank",
            "Nel file {file} alcuni giorni hanno portata nulla ({count}, a partire dal {first}): sono intesi "
            "come alveo asciutto, e non come dati mancanti.",
            file=name,
            count=len(zeros),
            first=f"{zeros[0]:%d/%m/%Y}",
        )


def _duration_curves(table: Table) -> RiverFlows:
    points = table.values.dropna(subset=["duration", "flow_m3s"], how="all").sort_values("duration")
    table.refuse(points["duration"].isna(), "expected a duration")
    (title, unit), longest = table.headers["duration"], points["duration"].max()
    if unit == "%" and longest > 1:
        raise InputError(f"{table.name}: expected durations up to 100 %, got {100 * longest:g}")
    if longest <= 1:
        points = points.assign(duration=YEAR * points["duration"])
    elif longest <= 100 and not re.search(r"giorni|gg|days|\bd\b", title, re.IGNORECASE):
        raise InputError(f"{table.name}: are the durations in days or in %? State it in the header")
    table = replace(table, values=points)
    mean = _curve(table, "flow_m3s")
    dry, wet = (
        _curve(table, column) if column in table.headers else None for column in ("dry_m3s", "wet_m3s")
    )
    return replace(mean, dry=dry, wet=wet)


def _curve(table: Table, column: str) -> RiverFlows:
    """Straight lines between the points, and level beyond them."""
    durations, flows = table.values["duration"], table.values[column]
    if len(flows) < 2:
        raise InputError(f"{table.name}: expected at least two points of the duration curve in {column}")
    table.refuse(durations.duplicated(), "this duration is given twice")
    table.refuse(flows.isna() | (flows < 0), "expected a flow of zero or more")
    table.refuse(flows.diff() > 0, "expected flows that fall as the duration grows")
    if durations.iloc[-1] < _LOW_WATER:
        warn(
            "river.low_water",
            "{file}: the duration curve ends at {days:.0f} days; from there it is taken down to zero at 365",
            "La curva di durata del file {file} termina a {days:.0f} giorni: è prolungata fino a portata nulla "
            "a 365 giorni.",
            file=table.name,
            days=durations.iloc[-1],
        )
        durations, flows = np.append(durations, YEAR), np.append(flows, 0)
    days = np.full(_CURVE_POINTS, YEAR / _CURVE_POINTS)
    return RiverFlows(np.interp(np.cumsum(days) - days / 2, durations, flows), days)
