"""A channel from its table of reaches, and from the table of its surveyed sections."""

import filecmp
import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise
from os import PathLike
from pathlib import Path

import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import InputError, located, unknown_name
from hydrocalc.formulas.culverts import entrance_loss
from hydrocalc.formulas.sections import Section, Surveyed
from hydrocalc.io._text import quoted
from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.io.tables._header import plain_words
from hydrocalc.io.tables._reader import Table
from hydrocalc.io.tables._totals import doubt_total
from hydrocalc.works.channel._channel import Channel
from hydrocalc.works.channel._fields import ENTRANCES, REACH_FIELDS
from hydrocalc.works.channel._reach import ChannelReach
from hydrocalc.works.channel._section_reading import (
    SURVEY_ERROR,
    Row,
    load_rows,
    read_section,
    read_surveys,
    surveys_beside,
)

# With no unit in its header, a value from here up more likely means the other unit.
_LIKELIER_UNITS = {
    "width_m": (20, "m", "cm"),
    "height_m": (15, "m", "cm"),
    "slope": (0.03, "m/m", "%"),
    "side_slope": (20, "m/m", "°"),
}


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
    table, file = load_rows(path, REACH_FIELDS), Path(path).name
    _check_units(table)
    surveys = cache(lambda: read_surveys(sections) if sections else surveys_beside(path))
    reaches: list[ChannelReach] = []
    for number, cells in table.values.to_dict("index").items():
        row = {column: None if pd.isna(cell) else cell for column, cell in cells.items()}
        name = row["reach"] or str(len(reaches) + 1)
        with located(f"{file}, row {number}"):
            if any(reach.name == name for reach in reaches):
                raise InputError(f"the name {name!r} is given twice; expected each once")
            reaches.append(_reach(name, row, reaches[-1] if reaches else None, surveys, file))
    channel = Channel(tuple(reaches), contraction=contraction, expansion=expansion, design_flow=design_flow)
    _check_levels(channel, file)
    doubt_total(table, is_joined=table.values["invert_to_m"].diff() < 0)
    return channel


def is_example(path: str | PathLike[str]) -> bool:
    """Whether the file is the shipped example, or an unchanged copy of it."""
    return filecmp.cmp(path, bundled_workbook() / "data/example/channel_template.xlsx", shallow=False)


def _check_units(table: Table) -> None:
    if table.has_no_unit("inflow_m3s"):
        title = quoted(table.headers["inflow_m3s"][0])
        table.refuse(table.values["inflow_m3s"] > 0, f"is {title} in l/s or m³/s? State it in the header")
    for column, (least, unit, other) in _LIKELIER_UNITS.items():
        values = table.values[column]
        if column == "slope":  # which the inverts overrule
            values = values[table.values["invert_to_m"].isna()]
        if table.has_no_unit(column) and (values >= least).any():
            warn(
                "channel.unit",
                "{file}: {title!r} has no unit, and {value:g} is read in {unit}, not in {other}; "
                "state the unit in the header",
                "Nel file {file} la colonna «{title}» non ha unità: il valore {value:g} è stato letto in {unit}, "
                "e non in {other}.",
                file=table.name,
                title=table.headers[column][0],
                value=float(values.max()),
                unit=unit,
                other=other,
            )


def _reach(
    name: str, row: Row, above: ChannelReach | None, surveys: Callable[[], dict[str, Surveyed]], file: str
) -> ChannelReach:
    section = read_section(name, row, surveys, file)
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


def _inverts(name: str, row: Row, above: ChannelReach | None, file: str) -> tuple[float, float]:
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
    elif slope is not None and abs(top - bottom - slope * length) > SURVEY_ERROR + 0.05 * abs(top - bottom):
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


def _strickler(row: Row) -> float:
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
        raise unknown_name("entrance", text, ("muro", "ali", "smussato", "scarpata", "sporgente"))
    entrance = ENTRANCES[plain_words(text)]
    entrance_loss(section, entrance)  # refuses one that does not suit the section
    return entrance


def _check_levels(channel: Channel, file: str) -> None:
    pairs = list(pairwise(channel.reaches))
    if any(channel.drops) and all(above.upstream_invert == below.downstream_invert for above, below in pairs):
        raise InputError(f"{file}: the reaches run from downstream up; expected the first row to be upstream")
    sills = [
        reach.name for reach, drop in zip(channel.reaches, channel.drops, strict=True) if drop < -SURVEY_ERROR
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
