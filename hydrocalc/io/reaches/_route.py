"""Where a main runs: the names of its nodes, the lengths of its reaches and its levels."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.io._text import quoted
from hydrocalc.io.tables._reader import Table
from hydrocalc.io.tables._totals import doubt_total

_BETWEEN = re.compile(r"\s*(?:-+>|[-–—→÷/>_])\s*")
_STEEP = 0.1  # up to this slope, a pipe is within 0.5 % of its length on the map
_FEWEST_SURVEYED = 20  # points; fewer are the vertices of a design
_BASELINE = 20.0  # m over which the errors of a survey's levels make no steep slope
_HIGHEST_NOISE = 1.2  # m: a greater step between two points is real


def read_route(table: Table, bores: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The start, end and length of each reach, and the table of nodes."""
    rows = table.values
    names = (
        _chain(table)
        if "reach" not in table.headers or {"from", "to"} <= table.headers.keys()
        else _split(table)
    )
    inverts = _inverts(table, bores)
    if np.isnan(inverts).all() and table.headers.keys() & {"laying_from_m", "laying_to_m"}:
        inverts = _laying_levels(table, bores)
    falls = np.abs(np.diff(inverts))
    chainages = _chainages(table)
    if "length_m" in table.headers:
        lengths = rows["length_m"].to_numpy()
        _check_total(table, "length_m", lengths.sum())
        doubt_total(table, is_joined=rows["reach"].map(_end_of) != names[1:])
        chainages = _agreeing(table, chainages, falls)
    else:
        _check_total(table, "chainage_to_m", chainages[-1] - chainages[0])
        lengths = _slope_lengths(chainages, inverts)
    ground = np.fmax(*_at_nodes(rows, "ground"))
    _doubt_swapped_levels(table, ground, inverts)
    nodes = {
        "name": names,
        "invert": inverts,
        "offtake": [0.0, *rows["offtake_m3s"]],
        "chainage": chainages,
        "ground": ground,
        "deflection": _deflections(table),
    }
    reaches = pd.DataFrame({"start": names[:-1], "end": names[1:], "length": lengths}, index=rows.index)
    return reaches, pd.DataFrame(nodes)


def _slope_lengths(chainages: np.ndarray, inverts: np.ndarray) -> np.ndarray:
    """The differences of the chainages, taken along the slope where that is steep.

    Between close points of a survey the errors of the levels look like steep slopes, which would add
    length, so there the slope is read over a longer baseline.
    """
    runs, falls = np.diff(chainages).round(9), np.abs(np.diff(inverts))
    if len(chainages) >= _FEWEST_SURVEYED:
        middles = chainages[:-1] + runs / 2
        behind = np.maximum(middles - _BASELINE / 2, chainages[0])
        ahead = np.minimum(middles + _BASELINE / 2, chainages[-1])
        rises = np.interp(ahead, chainages, inverts) - np.interp(behind, chainages, inverts)
        may_be_noise = (runs < _BASELINE) & (falls < _HIGHEST_NOISE)
        falls = np.where(may_be_noise, runs * np.abs(rises) / (ahead - behind), falls)
    return np.where(falls > _STEEP * runs, np.hypot(runs, falls), runs)


def _deflections(table: Table) -> np.ndarray:
    """The bend in plan at each node [rad]. In a column that is given, a blank is a straight run."""
    if "deflection_deg" not in table.headers:
        return np.full(len(table.values) + 1, np.nan)
    return np.radians([0.0, *table.values["deflection_deg"].fillna(0).abs()])


def _chain(table: Table) -> list[str]:
    rows = table.values
    for row, start, previous in zip(rows.index[1:], rows["from"][1:], rows["to"], strict=False):
        if start != previous:
            raise InputError(
                f"{table.name}, row {row}: the reach starts at {quoted(start)} but the one before ends at "
                f"{quoted(previous)}; list the reaches in order from upstream"
            )
    return _each_once(table, [rows["from"].iloc[0], *rows["to"]])


def _each_once(table: Table, names: list[str]) -> list[str]:
    seen = {names[0]}
    for row, name in zip(table.values.index, names[1:], strict=True):
        if name in seen:
            raise InputError(
                f"{table.name}, row {row}: node {quoted(name)} comes twice; give each node its own name"
            )
        seen.add(name)
    return names


def _split(table: Table) -> list[str]:
    """The nodes of reaches named as "A-B". A node's own name may hold a dash, so the neighbours decide."""
    labels = table.values["reach"]
    splits = [_ways_to_split(label) for label in labels]
    if not any(splits):  # the reaches are only numbered
        return _each_once(table, ["Inizio", *map(_end_of, labels)])
    table.refuse(pd.Series([not ways for ways in splits], labels.index), "expected a reach named as 'A-B'")
    following = splits[1] if len(splits) > 1 else {}
    start = next((start for start, end in splits[0].items() if end in following), next(iter(splits[0])))
    names = [start]
    for row, ways in zip(labels.index, splits, strict=True):
        if names[-1] not in ways:
            raise InputError(
                f"{table.name}, row {row}: the reach {quoted(labels[row])} does not start at {quoted(names[-1])}, "
                "where the one before ends; list the reaches in order from upstream"
            )
        names.append(ways[names[-1]])
    return _each_once(table, names)


def _end_of(label: str) -> str:
    return f"Fine {label}"


