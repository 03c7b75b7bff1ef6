"""The pipe of each row: its bore, and what the catalogue adds. A plastic pipe is sold by its outside size."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from hydrocalc._language import noted
from hydrocalc.doubts import collected, warn
from hydrocalc.errors import InputError, located
from hydrocalc.formulas._pipe_names import Designation, read_designation
from hydrocalc.formulas._pipe_series import PLASTIC_SIZES
from hydrocalc.formulas.pipes import MODULI, CommercialPipe, catalogued
from hydrocalc.io.reaches._fields import DIAMETER, PIPE
from hydrocalc.io.tables._reader import Table

_ONLY_PLASTIC = (63, 75, 90, 110, 140, 160, 180, 225, 280, 315, 355, 560, 630, 710)  # mm; no metal pipe's DN
_STIFFEST_PLASTIC = 5000  # MPa
_ROUGHEST_PLASTIC = 0.02  # mm
_SIZE_COLUMNS = {
    "diameter_mm": "plain",
    "nominal_diameter_mm": "size",
    "outside_diameter_mm": "outside",
    "bore_mm": "bore",
}
_PREFIXES = {"dn": "size", "de": "outside", "od": "outside", "di": "bore"}
_UNKNOWN_BORE = (
    "a plastic pipe's size is its outside diameter; give its material with PN or SDR, its wall, "
    "or its bore under 'Diametro interno'"
)
_DOUBTS = {
    "pipe.outside": (
        "{file}, row {row}: {sizes} mm is read as the outside diameter of a plastic pipe; "
        "if it is the bore, call the column 'Diametro interno'",
        noted(
            "Nel file {file} i diametri dei tubi di materia plastica ({sizes} mm) sono stati letti come esterni, "
            "e se ne è ricavato il diametro interno."
        ),
    ),
    "pipe.bore": (
        "{file}, row {row}: {sizes} mm is read as the bore, but may be the size of a plastic pipe, whose bore "
        "is smaller; give the material and class, or the true bore under 'Diametro interno'",
        noted(
            "Nel file {file} i diametri di {sizes} mm sono stati letti come interni. Se sono diametri commerciali di "
            "tubi di materia plastica, l'interno è minore e le perdite sono molto maggiori."
        ),
    ),
    "pipe.catalogue": (
        "{file}, row {row}: the class and wall given for {sizes} mm match no pipe of the catalogue; check them",
        noted(
            "Nel file {file} classe e spessore dei tubi da {sizes} mm non corrispondono a un tubo del catalogo."
        ),
    ),
    "diameter.unit": (
        "{file}, row {row}: the diameter has no unit, and {sizes} is read in mm; state the unit in the header",
        noted(
            "Nel file {file} il diametro non ha unità: {sizes} è stato letto in mm, e non in cm o in pollici."
        ),
    ),
}


@dataclass(frozen=True)
class _Found:
    """A bore [mm], the catalogue's pipe if it is known, and the code of a doubt."""

    bore: float
    pipe: CommercialPipe | None = None
    doubt: str = ""


def pipe_columns(pipe: CommercialPipe) -> dict[str, Any]:
    """A commercial pipe as cells of `Reaches.pipes`."""
    shared = ("diameter", "thickness", "elastic_modulus", "outside_diameter", "pma", "pea", "material")
    return {**{name: getattr(pipe, name) for name in shared}, "rating": pipe.pfa, "pipe": pipe.name}


