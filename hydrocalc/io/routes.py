"""The alternative routes of one main, each a chain of reaches with its own fittings."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.constants import GRAVITY, WATER_VISCOSITY
from hydrocalc.formulas.fittings import find_fitting
from hydrocalc.io._parameters import BASES
from hydrocalc.io.case import Case
from hydrocalc.io.reaches._fields import DIAMETER, ENDS, LENGTH, PIPE, ROUGHNESS
from hydrocalc.io.reaches._friction import doubt_bare_roughness
from hydrocalc.io.reaches._pipes import read_pipes
from hydrocalc.io.tables import Field
from hydrocalc.io.tables._reader import Table, doubt_unused_columns, load_table
from hydrocalc.network import Fitting, Junction, Network, Pipe, Reservoir

__all__ = ["Routes", "read_routes"]

_KEYS = (Field("line", str), Field("reach", str))
_REACHES = (
    *_KEYS,
    *ENDS,
    replace(LENGTH, required=True),
    replace(LENGTH, name="reconciled_length_m", aliases=()),
    DIAMETER,
    ROUGHNESS,
)
# These only tell the bore here.
_PIPE = tuple(field if field.instead_of else replace(field, lenient=True) for field in PIPE)
_FITTINGS = (
    *_KEYS,
    Field("fitting", str),
    Field("count", int, default=1, minimum=1),
    Field("k", required=False, minimum=0),
    replace(DIAMETER, aliases=(*DIAMETER.aliases, *PIPE[0].aliases, *PIPE[1].aliases, "bore")),
)


@dataclass(frozen=True)
class Routes(ShowsTables):
    """The rows of a case's reaches.csv, and the fittings by (line, reach)."""

    reaches: pd.DataFrame
    fittings: Mapping[tuple[str, str], tuple[Fitting, ...]]

    @cached_property
    def _rows(self) -> list[dict[str, Any]]:
        return self.reaches.to_dict("records")

    def network(
        self,
        line: str,
        levels: tuple[float, float],
        *,
        basis: str,
        diameter: float,
        roughness: float,
        viscosity: float = WATER_VISCOSITY,
        gravity: float = GRAVITY,
    ) -> Network:
        """One route between its upstream and downstream `levels`; links are named after the reaches.

        `diameter` and `roughness` [m] stand for blank cells.
        """
        if basis not in BASES:
            raise unknown_name("basis", basis, BASES)
        pipes = [
            Pipe(
                row["reach"],
                row["from"],
                row["to"],
                _given(row["reconciled_length_m"], row["length_m"])
                if basis == "reconciled"
                else row["length_m"],
                _given(row["diameter_mm"] / 1000, diameter),
                _given(row["roughness_mm"] / 1000, roughness),
                fittings=self.fittings.get((line, row["reach"]), ()),
            )
            for row in self._rows
            if row["line"] == line
        ]
        if not pipes:
            raise unknown_name("line", line, self.reaches["line"], "reaches.csv")
        inner = [Junction(pipe.end) for pipe in pipes[:-1]]
        first, last = Reservoir(pipes[0].start, levels[0]), Reservoir(pipes[-1].end, levels[1])
        return Network([first, *inner, last], pipes, viscosity=viscosity, gravity=gravity)

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"reaches": self.reaches}


def read_routes(case: Case) -> Routes:
    """Read reaches.csv and fittings.csv. A fitting with no `k` takes the catalogue's."""
    table = load_table(case._table_file("reaches"), (*_REACHES, *_PIPE))
    if table.values.empty:
        raise InputError(f"{table.name}: expected at least one reach below the header")
    doubt_unused_columns(table.name, table.ignored)
    pipes = read_pipes(table)
    doubt_bare_roughness(table, "roughness_mm", pipes["material"].str.startswith("P"))
    bores = (1e3 * pipes["diameter"]).round(9)
    reaches = table.values[[field.name for field in _REACHES]].assign(diameter_mm=bores)
    arrival = reaches.groupby("line")["to"].shift().fillna(reaches["from"])
    table.refuse(arrival != reaches["from"], "expected the reach to join the one before it in its line")
    is_repeated = reaches.duplicated(["line", "reach"]) | reaches.duplicated(["line", "to"])
    table.refuse(is_repeated, "expected a name and an end node of its own in its line")
    fittings = _fittings(load_table(case._table_file("fittings"), _FITTINGS), reaches)
    return Routes(reaches.reset_index(drop=True), fittings)


def _fittings(table: Table, reaches: pd.DataFrame) -> dict[tuple[str, str], tuple[Fitting, ...]]:
    doubt_unused_columns(table.name, table.ignored)
    known = {f"{line}, {reach}" for line, reach in zip(reaches["line"], reaches["reach"], strict=True)}
    fittings: dict[tuple[str, str], tuple[Fitting, ...]] = defaultdict(tuple)
    for number, row in table.values.to_dict("index").items():
        place = f"{table.name}, row {number}"
        if (name := f"{row['line']}, {row['reach']}") not in known:
            raise unknown_name("reach", name, sorted(known), place)
        standard = find_fitting(row["fitting"], place=place)
        own_diameter = _given(row["diameter_mm"] / 1000, None)
        fitting = Fitting(standard.italian, _given(row["k"], standard.k), row["count"], own_diameter)
        fittings[row["line"], row["reach"]] += (fitting,)
    return dict(fittings)


def _given(cell: float, otherwise: Any) -> Any:
    return otherwise if math.isnan(cell) else cell