def _ways_to_split(label: str) -> dict[str, str]:
    """The end for each start that a label can have; a dash between spaces comes first."""
    label = " ".join(label[:200].split())
    marks = sorted(_BETWEEN.finditer(label), key=lambda mark: -len(mark[0]))
    return {
        label[: mark.start()]: label[mark.end() :] for mark in marks if mark.start() and label[mark.end() :]
    }


def _at_nodes(rows: pd.DataFrame, quantity: str) -> tuple[np.ndarray, np.ndarray]:
    """A node's value in the reach that leaves it, and in the one that arrives."""
    return np.append(rows[f"{quantity}_from_m"], np.nan), np.append(np.nan, rows[f"{quantity}_to_m"])


def _chainages(table: Table) -> np.ndarray:
    """They are checked only where they must give the lengths."""
    rows = table.values
    leaving, arriving = _at_nodes(rows, "chainage")
    chainages = np.where(np.isnan(arriving), leaving, arriving)
    if "length_m" in table.headers:
        return chainages
    is_broken = (rows["chainage_from_m"] - rows["chainage_to_m"].shift()).abs() > 0.011
    table.refuse(is_broken, "the reach does not start at the chainage where the one before ends")
    if np.isnan(chainages[0]):
        chainages[0] = 0.0
        warn(
            "chainage.start",
            "{file}: each chainage is read as the end of its reach, and the first reach as starting at 0",
            "Nel file {file} ogni progressiva è stata riferita alla fine del tronco, e l'origine posta a 0.",
            file=table.name,
        )
    is_backward = pd.Series(~(np.diff(chainages) > 0), rows.index)
    table.refuse(is_backward, "expected the reach to end at a chainage beyond its start")
    return chainages


def _agreeing(table: Table, chainages: np.ndarray, falls: np.ndarray) -> np.ndarray:
    """The table's chainages if they agree with its lengths, or else the sums of the lengths."""
    lengths = table.values["length_m"].to_numpy()
    summed = np.append(0.0, lengths.cumsum())
    if np.isnan(chainages).any():
        return summed
    runs = np.diff(chainages)
    slack = 0.02 * lengths + 1
    agrees = (runs > 0) & (lengths > runs - slack) & (lengths < np.hypot(runs, np.nan_to_num(falls)) + slack)
    if agrees.all():
        return chainages
    at = int(agrees.argmin())
    warn(
        "chainage.length",
        "{file}, row {row}: the length is {length:g} m but the chainages give {run:g} m; the lengths are used",
        "Nel file {file}, alla riga {row}, la lunghezza è {length:g} m ma le progressive danno {run:g} m: "
        "si sono usate le lunghezze.",
        file=table.name,
        row=str(table.values.index[at]),
        length=float(lengths[at]),
        run=float(runs[at]),
    )
    return summed


def _check_total(table: Table, field: str, total: float) -> None:
    if total < 100 and table.has_no_unit(field):
        title = quoted(table.headers[field][0])
        raise InputError(
            f"{table.name}: {title} sums to {total:g}: is it in km? State the unit in the header"
        )


def _inverts(table: Table, bores: pd.Series) -> np.ndarray:
    """One invert a node, from either reach. At a change of bore they may differ: the higher is kept."""
    rows = table.values
    if "axis_m" in table.headers and "invert_m" not in table.headers:
        rows = rows.assign(**{end: rows[end] - bores / 2 for end in ("invert_from_m", "invert_to_m")})
    inverts = np.fmax(*_at_nodes(rows, "invert"))
    if np.isnan(inverts).all():
        return inverts
    for column, levels in (("invert_from_m", inverts[:-1]), ("invert_to_m", inverts[1:])):
        is_missing = pd.Series(np.isnan(levels), rows.index)
        table.refuse(is_missing, f"{column} is missing; give the invert of every node or of none")
    step = (rows["invert_from_m"] - rows["invert_to_m"].shift()).abs()
    written = rows[["diameter_mm", "nominal_diameter_mm"]].max(axis=1) / 1e3  # a plastic pipe's outside
    is_broken = step > np.fmax(bores.diff().abs(), written.diff().abs()) + 0.011
    table.refuse(is_broken, "the reach does not start at the invert where the one before ends")
    is_steep = rows["length_m"] + bores < np.abs(np.diff(inverts))
    table.refuse(is_steep, "the reach rises or falls by more than its length: is the length in km?")
    return inverts


def _laying_levels(table: Table, bores: pd.Series) -> np.ndarray:
    """Inverts under a looser header, such as "Quota posa". They count only if they make a whole profile."""
    rows = table.values
    levels = rows.assign(invert_from_m=rows["laying_from_m"], invert_to_m=rows["laying_to_m"])
    try:
        return _inverts(replace(table, values=levels), bores)
    except InputError as error:
        warn(
            "table.profile",
            "{error}; the levels are left out",
            "Nel file {file} le quote del tubo sono incomplete o incoerenti, e non sono state usate.",
            error=str(error),
            file=table.name,
        )
        return np.full(len(rows) + 1, np.nan)


def _doubt_swapped_levels(table: Table, ground: np.ndarray, inverts: np.ndarray) -> None:
    if (inverts > ground + 0.5).mean() > 0.5:
        warn(
            "survey.swapped",
            "{file}: the pipe is above the ground at most points; are the two levels swapped?",
            "Nel file {file} il tubo è più alto del terreno nella maggior parte dei punti: le due quote "
            "potrebbero essere scambiate.",
            file=table.name,
        )
