"""A single main from its table of reaches."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import product
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError
from hydrocalc.formulas.constants import WATER_VISCOSITY
from hydrocalc.formulas.fittings import find_fitting
from hydrocalc.formulas.hammer import celerity
from hydrocalc.io._reach_fields import FIELDS, SOUNDS_LIKE
from hydrocalc.io._text import quoted
from hydrocalc.io.tables import read_table
from hydrocalc.network import Fitting, Junction, Network, Pipe, Reservoir

__all__ = ["Reaches", "read_reaches"]

_COUNTED = re.compile(
    r"(?:n[.°]? ?)?(?!(?:45|90)°? ?(?:bend|elbow)$)([1-9]\d{0,3}) ?[x×* ] ?(\D.*)"  # 2 x bend
    r"|(.*?) ?[x×*] ?([1-9]\d{0,3})",  # bend x 2
    re.IGNORECASE,
)
_SINGULARS = {
    **{"curve": "curva", "gomiti": "gomito", "valvole": "valvola", "saracinesche": "saracinesca"},
    **{"bends": "bend", "elbows": "elbow", "valves": "valve", "da": "a"},
}
_LOSSLESS = re.compile(r"[-–—]*|(\d+ )?(sfiat[oi]|scarico|scarichi|air valve|drain)", re.IGNORECASE)
_PLASTIC_SIZES = (63, 75, 90, 110, 140, 160, 180, 225, 280, 315, 355, 560, 630, 710)  # mm; no metal pipe's DN
_STIFFEST_PLASTIC = 5000  # MPa


@dataclass(frozen=True)
class Reaches(ShowsTables):
    """A main in SI units, from upstream. An optional column is NaN throughout if it was not given.

    `pipes` has start, end, length, diameter, roughness, aged_roughness, k, fittings, rating [Pa],
    thickness, elastic_modulus and wave_speed. `nodes` has name, invert and offtake.
    `ignored` lists the file's headers that were not understood.
    """

    pipes: pd.DataFrame
    nodes: pd.DataFrame
    ignored: tuple[str, ...] = ()

    def has(self, column: str) -> bool:
        """Whether an optional column of `pipes` or `nodes` was given."""
        return bool((self.pipes if column in self.pipes else self.nodes)[column].notna().all())

    def network(
        self,
        upstream_level: float,
        downstream_level: float,
        *,
        aged: bool = False,
        viscosity: float = WATER_VISCOSITY,
    ) -> Network:
        """The main between two reservoirs, with new or aged pipes."""
        if aged and not self.has("aged_roughness"):
            raise InputError("aged pipes: expected a column 'aged_roughness_mm' in the table of reaches")
        first, *inner, last = (
            Junction(node.name, _or_none(node.invert), demand=node.offtake)
            for node in self.nodes.itertuples()
        )
        pipes = [
            Pipe(
                f"{pipe.start} – {pipe.end}",
                pipe.start,
                pipe.end,
                pipe.length,
                pipe.diameter,
                pipe.aged_roughness if aged else pipe.roughness,
                k=pipe.k,
                fittings=pipe.fittings,
                wave_speed=_or_none(pipe.wave_speed),
            )
            for pipe in self.pipes.itertuples()
        ]
        source = Reservoir(first.name, upstream_level, elevation=first.elevation)
        delivery = Reservoir(last.name, downstream_level, elevation=last.elevation)
        return Network([source, *inner, delivery], pipes, viscosity=viscosity)

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"pipes": self.pipes, "nodes": self.nodes}


def _or_none(value: float) -> float | None:
    return None if np.isnan(value) else value


def read_reaches(path: str | PathLike[str], *, wave_speed: float | None = None) -> Reaches:
    """Read a table with one reach a row, from upstream. `wave_speed` [m/s] replaces the table's."""
    table, name = read_table(path, FIELDS, numbered=True), Path(path).name
    ignored, headers = tuple(table.attrs.pop("ignored")), table.attrs.pop("headers")
    if table.empty:
        raise InputError(f"{name}: expected at least one reach below the header")
    _check_ignored(ignored, headers, name)
    _check_meanings(table, headers, name)
    _check_chain(table, name)
    _check_values(table, name)
    pipes = pd.DataFrame(
        {
            "start": table["from"],
            "end": table["to"],
            "length": table["length_m"],
            "diameter": table["diameter_mm"] / 1e3,
            "roughness": table["roughness_mm"] / 1e3,
            "aged_roughness": table["aged_roughness_mm"] / 1e3,
            "k": table["k"],
            "fittings": [_fittings(text, f"{name}, row {row}") for row, text in table["fittings"].items()],
            "rating": table["rating_bar"] * 1e5,
            "thickness": table["thickness_mm"] / 1e3,
            "elastic_modulus": table["elastic_modulus_mpa"] * 1e6,
        }
    )
    pipes["wave_speed"] = (
        _wave_speeds(pipes, table["wave_speed_ms"], name) if wave_speed is None else wave_speed
    )
    nodes = {
        "name": [table["from"].iloc[0], *table["to"]],
        "invert": _inverts(table, name),
        "offtake": [0.0, *table["offtake_m3s"]],
    }
    return Reaches(pipes.reset_index(drop=True), pd.DataFrame(nodes), ignored)


def _refuse(bad: pd.Series, name: str, problem: str) -> None:
    if bad.any():
        raise InputError(f"{name}, row {bad.idxmax()}: {problem}")


