"""The tables of a network folder, and the nodes and links that their rows describe."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError, located, unknown_name
from hydrocalc.formulas._pipe_names import read_designation
from hydrocalc.formulas._pipe_series import PLASTIC_SIZES
from hydrocalc.formulas.hammer import celerity
from hydrocalc.io._text import quoted
from hydrocalc.io.numbers import parse_number
from hydrocalc.io.tables import Field
from hydrocalc.io.tables._reader import Table
from hydrocalc.network import AirValve, Junction, Link, Node, Pipe, Reservoir, Tank, Valve, Weir

Values = Mapping[str, Any]
_MAY_BE_THOUSANDS = ("length_m", "invert_m", "level_m", "floor_m", "overflow_m", "crest_m")


def _fields(required: str, optional: str) -> list[Field]:
    """All text, because a cell may hold the key of an input in place of a number."""
    return [Field(name, kind=str) for name in required.split()] + [
        Field(name, kind=str, required=False) for name in optional.split()
    ]


_OPEN = Field("open", kind=bool, required=False, default=True)
FIELDS = {
    "nodes": _fields("name", "label invert_m level_m area_m2 floor_m overflow_m air_valve"),
    "pipes": [*_fields("name start end length_m diameter_m material", "k line group"), _OPEN],
    "weirs": [*_fields("name start end crest_m length_m coefficient", "line group"), _OPEN],
    "valves": [*_fields("name start end diameter_m k", "line group"), _OPEN],
}


def number(cell: Any, values: Values, place: str) -> float:
    """A number, the key of an input, or a sum of these with ` + ` between them."""
    if type(cell) in (int, float):
        return float(cell)
    total = 0.0
    for term in map(str.strip, str(cell).split(" + ")):
        if term[:1].isalpha() and term not in values:
            raise unknown_name("input", term, values, place)
        value = values.get(term, term)
        with located(place):
            total += value if type(value) in (int, float) else parse_number(str(value))
    return total


@dataclass(frozen=True)
class Row:
    """The filled cells of one row. `table` is a key of `FIELDS`."""

    table: str
    file: str
    cells: dict[str, Any]

    @classmethod
    def all(cls, kind: str, table: Table) -> list["Row"]:
        return [
            cls(kind, table.name, {column: cell for column, cell in record.items() if cell != ""})
            for record in table.values.to_dict("records")
        ]

    @property
    def name(self) -> str:
        return self.cells["name"]

    @property
    def place(self) -> str:
        return f"{self.file}, {quoted(self.name)}"

    def number(self, column: str, values: Values) -> Any:
        """The cell's value, or None where it is empty."""
        if column not in self.cells:
            return None
        value = number(self.cells[column], values, f"{self.place}, {column}")
        if column in _MAY_BE_THOUSANDS and re.fullmatch(r"[1-9][.,]\d{3}", str(self.cells[column])):
            warn(
                "table.thousands",
                "{place}, {column}: {text!r} is read as {value:g} m; if it means {other:g}, write it with no mark",
                "Per «{name}» il valore «{text}» di {column} è stato letto come {value:g} m e non come {other:g} m.",
                place=self.place,
                name=self.name,
                column=column,
                text=self.cells[column],
                value=value,
                other=1000 * value,
            )
        return value

    def input(self, column: str, key: str, values: Values) -> float:
        """The input `key` in the group of inputs that the cell names."""
        return number(f"{self.cells[column]}.{key}", values, f"{self.place}, {column}")


def build_node(row: Row, values: Values) -> Node:
    """A reservoir if the row has a level, a tank if it has an area, otherwise a junction."""
    invert, level, area, floor, overflow = (
        row.number(column, values) for column in ("invert_m", "level_m", "area_m2", "floor_m", "overflow_m")
    )
    air_valve = _air_valve(row, values) if "air_valve" in row.cells else None
    with located(row.place):
        if sum(column in row.cells for column in ("level_m", "area_m2", "air_valve")) > 1:
            raise InputError("expected only one of level_m, area_m2 and air_valve")
        if area is None and (floor, overflow) != (None, None):
            raise InputError("expected an area_m2 with floor_m or overflow_m")
        if level is not None:
            return Reservoir(row.name, level, elevation=invert)
        if area is None:
            return Junction(row.name, invert, air_valve=air_valve)
        if floor is None and invert is None:
            raise InputError("expected a floor_m or an invert_m with area_m2")
        bottom = invert if floor is None else floor
        return Tank(row.name, ((bottom, area),), elevation=invert, overflow=overflow)


def _air_valve(row: Row, values: Values) -> AirValve:
    diameter, count, k_in, k_out = (
        row.input("air_valve", key, values) for key in ("diameter_m", "count", "k_in", "k_out")
    )
    with located(f"{row.place}, air_valve"):
        if not count.is_integer():
            raise InputError(f"expected a whole count, got {count:g}")
        return AirValve(diameter, int(count), k_in, k_out)


def build_link(row: Row, values: Values, roughness: str) -> Link:
    """The row's pipe, valve or weir. A pipe takes its material's `roughness`, such as "aged"."""
    ends, is_open = (row.name, row.cells["start"], row.cells["end"]), bool(row.cells["open"])
    length, diameter, crest, coefficient = (
        row.number(column, values) for column in ("length_m", "diameter_m", "crest_m", "coefficient")
    )
    k = row.number("k", values) or 0.0
    if row.table == "pipes":
        epsilon = row.input("material", f"{roughness}_roughness_mm", values) / 1000
        _doubt_trade_size(row, diameter, values)
        wave_speed = _wave_speed(row, diameter, values)
    with located(row.file):  # the link names itself
        if row.table == "valves":
            return Valve(*ends, diameter, k, is_open=is_open)
        if row.table == "weirs":
            return Weir(*ends, crest, length, coefficient, is_open=is_open)
        return Pipe(*ends, length, diameter, epsilon, k=k, wave_speed=wave_speed, is_open=is_open)


def _doubt_trade_size(row: Row, diameter: float, values: Values) -> None:
    """`diameter_m` is the bore, but a plastic pipe is sold by its outside diameter."""
    material, size = row.cells["material"], round(1e3 * diameter, 3)
    modulus = values.get(f"{material}.modulus_pa")
    is_soft = isinstance(modulus, int | float) and modulus < 5e9
    if size in PLASTIC_SIZES and (is_soft or read_designation(material).is_plastic):
        warn(
            "pipe.bore",
            "{file}: {size:g} mm of {material!r} is read as the bore, but is the outside diameter of a "
            "plastic pipe; give the bore in diameter_m",
            "Il diametro di {size:g} mm dei tubi «{material}» è stato letto come interno. Se è quello commerciale, "
            "l'interno è minore e le perdite sono molto maggiori.",
            file=row.file,
            size=size,
            material=material,
        )


def _wave_speed(row: Row, diameter: float, values: Values) -> float | None:
    keys = ("thickness_m", "modulus_pa")
    if not any(f"{row.cells['material']}.{key}" in values for key in keys):
        return None
    thickness, modulus = (row.input("material", key, values) for key in keys)
    with located(row.place):
        return float(celerity(diameter, thickness, modulus))