def read_pipes(table: Table) -> pd.DataFrame:
    """The `pipe_columns` of each row, in SI. What the table states goes before the catalogue."""
    rows = table.values[[field.name for field in (DIAMETER, *PIPE)]].copy()
    rows["rating_bar"] = rows["rating_bar"].round(3)  # it goes into the pipe's name
    for column in _SIZE_COLUMNS:
        rows[f"{column} is"] = _meanings(table, column)
    rows["is_smooth"] = table.values["roughness_mm"] <= _ROUGHEST_PLASTIC
    kinds = rows.groupby(list(rows), dropna=False, sort=False).ngroup()
    described = []
    doubts: dict[str, tuple[int, set[float]]] = {}  # the first row and the sizes of each
    for row, cells in rows[~kinds.duplicated()].to_dict("index").items():
        with located(f"{table.name}, row {row}"):
            given, plain = _designation(cells)
            found = _find(given, plain, cells, table)
        described.append(_columns(found, given, cells))
        if found.doubt:
            size = plain or given.outside or given.size or found.bore
            doubts.setdefault(found.doubt, (row, set()))[1].add(size)
    for code, (row, sizes) in doubts.items():
        warn(
            code, *_DOUBTS[code], file=table.name, row=row, sizes=[f"{size:g}" for size in sorted(sizes)[:8]]
        )
    return pd.DataFrame(described).iloc[kinds].set_axis(rows.index)


def _meanings(table: Table, column: str) -> list[str]:
    """What each size is: its header tells, unless the cell does, as "De 160"."""
    cells, usual = table.cells.get(column, {}), _SIZE_COLUMNS[column]
    prefixes = _PREFIXES if usual in ("plain", "size") else {}
    return [prefixes.get(str(cells.get(row, ""))[:2].lower(), usual) for row in table.values.index]


def _designation(cells: dict[Any, Any]) -> tuple[Designation, float | None]:
    """What a row says of its pipe, and its diameter if nothing tells of which kind that is."""
    stated = {name: value for name, value in cells.items() if pd.notna(value)}
    sizes = {cells[f"{column} is"]: stated[column] for column in _SIZE_COLUMNS if column in stated}
    name = f"{cells['material']} ; {cells['pipe']} ; classe {cells['class']}"
    try:
        named = read_designation(name)
    except InputError:  # two classes, say; the columns may still tell
        named = read_designation(re.sub(r"(?<![eE\d])(?<![eE] )\d+", "", name))
    if sizes:
        named = replace(named, size=None, bore=None, outside=named.outside if named.is_plastic else None)
    plain = sizes.pop("plain", None)
    figures = {
        "thickness": stated.get("thickness_mm"),
        "rating": stated.get("rating_bar"),
        "sdr": stated.get("sdr"),
    }
    given = Designation(**sizes, **figures).completed(named)
    is_soft = cells["elastic_modulus_mpa"] < _STIFFEST_PLASTIC
    if given.material is None and (is_soft or given.sdr):
        given = replace(given, material="plastic")
    return given, plain


def _find(given: Designation, plain: float | None, cells: dict[Any, Any], table: Table) -> _Found:
    if plain and (given.outside or given.size) and not given.bore:  # beside a trade size, it is the bore
        if plain != (given.outside or given.size):
            given = replace(given, bore=plain)
        plain = None
    if given.is_plastic:
        return _plastic(given, plain, table)
    if given.outside and not (given.bore or plain) and given.size in (None, given.outside):
        return _from_outside(replace(given, size=None))
    bore = given.bore or plain or given.size or math.nan
    if given.material or given.bore:
        return _Found(bore, _stated_metal(replace(given, size=given.size or bore)))
    if bore in _ONLY_PLASTIC and pd.notna(cells["nominal_diameter_mm"]):
        return _plastic(replace(given, material="plastic"), None, table)
    is_thick = given.thickness and given.thickness > bore / 18 and pd.isna(cells["elastic_modulus_mpa"])
    is_plastic_like = (cells["is_smooth"] or is_thick) and not _is_called_bore(table)
    if bore in _ONLY_PLASTIC or (bore in PLASTIC_SIZES and is_plastic_like):
        return _Found(bore, doubt="pipe.bore")
    is_small = plain and table.values["diameter_mm"].max() <= 60 and table.has_no_unit("diameter_mm")
    return _Found(bore, doubt="diameter.unit" if is_small else "")


def _is_called_bore(table: Table) -> bool:
    """Whether the header is the program's own, which the manual defines as the bore."""
    return table.headers.get("diameter_mm", ("",))[0].startswith("diameter_")