def _check_ignored(ignored: tuple[str, ...], found: Collection[str], name: str) -> None:
    for title, (column, header, sound) in product(ignored, SOUNDS_LIKE):
        is_given = column in found or (column == "fittings" and "k" in found)
        if not is_given and not title.startswith("#") and re.search(sound, title.lower()):
            raise InputError(
                f"{name}: column {quoted(title)} is not understood; if it means {header!r} call it so, "
                "or else put # before its header"
            )


def _check_meanings(table: pd.DataFrame, headers: dict[str, tuple[str, str | None]], name: str) -> None:
    """Refuses what a header leaves in doubt."""
    title, unit = headers.get("offtake_m3s", ("", ""))
    if unit is None:
        _refuse(table["offtake_m3s"] > 0, name, f"is {quoted(title)} in l/s or m³/s? State it in the header")
    title, unit = headers["length_m"]
    if unit is None and (total := table["length_m"].sum()) < 100:
        raise InputError(
            f"{name}: {quoted(title)} sums to {total:g}: is it in km? State the unit in the header"
        )
    if re.search(r"^D\.?N|nominal", headers["diameter_mm"][0], re.IGNORECASE):
        _refuse(
            table["diameter_mm"].isin(_PLASTIC_SIZES) | (table["elastic_modulus_mpa"] < _STIFFEST_PLASTIC),
            name,
            "a plastic pipe's DN is its outside diameter; give the bores, under 'Diametro interno'",
        )


def _check_chain(table: pd.DataFrame, name: str) -> None:
    previous = table["from"].iloc[0]
    seen = {previous}
    for row, start, end in zip(table.index, table["from"], table["to"], strict=True):
        if start != previous:
            raise InputError(
                f"{name}, row {row}: the reach starts at {quoted(start)} but the one before ends at "
                f"{quoted(previous)}; list the reaches in order from upstream"
            )
        if end in seen:
            raise InputError(
                f"{name}, row {row}: node {quoted(end)} comes twice; give each node its own name"
            )
        seen.add(end)
        previous = end


def _check_values(table: pd.DataFrame, name: str) -> None:
    for column in ("aged_roughness_mm", "rating_bar"):
        if table[column].notna().any():
            _refuse(table[column].isna(), name, f"{column} is empty; give it for every reach or for none")
    for column in ("roughness_mm", "aged_roughness_mm"):
        values = table[column]
        is_tiny = (values > 0) & (values < 0.001)
        _refuse(is_tiny, name, f"{column} is under 0.001 mm: is it in m? State the unit in the header")
        _refuse(
            values > table["diameter_mm"] / 20, name, f"expected {column} under a twentieth of the diameter"
        )
    is_smoother = table["aged_roughness_mm"] < table["roughness_mm"]
    _refuse(is_smoother, name, "the aged roughness is below the new one; are the columns swapped?")
    _refuse(
        table["offtake_m3s"][-1:] > 0,
        name,
        "an offtake is taken at the reach's end, and this end is the downstream reservoir; leave it empty",
    )


def _inverts(table: pd.DataFrame, name: str) -> np.ndarray:
    """One invert a node, from either reach. At a change of bore they may differ: the higher is kept."""
    leaving, arriving = np.append(table["invert_from_m"], np.nan), np.append(np.nan, table["invert_to_m"])
    inverts = np.fmax(leaving, arriving)
    if np.isnan(inverts).all():
        return inverts
    for column, levels in (("invert_from_m", inverts[:-1]), ("invert_to_m", inverts[1:])):
        is_missing = pd.Series(np.isnan(levels), table.index)
        _refuse(is_missing, name, f"{column} is missing; give the invert of every node or of none")
    step = (table["invert_from_m"] - table["invert_to_m"].shift()).abs()
    is_broken = step > table["diameter_mm"].diff().abs() / 1e3 + 0.011
    _refuse(is_broken, name, "the reach does not start at the invert where the one before ends")
    is_steep = table["length_m"] + table["diameter_mm"] / 1e3 < np.abs(np.diff(inverts))
    _refuse(is_steep, name, "the reach rises or falls by more than its length: is the length in km?")
    return inverts


def _wave_speeds(pipes: pd.DataFrame, given: pd.Series, name: str) -> pd.Series:
    """The given speeds, or else those that follow from the wall."""
    walled = pipes.dropna(subset=["thickness", "elastic_modulus"])
    speeds = given.fillna(celerity(walled["diameter"], walled["thickness"], walled["elastic_modulus"]))
    if speeds.notna().any():
        problem = "expected wave_speed_ms, or thickness_mm and elastic_modulus_mpa, as the other reaches have"
        _refuse(speeds.isna(), name, problem)
    return speeds


def _fittings(text: str, place: str) -> tuple[Fitting, ...]:
    """The fittings in a cell such as "imbocco + 2 curve a 90°"."""
    fittings = []
    for part in re.split(r"[+;,\n]", text):
        item = " ".join(_SINGULARS.get(word.lower(), word) for word in part.split())[:60]
        if not _LOSSLESS.fullmatch(item):
            counted = _COUNTED.fullmatch(item)
            try:
                standard = find_fitting(counted[2] or counted[3] if counted else item, place=place)
            except InputError as error:
                raise InputError(f"{error} If not, give its coefficient in a column K") from None
            fittings.append(
                Fitting(standard.italian, standard.k, int(counted[1] or counted[4]) if counted else 1)
            )
    return tuple(fittings)
