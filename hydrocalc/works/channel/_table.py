"""A channel from its table of reaches, and from the table of its surveyed sections."""

import filecmp
import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas._pipe_names import read_designation
from hydrocalc.formulas.culverts import entrance_loss
from hydrocalc.formulas.sections import Circular, Egg, Rectangular, Section, Surveyed, Trapezoidal
from hydrocalc.io._channel_fields import ENTRANCES, POINT_FIELDS, REACH_FIELDS, SHAPES
from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.io.tables import Field, read_table
from hydrocalc.io.tables._header import plain_words
from hydrocalc.works.channel._channel import Channel
from hydrocalc.works.channel._reach import ChannelReach

_Row = dict[str, Any]
_PLASTIC_SIZES = (
    110,
    125,
    160,
    315,
    355,
    630,
    710,
)  # mm: outside diameters that no other material is named by
_SURVEY_ERROR = 0.011  # m: two levels, each rounded to the centimetre


def read_channel(
    path: str | PathLike[str],
    *,
    sections: str | PathLike[str] | None = None,
    design_flow: float | None = None,
    contraction: float = 0.0,
    expansion: float = 0.0,
) -> Channel:
    """Read a table with a row for each reach, from upstream down.

    `sections` is a table of surveyed points, read only if a reach names a section that is no standard shape.
    By default it is another sheet of the same workbook.
    The other arguments are those of `Channel`.
    """
    file = Path(path).name
    surveys = cache(lambda: _read_surveys(sections) if sections else _surveys_beside(path))
    reaches: list[ChannelReach] = []
    for number, row in _rows(path, REACH_FIELDS).items():
        name = row["reach"] or str(len(reaches) + 1)
        try:
            if any(reach.name == name for reach in reaches):
                raise InputError(f"the name {name!r} is given twice; expected each once")
            reaches.append(_reach(name, row, reaches[-1] if reaches else None, surveys, file))
        except InputError as error:
            raise InputError(f"{file}, row {number}: {error}") from None
    channel = Channel(tuple(reaches), contraction=contraction, expansion=expansion, design_flow=design_flow)
    _check_levels(channel, file)
    return channel


def is_example(path: str | PathLike[str]) -> bool:
    """Whether the file is the shipped example, or an unchanged copy of it."""
    return filecmp.cmp(path, bundled_workbook() / "data/example/channel_template.xlsx", shallow=False)


def _rows(path: str | PathLike[str], fields: tuple[Field, ...]) -> dict[int, _Row]:
    """The rows by their number in the file, with None for a blank number."""
    table, file = read_table(path, fields, numbered=True), Path(path).name
    if table.empty:
        raise InputError(f"{file}: expected at least one row below the header")
    if ignored := [title for title in table.attrs["ignored"] if not title.startswith("#")]:
        warn(
            "channel.columns",
            "{file}: these columns are not used: {columns}; put # before a header that is only a note",
            "Le colonne seguenti del file {file} non entrano nel calcolo: {columns}.",
            file=file,
            columns=ignored,
        )
    return {
        number: {key: None if pd.isna(value) else value for key, value in row.items()}
        for number, row in table.to_dict("index").items()
    }


def _surveys_beside(path: str | PathLike[str]) -> dict[str, Surveyed]:
    """The sections on another sheet of a workbook; none in a text file."""
    return _read_surveys(path) if Path(path).suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods") else {}


def _read_surveys(path: str | PathLike[str]) -> dict[str, Surveyed]:
    """The sections by name. A blank name continues the section above."""
    file, name = Path(path).name, ""
    points: dict[str, list[tuple[float, float]]] = {}
    for number, row in _rows(path, POINT_FIELDS).items():
        if row["section"] != name and row["section"] in points:
            raise InputError(f"{file}, row {number}: expected the points of {row['section']!r} in one block")
        name = row["section"] or name
        if not name or plain_words(name) in SHAPES:
            raise InputError(f"{file}, row {number}: expected a name for the section, other than a shape's")
        points.setdefault(name, []).append((row["offset_m"], row["elevation_m"]))
    surveys = {}
    for name, line in points.items():
        try:
            surveys[name] = Surveyed(tuple(line if line[0][0] <= line[-1][0] else reversed(line)))
        except InputError as error:
            raise InputError(f"{file}, section {name!r}: {error}") from None
    return surveys


def _reach(
    name: str, row: _Row, above: ChannelReach | None, surveys: Callable[[], dict[str, Surveyed]], file: str
) -> ChannelReach:
    shape = SHAPES.get(plain_words(row["section"]))
    section = _standard_section(shape, row) if shape else _surveyed_section(row, surveys)
    if isinstance(section, Circular):
        _check_bore(name, row, section.diameter, file)
    return ChannelReach(
        name,
        section,
        row["length_m"],
        *_inverts(name, row, above, file),
        _strickler(row),
        inflow=row["inflow_m3s"],
        bank_height=row["height_m"] if math.isinf(section.rise) else None,
        k=row["k"],
        joint_k=row["joint_k"],
        entrance=_entrance(row["entrance"], section),
        pressurised=row["pressurised"],
        max_velocity=row["max_velocity_ms"],
        max_shear=row["max_shear_pa"],
    )