def _plastic(given: Designation, plain: float | None, table: Table) -> _Found:
    if given.bore or (plain and plain not in PLASTIC_SIZES):
        bore = given.bore or plain or math.nan
        pipe = _with_bore(given, bore)
        is_trade_size = bore in PLASTIC_SIZES and not pipe and (given.outside or given.size or bore) == bore
        return _Found(bore, pipe, "pipe.bore" if is_trade_size else "")
    if plain:
        pipe = _with_bore(given, plain)  # the bore of DE 110 PN 16 is itself a trade size
        if pipe and (_is_called_bore(table) or (table.values["diameter_mm"] % 1 > 0).any()):
            return _Found(plain, pipe)
        if _is_called_bore(table) and not (given.thickness or given.sdr or given.rating):
            return _Found(plain, doubt="pipe.bore")
        found = _from_outside(replace(given, outside=plain))
        return replace(found, doubt=found.doubt or "pipe.outside")
    if given.size and not given.outside and given.size not in PLASTIC_SIZES and given.material != "plastic":
        return _Found(given.size, _with_bore(given, given.size), "pipe.bore")  # a bore, written under DN
    if not (given.outside or given.size):
        return _Found(math.nan)
    return _from_outside(replace(given, outside=given.outside or given.size))


def _from_outside(given: Designation) -> _Found:
    outside = given.outside or math.nan
    has_catalogue = given.material in (*MODULI, "PE")
    wall = given.thickness or (outside / given.sdr if given.sdr else None)
    if has_catalogue:
        try:
            pipe = catalogued(given)
        except InputError:
            if not wall:
                raise
        else:
            if pipe.material != "steel" or wall:
                return _Found(1e3 * pipe.diameter, None if pipe.is_class_assumed else pipe)
    if not wall:
        raise InputError(
            _UNKNOWN_BORE
            if given.is_plastic
            else "expected the wall beside the outside diameter, or the bore"
        )
    if wall > outside / 4:
        raise InputError(f"expected a wall under a quarter of the outside diameter, got {wall:g} mm")
    return _Found(outside - 2 * wall, doubt="pipe.catalogue" if has_catalogue else "")


def _with_bore(given: Designation, bore: float) -> CommercialPipe | None:
    """The plastic pipe of the given class that has this bore, if there is one."""
    grades = ("PE100", "PE80") if given.material == "PE" else (given.material,)
    for outside in (size for size in PLASTIC_SIZES if bore < size < 1.6 * bore):
        for grade in grades:
            with suppress(InputError), collected():
                pipe = catalogued(replace(given, material=grade, outside=outside))
                if abs(1e3 * pipe.diameter - bore) < 0.55:
                    return pipe
    return None


def _stated_metal(given: Designation) -> CommercialPipe | None:
    """The catalogue's pipe, unless its class or wall would be a guess."""
    with suppress(InputError):
        pipe = catalogued(given)
        if not pipe.is_class_assumed and (pipe.material != "steel" or given.thickness):
            return pipe
    return None


def _columns(found: _Found, given: Designation, cells: dict[Any, Any]) -> dict[str, Any]:
    unknown = dict.fromkeys(("thickness", "outside_diameter", "rating", "pma", "pea"), math.nan)
    material = given.material if given.material in MODULI else ""
    columns = {
        **unknown,
        "elastic_modulus": MODULI.get(str(material), math.nan),
        "material": material,
        "pipe": "",
    }
    if found.pipe:
        columns.update(pipe_columns(found.pipe))
    stated = {
        "diameter": round(found.bore, 9) / 1e3,
        "thickness": (given.thickness or math.nan) / 1e3,
        "elastic_modulus": cells["elastic_modulus_mpa"] * 1e6,
        "outside_diameter": (given.outside or math.nan) / 1e3,
        "rating": (given.rating or math.nan) * 1e5,
        "pma": cells["pma_bar"] * 1e5,
        "pea": cells["pea_bar"] * 1e5,
    }
    return {
        "diameter": math.nan,
        **columns,
        **{name: value for name, value in stated.items() if not math.isnan(value)},
    }
