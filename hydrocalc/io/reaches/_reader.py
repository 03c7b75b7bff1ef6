"""From a file to a main."""

import re
from itertools import product
from os import PathLike

import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError
from hydrocalc.formulas.hammer import celerity
from hydrocalc.formulas.pipes import find_pipe
from hydrocalc.io._text import quoted
from hydrocalc.io.reaches._fields import DIAMETER, PIPE, SOUNDS_LIKE, forms
from hydrocalc.io.reaches._fittings import read_fittings
from hydrocalc.io.reaches._friction import read_friction
from hydrocalc.io.reaches._pipes import pipe_columns, read_pipes
from hydrocalc.io.reaches._reaches import Reaches
from hydrocalc.io.reaches._route import read_route
from hydrocalc.io.reaches._survey import as_reaches
from hydrocalc.io.tables._reader import Table, doubt_unused_columns, load_table


def read_reaches(
    path: str | PathLike[str],
    *,
    wave_speed: float | None = None,
    pipe: str | None = None,
    roughness: float | None = None,
) -> Reaches:
    """Read a table with one reach, or one surveyed point, a row, from upstream.

    `wave_speed` [m/s], `pipe` (a name in the catalogue) and Colebrook's `roughness` [m] replace the table's.
    """
    table = load_table(path, *forms(needs_pipe=not pipe, needs_roughness=roughness is None))
    is_survey = table.form == 1
    if len(table.values) < (2 if is_survey else 1):
        raise InputError(f"{table.name}: expected at least one reach, or two points, below the header")
    _check_ignored(table)
    if is_survey:
        table = as_reaches(table)
    rows = table.values
    _check_local_losses(table)
    pipes = _named_pipe(table, pipe) if pipe else _own_pipes(table)
    law, friction = read_friction(table, pipes, roughness)
    route, nodes = read_route(table, pipes["diameter"])
    local = {
        "k": rows["k"],
        "fittings": [
            read_fittings(text, f"{table.name}, row {row}") for row, text in rows["fittings"].items()
        ],
    }
    speeds = _wave_speeds(table, pipes, is_named=bool(pipe)) if wave_speed is None else wave_speed
    pipes = pd.concat([route, pipes, friction], axis=1).assign(**local, wave_speed=speeds)
    first = ["start", "end", "length", "diameter", "roughness", "aged_roughness", "k", "fittings", "rating"]
    first += ["thickness", "elastic_modulus", "wave_speed"]
    pipes = pipes[first + [column for column in pipes if column not in first]]
    doubt_unused_columns(table.name, table.ignored)
    return Reaches(pipes.reset_index(drop=True), nodes, tuple(table.ignored), law, is_survey)


def _check_ignored(table: Table) -> None:
    found = set(table.headers)
    if "k" in found:
        found.add("fittings")
    if any(name.startswith("aged_") for name in found):
        found.add("aged_roughness_mm")
    for title, (column, header, sound) in product(table.ignored, SOUNDS_LIKE):
        if column not in found and not title.startswith("#") and re.search(sound, title.lower()):
            raise InputError(
                f"{table.name}: column {quoted(title)} is not understood; if it means {header!r} call it so, "
                "or else put # before its header"
            )


def _check_local_losses(table: Table) -> None:
    offtakes = table.values["offtake_m3s"]
    title, unit = table.headers.get("offtake_m3s", ("", ""))
    if unit is None:
        table.refuse(offtakes > 0, f"is {quoted(title)} in l/s or m³/s? State it in the header")
    table.refuse(
        offtakes[-1:] > 0,
        "an offtake is taken at the reach's end, and this end is the downstream reservoir; leave it empty",
    )
    if table.values["k"].between(50, 150).all():
        warn(
            "roughness.local",
            "{file}: column {title!r} is read as local losses; if it is Strickler's coefficient, call it Ks",
            "Nel file {file} la colonna «{title}» è stata letta come coefficiente delle perdite localizzate, "
            "ma ha i valori di un coefficiente di Strickler.",
            file=table.name,
            title=table.headers["k"][0],
        )


def _own_pipes(table: Table) -> pd.DataFrame:
    pipes = read_pipes(table)
    table.refuse(
        pipes["diameter"].isna(),
        "expected the pipe, in a column such as 'Diametro interno' or as the parameter pipe (PE100 DE 250 PN 16)",
    )
    if table.values["rating_bar"].notna().any():
        table.refuse(pipes["rating"].isna(), "rating_bar is empty; give it for every reach or for none")
    return pipes


def _named_pipe(table: Table, name: str) -> pd.DataFrame:
    pipe = find_pipe(name)
    replaced = [table.headers[field.name][0] for field in (DIAMETER, *PIPE) if field.name in table.headers]
    if replaced:
        warn(
            "pipe.replaced",
            "{file}: the parameter pipe, {pipe}, replaces the columns {columns}",
            "Tutti i tronchi sono calcolati con il tubo {pipe}, in luogo di quanto indica il file {file} ({columns}).",
            file=table.name,
            pipe=pipe.name,
            columns=replaced,
        )
    return pd.DataFrame(pipe_columns(pipe), index=table.values.index)


def _wave_speeds(table: Table, pipes: pd.DataFrame, *, is_named: bool) -> pd.Series:
    """The given speeds, or else those that follow from the wall."""
    rows, walled = table.values, pipes.dropna(subset=["thickness", "elastic_modulus"])
    from_walls = celerity(walled["diameter"], walled["thickness"], walled["elastic_modulus"])
    speeds = pd.Series(from_walls, walled.index, dtype=float).reindex(rows.index)
    if is_named:
        return speeds
    speeds = rows["wave_speed_ms"].fillna(speeds)
    has_wall = rows["thickness_mm"].notna() & rows["elastic_modulus_mpa"].notna()
    if (has_wall | rows["wave_speed_ms"].notna()).any():
        problem = "expected wave_speed_ms, or thickness_mm and elastic_modulus_mpa, as the other reaches have"
        table.refuse(speeds.isna(), problem)
    return speeds