def _standard_section(shape: str, row: _Row) -> Section:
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


def _check_bore(name: str, row: _Row, diameter: float, file: str) -> None:
    """A plastic pipe is named by its outside diameter, which is not what the water has."""
    is_plastic = bool(row["material"]) and read_designation(row["material"]).is_plastic
    if is_plastic and row["dn_mm"]:
        raise InputError(
            f"the DN of a pipe in {row['material']!r} may be its outside diameter; expected its bore, as 'Diametro interno'"
        )
    size = round(1000 * diameter, 3)
    if size in _PLASTIC_SIZES or (is_plastic and size in (200, 250, 400, 450, 500, 800, 1000, 1200)):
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


def _surveyed_section(row: _Row, read_surveys: Callable[[], dict[str, Surveyed]]) -> Surveyed:
    name = row["section"]
    shapes = "rettangolare, scatolare, trapezia, triangolare, circolare, ovoidale"
    try:
        surveys = read_surveys()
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
    if (row["height_m"] or 0) > section.bank_height + _SURVEY_ERROR:
        raise InputError(
            f"expected a height of at most {section.bank_height:g} m, the lower bank of {name!r}"
        )
    return section


def _inverts(name: str, row: _Row, above: ChannelReach | None, file: str) -> tuple[float, float]:
    """A blank upstream invert continues the reach above; a blank downstream one follows from the slope."""
    top, bottom, slope, length = row["invert_from_m"], row["invert_to_m"], row["slope"], row["length_m"]
    if top is None:
        if above is None:
            raise InputError("expected the upstream invert of the first reach")
        top = above.downstream_invert
    if bottom is None:
        if slope is None:
            raise InputError("expected a downstream invert, or a slope")
        bottom = top - slope * length
    elif slope is not None and abs(top - bottom - slope * length) > _SURVEY_ERROR + 0.05 * abs(top - bottom):
        warn(
            "channel.slope",
            "{file}, reach {reach!r}: the slope is {slope:g}, but the inverts, which are used, give {found:.4g}",
            "Nel file {file} la pendenza del tratto {reach}, {slope:g}, non corrisponde alle quote del fondo, "
            "che danno {found:.4g}: il calcolo segue le quote.",
            file=file,
            reach=name,
            slope=slope,
            found=(top - bottom) / length,
        )
    if abs(top - bottom) > length:
        raise InputError(f"expected a fall of less than the length, got {top - bottom:g} m in {length:g} m")
    return top, bottom


def _strickler(row: _Row) -> float:
    ks, manning = row["ks"], row["manning"]
    if ks is None and manning is None:
        raise InputError("expected Strickler's coefficient in a column 'Ks', or Manning's in 'n Manning'")
    if ks and manning and not math.isclose(ks * manning, 1, rel_tol=0.05):
        raise InputError(f"Ks {ks:g} and n {manning:g} disagree; expected one of them, or Ks = 1 / n")
    return ks or 1 / manning


def _entrance(text: str, section: Section) -> str:
    if plain_words(text) in ("", "no"):
        return ""
    if plain_words(text) not in ENTRANCES:
        raise unknown_name("entrance", text[:40], ("muro", "ali", "smussato", "scarpata", "sporgente"))
    entrance = ENTRANCES[plain_words(text)]
    entrance_loss(section, entrance)  # refuses one that does not suit the section
    return entrance


def _check_levels(channel: Channel, file: str) -> None:
    pairs = list(pairwise(channel.reaches))
    if any(channel.drops) and all(above.upstream_invert == below.downstream_invert for above, below in pairs):
        raise InputError(f"{file}: the reaches run from downstream up; expected the first row to be upstream")
    sills = [
        reach.name
        for reach, drop in zip(channel.reaches, channel.drops, strict=True)
        if drop < -_SURVEY_ERROR
    ]
    if sills or channel.fall < 0:
        warn(
            "channel.rising",
            "{file}: the invert rises at or along {reaches}; check the levels",
            "Nel file {file} il fondo risale verso valle in corrispondenza di {reaches}: le quote vanno controllate.",
            file=file,
            reaches=sills or [reach.name for reach in channel.reaches if reach.slope < 0],
        )
    if steep := [reach.name for reach in channel.reaches if reach.is_steep]:
        warn(
            "channel.steep",
            "{file}: the slope exceeds 10 % in {reaches}, where depths are only indicative; is its unit right?",
            "Nel file {file} la pendenza supera il 10 % in {reaches}. Il calcolo presuppone pendenze piccole e "
            "trascura l'aria trascinata: lì i tiranti sono solo indicativi.",
            file=file,
            reaches=steep,
        )
