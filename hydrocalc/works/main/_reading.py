"""A main from its file and from the parameters that complete it."""

import math
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import get_args

from hydrocalc.doubts import collected
from hydrocalc.errors import InputError
from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.io.reaches import read_reaches
from hydrocalc.io.reaches._fields import FRICTION
from hydrocalc.io.reaches._friction import Law
from hydrocalc.works.main._main import Main
from hydrocalc.works.main._sizing import with_any_size

_COEFFICIENTS = {
    field.name: (field.minimum or 0, field.maximum or math.inf)
    for field in FRICTION
    if field.name in get_args(Law)
}


def read_main(
    path: str | PathLike[str],
    *,
    pipe: str | None = None,
    roughness: float | None = None,
    law: Law | None = None,
    coefficient: float | None = None,
    wave_speed: float | None = None,
    temperature: float = 20.0,
    local_share: float = 0.0,
    to_size: bool = False,
) -> Main:
    """Read a table of reaches or a survey. `pipe`, `roughness` [m] and `wave_speed` [m/s] replace its own.

    So does another friction `law`, with its `coefficient`. If the main is `to_size`, `pipe` may name only a material and a class.
    """
    pipe = with_any_size(pipe) if pipe and to_size else pipe
    if law or coefficient is not None:
        _check_coefficient(law, coefficient, roughness)
        roughness = 0.0  # so that the table needs none
    reaches = read_reaches(path, wave_speed=wave_speed, pipe=pipe, roughness=roughness)
    if law:
        reaches = replace(
            reaches, law=law, pipes=reaches.pipes.assign(roughness=coefficient, aged_roughness=math.nan)
        )
    return Main(reaches, temperature, local_share, wave_speed)


def _check_coefficient(law: str | None, coefficient: float | None, roughness: float | None) -> None:
    if law not in _COEFFICIENTS:
        raise InputError(
            f"parameter friction_law: expected one of {', '.join(_COEFFICIENTS)} with friction_coefficient"
        )
    if roughness is not None:
        raise InputError(
            f"parameter roughness_mm: it is Colebrook's; expected none, as friction_law is {law}"
        )
    lowest, highest = _COEFFICIENTS[law]
    if coefficient is None or not lowest <= coefficient <= highest:
        raise InputError(f"parameter friction_coefficient: expected from {lowest:g} to {highest:g} for {law}")


def is_example(path: str | PathLike[str], example: str = "reaches.csv") -> bool:
    """Whether the file is this shipped example or its template, or a copy of either, with no cell changed."""
    shipped = bundled_workbook() / "data/example" / example
    if Path(path).name != "reaches_template.xlsx":
        return Path(path).read_bytes().splitlines() == shipped.read_bytes().splitlines()
    try:
        with collected():
            given, made_up = read_reaches(path), read_reaches(shipped)
    except InputError:  # filled in, with the pipe left to the parameters
        return False
    return given.pipes.round(9).equals(made_up.pipes.round(9)) and given.nodes.equals(made_up.nodes)
