"""A survey of points as a table of the reaches between them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from hydrocalc._language import decimal_mark
from hydrocalc.doubts import warn
from hydrocalc.io.reaches._fields import DIAMETER, FRICTION, PIPE, ROUGHNESS
from hydrocalc.io.tables._reader import Table


def as_reaches(survey: Table) -> Table:
    """Each reach takes the number of the row that describes its pipe."""
    points = survey.values
    chainages = _chainages(survey)
    names = [stake or _stake_at(chainage) for stake, chainage in zip(points["stake"], chainages, strict=True)]
    survey.refuse(
        pd.Series(names, points.index).duplicated(), "this stake comes twice; give each its own name"
    )
    survey.refuse(
        points["offtake_m3s"][:1] > 0, "the first point is the upstream reservoir; expected no offtake"
    )
    level = "invert_m" if "invert_m" in survey.headers else "axis_m"
    _doubt_bare_level(survey, level)

    reaches = _pipes(survey)
    columns = {"from": names, "chainage_from_m": chainages, "ground_from_m": points["ground_m"]}
    columns["invert_from_m"] = points[level]
    for name, values in columns.items():
        reaches[name], reaches[name.replace("from", "to")] = list(values)[:-1], list(values)[1:]
    # A point's losses go to the reach that leaves it, and the last one's to the reach that arrives.
    *losses, last_loss = points["k"]
    *fittings, last_fittings = points["fittings"]
    reaches["k"] = [*losses[:-1], losses[-1] + last_loss]
    reaches["fittings"] = [*fittings[:-1], f"{fittings[-1]};{last_fittings}"]
    reaches["offtake_m3s"] = points["offtake_m3s"].to_numpy()[1:]
    reaches["deflection_deg"] = points["deflection_deg"].to_numpy()[1:]
    reaches["length_m"] = np.nan

    source = "chainage_m" if "chainage_m" in survey.headers else "distance_m"
    headers = {**survey.headers, "chainage_to_m": survey.headers[source]}
    return replace(
        survey, values=reaches, headers=headers, cells={**survey.cells, "chainage_to_m": survey.cells[source]}
    )


def _chainages(survey: Table) -> pd.Series:
    points = survey.values
    if "chainage_m" in survey.headers:
        chainages = points["chainage_m"]
    else:
        survey.refuse(points["distance_m"][:1] > 0, "expected 0: a distance is that from the point before")
        chainages = points["distance_m"].cumsum()
    survey.refuse(
        chainages.diff() <= 0, "expected a chainage beyond the one before; list the points from upstream"
    )
    return chainages


def _stake_at(chainage: float) -> str:
    kilometres, metres = divmod(round(abs(chainage), 3), 1000)
    digits = f"{metres:07.3f}".removesuffix("0").replace(".", decimal_mark())
    return f"{'-' if chainage < 0 else ''}{kilometres:.0f}+{digits}"


def _doubt_bare_level(survey: Table, level: str) -> None:
    title = survey.headers[level][0]
    if (
        title.lower().split("(")[0].split("[")[0].strip() in ("quota", "z", "elevation")
        and "ground_m" not in survey.headers
    ):
        warn(
            "survey.level",
            "{file}: column {title!r} is read as the pipe's invert; if so, call it 'Quota fondo tubo'",
            "Nel file {file} la colonna «{title}» è stata letta come quota di fondo del tubo, e non del terreno.",
            file=survey.name,
            title=title,
        )


def _pipes(survey: Table) -> pd.DataFrame:
    """A pipe runs from its point to the next one that names another.

    But if only the first point has none, each row describes the reach that arrives there.
    """
    points = survey.values
    groups = [[field.name for field in fields] for fields in ((DIAMETER, *PIPE), (ROUGHNESS, *FRICTION))]
    filled = points.notna() & (points != "")
    is_described = filled[groups[0] + groups[1]].any(axis=1)
    if not is_described.iloc[0] and is_described.iloc[1:].all():
        return points[groups[0] + groups[1]].iloc[1:].copy()
    parts = []
    for columns in groups:
        has_own = filled[columns].any(axis=1).to_numpy()
        source = np.maximum.accumulate(np.where(has_own, np.arange(len(points)), 0))
        parts.append(points[columns].iloc[source].set_axis(points.index))
        for name in set(columns) & survey.cells.keys():
            cells = list(survey.cells[name].values())
            survey.cells[name] = {row: cells[at] for row, at in zip(points.index, source, strict=True)}
    return pd.concat(parts, axis=1).iloc[:-1].copy()
