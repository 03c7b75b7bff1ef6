"""How a report shows the swings of a surge tank."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hydrocalc._language import tr
from hydrocalc.report._wording import number, with_unit
from hydrocalc.works.hydropower._surge_tank import Side, SurgeTank, Swing

__all__ = ["extreme_cell", "range_cell", "study_panel", "swing_panel"]

_LONGEST = 3000.0  # s that are drawn


def extreme_cell(swing: Swing, side: Side) -> float | str | None:
    """A table's cell: the extreme level, or what the tank lacks. None if the other limit is passed first."""
    if swing.exceeded is None:
        return swing.reached(side)
    if swing.exceeded != side:
        return None
    words = tr("trabocca: mancano {lack}") if side == "max" else tr("entra aria: mancano {lack}")
    return words.format(lack=with_unit(swing.shortfall, "m", 2))


def range_cell(swing: Swing) -> float | str | None:
    """A table's cell: both extremes, or what the tank lacks."""
    if swing.exceeded:
        return extreme_cell(swing, swing.exceeded)
    return tr("da {low} a {high}").format(low=number(swing.min_level, 2), high=number(swing.max_level, 2))


def swing_panel(
    tank: SurgeTank, swings: Mapping[str, Swing], *, sides: tuple[Side, ...] = ("max", "min"), head: str = ""
) -> dict[str, Any]:
    """A panel for `plots.surge_tanks.level_histories`, with the limits on these `sides`.

    A curve that passes a limit ends where it is furthest from it. `head` labels the head under a throttle.
    """
    series = {}
    for label, swing in swings.items():
        end = _LONGEST
        if swing.exceeded:
            beyond = swing.level if swing.exceeded == "max" else -np.minimum(swing.level, swing.head)
            end = min(end, swing.time[beyond.argmax()] or end)
        shown = swing.time <= end
        series[label] = swing.time[shown], swing.level[shown], swing.valid_until
        if head:
            series[head] = swing.time[shown], swing.head[shown], swing.valid_until
    limits = {"max": (tr("Coronamento"), tank.crest), "min": (tr("Cielo della galleria"), tank.crown)}
    return {"series": series, "limits": dict(limits[side] for side in sides)}


def study_panel(tank: SurgeTank, study: Mapping[float, Swing], unit: str) -> dict[str, Any]:
    """The first, middle and last swing of a study against the crest, each labelled by its key in `unit`."""
    keys = list(study)
    chosen = (keys[0], keys[len(keys) // 2], keys[-1])
    return swing_panel(tank, {with_unit(key, unit, "g"): study[key] for key in chosen}, sides=("max",))
