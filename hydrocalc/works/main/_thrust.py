"""The thrusts of a main at its test pressure, and a first size for its anchor blocks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from hydrocalc.formulas.fittings import CATALOGUE
from hydrocalc.formulas.thrust import bend_thrust, block_volume, end_thrust, taper_thrust
from hydrocalc.works.main._main import Main, larger_at_nodes
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT
from hydrocalc.works.pressure_classes import PressureClasses

_STANDARD_BENDS = {"bend_90": 90.0, "bend_45": 45.0, "bend_22": 22.5, "bend_11": 11.25}  # degrees
_LISTED_BENDS = {
    CATALOGUE[key].italian: math.radians(turn)
    for key, turn in {"bend_90": 90, "bend_45": 45, "mitre_90": 90, "mitre_45": 45}.items()
}
_LISTED_TEES = {CATALOGUE[key].italian for key in ("tee_branch", "tee_junction", "branch_45", "branch_90")}
_LEAST_BEND = math.radians(3)  # less is taken up in the joints
_COLUMNS = [
    "point",
    "place",
    "kind",
    "count",
    "angle",
    "diameter",
    "pressure",
    "thrust",
    "horizontal",
    "uplift",
]


@dataclass(frozen=True, eq=False)
class Anchors:
    """Thrusts [N] on the outside `diameter`, where that is known, and the `volume` [m³] of one block.

    `table` has a row for each place that the data show, from upstream: place, kind ("end", "taper", "tee",
    "bend", "crest" or "sag"), count, angle [rad], diameter, pressure [Pa], thrust, horizontal, uplift and
    volume. A listed fitting is taken as horizontal and at the lower end of its reach, and a tee as full bore.

    `standard` is for the fittings that they do not show. It has a row for each stretch of like pipe, at its
    lowest point: stretch, diameter, pressure, the thrusts blank_end, bend_90, bend_45, bend_22 and bend_11. A horizontal
    thrust takes `volume_per_newton`.
    """

    table: pd.DataFrame
    standard: pd.DataFrame
    volume_per_newton: float


def anchor_blocks(
    main: Main, classes: PressureClasses, *, friction: float = 0.5, safety: float = 1.5
) -> Anchors:
    """Each stretch of like pipe is tested as one, at the highest test pressure of its reaches.

    `friction` is between a block and the ground, and `safety` the factor against sliding and lifting.
    """
    ends, inverts = main._stretch_ends, main.route["invert"].to_numpy()
    lower_ends = np.minimum(inverts[:-1], inverts[1:])
    levels = lower_ends + classes.table["test"].to_numpy() / SPECIFIC_WEIGHT
    levels = np.repeat(np.maximum.reduceat(levels, ends[:-1]), np.diff(ends))  # of the test, in each reach
    in_reach = (levels - lower_ends) * SPECIFIC_WEIGHT
    at_node = (larger_at_nodes(levels) - inverts) * SPECIFIC_WEIGHT
    at_node = np.maximum(at_node, 0)  # a summit above the level of the test takes no thrust
    diameters = main.pipes["outside_diameter"].fillna(main.pipes["diameter"]).to_numpy()

    rows = [*_at_nodes(main, diameters, at_node), *_listed(main, diameters, in_reach)]
    table = pd.DataFrame(rows, columns=_COLUMNS).fillna({"count": 1, "uplift": 0.0}).astype({"count": int})
    table = table.sort_values("point", kind="stable", ignore_index=True).drop(columns="point")
    table["horizontal"] = table["horizontal"].fillna(table["thrust"])
    table["volume"] = block_volume(table["horizontal"], table["uplift"], friction=friction, safety=safety)

    pressure, diameter = np.maximum.reduceat(in_reach, ends[:-1]), diameters[ends[:-1]]
    standard = pd.DataFrame(
        {
            "stretch": [f"{main.names[start]} – {main.names[end]}" for start, end in pairwise(ends)],
            "diameter": diameter,
            "pressure": pressure,
            "blank_end": end_thrust(pressure, diameter),
            **{
                key: bend_thrust(pressure, diameter, np.radians(turn))
                for key, turn in _STANDARD_BENDS.items()
            },
        }
    )
    return Anchors(table, standard, block_volume(1.0, friction=friction, safety=safety))


def _at_nodes(main: Main, diameters: np.ndarray, pressures: np.ndarray) -> Iterator[dict]:
    """The two ends, tapers, offtakes, and the bends of the plan and of the profile."""
    larger = larger_at_nodes(diameters)

    def row(point: int, kind: str, thrust: float, **more: float) -> dict:
        place = {"point": point, "place": main.names[point], "kind": kind, "diameter": larger[point]}
        return {**place, "pressure": pressures[point], "thrust": thrust, **more}

    for point in (0, len(diameters)):
        yield row(point, "end", end_thrust(pressures[point], larger[point]))
    for point in (np.flatnonzero(np.diff(diameters)) + 1).tolist():
        yield row(point, "taper", taper_thrust(pressures[point], diameters[point - 1], diameters[point]))
    for point in main.offtakes.index:
        yield row(point, "tee", end_thrust(pressures[point], larger[point]))
    in_plan = main.nodes["deflection"].abs().to_numpy()
    for point in (np.flatnonzero(in_plan[1:-1] >= _LEAST_BEND) + 1).tolist():
        angle = in_plan[point]
        yield row(point, "bend", bend_thrust(pressures[point], larger[point], angle), angle=angle)

    grades = main.route.iloc[main.survey.grades]
    tilts = np.arctan2(np.diff(grades["invert"]), np.diff(grades["chainage"]))
    for point, before, after in zip(main.survey.grades[1:-1], tilts, tilts[1:], strict=False):
        if (angle := abs(after - before)) >= _LEAST_BEND:
            thrust, tilt = bend_thrust(pressures[point], larger[point], angle), (before + after) / 2
            kind, uplift = ("crest", thrust * math.cos(tilt)) if after < before else ("sag", 0.0)
            yield row(
                point, kind, thrust, angle=angle, horizontal=thrust * abs(math.sin(tilt)), uplift=uplift
            )


def _listed(main: Main, diameters: np.ndarray, pressures: np.ndarray) -> Iterator[dict]:
    """The bends and tees among the reaches' fittings."""
    for reach, (name, items) in enumerate(zip(main._reach_names, main.pipes["fittings"], strict=True)):
        pressure, diameter = pressures[reach], diameters[reach]
        place = {"point": reach + 0.5, "place": name, "diameter": diameter, "pressure": pressure}
        for item in items:
            if angle := _LISTED_BENDS.get(item.name):
                thrust = bend_thrust(pressure, diameter, angle)
                yield {**place, "kind": "bend", "count": item.count, "angle": angle, "thrust": thrust}
            elif item.name in _LISTED_TEES:
                yield {**place, "kind": "tee", "count": item.count, "thrust": end_thrust(pressure, diameter)}
