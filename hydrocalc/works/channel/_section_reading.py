"""The section of a row in a channel's table: a standard shape, or surveyed points from another table."""

import math
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError, located
from hydrocalc.formulas._pipe_names import read_designation
from hydrocalc.formulas.sections import Circular, Egg, Rectangular, Section, Surveyed, Trapezoidal
from hydrocalc.io.tables import Field
from hydrocalc.io.tables._header import plain_words
from hydrocalc.io.tables._reader import Table, doubt_unused_columns, load_table
from hydrocalc.works.channel._fields import POINT_FIELDS, SHAPES

Row = dict[str, Any]  # with None for a blank number
SURVEY_ERROR = 0.011  # m: two levels, each rounded to the centimetre
_ONLY_PLASTIC = (110, 125, 160, 315, 355, 630, 710)  # mm: outside diameters that name no other material
_ALSO_PLASTIC = (200, 250, 400, 450, 500, 800, 1000, 1200)


def read_section(name: str, row: Row, surveys: Callable[[], dict[str, Surveyed]], file: str) -> Section:
    """`surveys` is called only if the row names no standard shape."""
    shape = SHAPES.get(plain_words(row["section"]))
    section = _standard_section(shape, row) if shape else _surveyed_section(row, surveys)
    if isinstance(section, Circular):
        _check_bore(name, row, section.diameter, file)
    return section


def load_rows(path: str | PathLike[str], fields: tuple[Field, ...]) -> Table:
    """A table that has some rows; a column that is not used raises a doubt."""
    table = load_table(path, fields)
    if table.values.empty:
        raise InputError(f"{table.name}: expected at least one row below the header")
    doubt_unused_columns(table.name, table.ignored)
    return table


def surveys_beside(path: str | PathLike[str]) -> dict[str, Surveyed]:
    """The sections on another sheet of a workbook; none in a text file."""
    return read_surveys(path) if Path(path).suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods") else {}


def read_surveys(path: str | PathLike[str]) -> dict[str, Surveyed]:
    """The sections by name. A blank name continues the section above."""
    file, name = Path(path).name, ""
    points: dict[str, list[tuple[float, float]]] = {}
    for number, row in load_rows(path, POINT_FIELDS).values.to_dict("index").items():
        if row["section"] != name and row["section"] in points:
            raise InputError(f"{file}, row {number}: expected the points of {row['section']!r} in one block")
        name = row["section"] or name
        if not name or plain_words(name) in SHAPES:
            raise InputError(f"{file}, row {number}: expected a name for the section, other than a shape's")
        points.setdefault(name, []).append((row["offset_m"], row["elevation_m"]))
    surveys = {}
    for name, line in points.items():
        with located(f"{file}, section {name!r}"):
            surveys[name] = Surveyed(tuple(line if line[0][0] <= line[-1][0] else reversed(line)))
    return surveys


def _standard_section(shape: str, row: Row) -> Section:
    width, height, side_slope = row["width_m"], row["height_m"], row["side_slope"]
    diameters = [size for size in (row["diameter_m"], row["dn_mm"] and row["dn_mm"] / 1000) if size]
    if side_slope and shape not in ("trapezoid", "triangle"):
        raise InputError(f"expected no side slope for the section {row['section']!r}, got {side_slope:g}")
    if shape == "circle":
        sizes = [*diameters, *filter(None, (width, height))]
        if not sizes or max(sizes) - min(sizes) > 1e-6:
            raise InputError("expected one diameter for a circular section, or an equal width and height")
        return Circular(sizes[0])
    if diameters:
        raise InputError(f"expected no diameter for the section {row['section']!r}")
    if shape == "egg":
        return _egg(width, height)
    if shape == "triangle":
        if width or not side_slope:
            raise InputError("expected a side slope, and no bottom width, for a triangular section")
        return Trapezoidal(0.0, side_slope)
    if width is None:
        raise InputError(f"expected a width for the section {row['section']!r}")
    if shape == "trapezoid":
        if side_slope is None:
            raise InputError("expected a side slope, in metres across for each metre up")
        return Trapezoidal(width, side_slope)
    if shape == "box" and height is None:
        raise InputError("expected a height for a box section")
    return Rectangular(width, height=height if shape == "box" else None)


def _check_bore(name: str, row: Row, diameter: float, file: str) -> None:
    """A plastic pipe is named by its outside diameter, which is not what the water has."""
    is_plastic = bool(row["material"]) and read_designation(row["material"]).is_plastic
    if is_plastic and row["dn_mm"]:
        raise InputError(
            f"the DN of a pipe in {row['material']!r} may be its outside diameter; expected its bore, as 'Diametro interno'"
        )
    size = round(1000 * diameter, 3)
    if size in _ONLY_PLASTIC or (is_plastic and size in _ALSO_PLASTIC):
        warn(
            "channel.bore",
            "{file}, reach {reach!r}: {size:g} mm is an outside diameter of plastic pipes, but is taken as the bore",
            "Nel file {file} il diametro del tratto {reach}, {size:g} mm, è preso come interno, ma è una misura "
            "esterna dei tubi in materia plastica: va controllato.",
            file=file,
            reach=name,
            size=size,
        )


def _egg(width: float | None, height: float | None) -> Egg:
    if not (width or height):
        raise InputError("expected a width or a height for an egg section")
    if width and height and not math.isclose(height, 1.5 * width, rel_tol=0.01):
        raise InputError(f"expected an egg 1.5 times as high as it is wide, got {width:g} by {height:g} m")
    return Egg(width or (height or 0) / 1.5)


def _surveyed_section(row: Row, known_surveys: Callable[[], dict[str, Surveyed]]) -> Surveyed:
    name = row["section"]
    shapes = "rettangolare, scatolare, trapezia, triangolare, circolare, ovoidale"
    try:
        surveys = known_surveys()
    except InputError as error:
        raise InputError(
            f"{name[:40]!r} is none of {shapes}, and its points cannot be read: {error}"
        ) from None
    matches = [known for known in surveys if known.casefold() == name.casefold()]
    if not matches:
        raise InputError(
            f"unknown section {name[:40]!r}: expected {shapes}, or the name of a surveyed section"
        )
    if any(row[key] for key in ("width_m", "diameter_m", "dn_mm", "side_slope")):
        raise InputError(
            f"expected no width, diameter or side slope, as the points of {name!r} give its shape"
        )
    section = surveys[name if name in surveys else matches[0]]
    if (row["height_m"] or 0) > section.bank_height + SURVEY_ERROR:
        raise InputError(
            f"expected a height of at most {section.bank_height:g} m, the lower bank of {name!r}"
        )
    return section
