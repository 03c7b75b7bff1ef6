"""The pressures along a main, at work and at rest."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hydrocalc.errors import InputError
from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY
from hydrocalc.works.main._main import Main
from hydrocalc.works.main._steady import SteadyMain
from hydrocalc.works.pressure_classes import PressureClasses, Rated, pressure_classes

SPECIFIC_WEIGHT = WATER_DENSITY * GRAVITY  # Pa for each metre of water


@dataclass(frozen=True, eq=False)
class Pressures:
    """Pressure heads [m]: at work over the crown, where they are least, and at rest over the invert.

    `table` is the main's route with a column for each age, and `static`. `lowest` is between the two
    ends, so None for a single reach. Pumps have no `inlet_submergence`, and a gravity main has nothing
    `pumping`, which is the pumps' working head held against a shut valve. `static` and `pumping` are None
    when the pipes have no rating.
    """

    table: pd.DataFrame
    lowest: float | None
    lowest_node: str | None
    lowest_with_ends: float
    highest_static: float
    highest_static_node: str
    inlet_submergence: float | None
    outlet_submergence: float
    static: Rated | None
    pumping: Rated | None

    @property
    def highest_static_pressure(self) -> float:
        """`highest_static` in pascals."""
        return self.highest_static * SPECIFIC_WEIGHT


def pressures_along(steady: SteadyMain) -> Pressures:
    """The pressures at the nodes of a main that has a profile. The pipe is straight between them."""
    main, route = steady.main, steady.main.route
    require_profile(main, "pressures")
    working = steady.heads.sub(route["crown"], axis=0)
    inner = working.min(axis=1)[1:-1]
    at_rest = static_levels(steady)
    static = at_rest - route["invert"]
    return Pressures(
        table=route.assign(static=static).join(working),
        lowest=float(inner.min()) if len(inner) else None,
        lowest_node=main.names[inner.round(9).idxmin()] if len(inner) else None,
        lowest_with_ends=float(working.min(axis=None)),
        highest_static=float(static.max()),
        highest_static_node=main.names[static.idxmax()],
        inlet_submergence=None if steady.is_pumped else steady.upstream_level - route["crown"].iloc[0],
        outlet_submergence=steady.downstream_level - route["crown"].iloc[-1],
        static=nearest_rating(main, at_rest[1:]),
        pumping=nearest_rating(main, steady.highest_level) if steady.is_pumped else None,
    )


def require_profile(main: Main, what: str) -> None:
    if not main.has_profile:
        raise InputError(f"{what}: expected the inverts in the table of reaches")


def static_levels(steady: SteadyMain) -> np.ndarray:
    """The level at rest at each node. Stopped pumps also hold the water up to any higher summit ahead."""
    inverts = steady.main.route["invert"].to_numpy()
    if not steady.is_pumped:
        return np.full(len(inverts), steady.static_level)
    return np.fmax(steady.static_level, np.maximum.accumulate(inverts[::-1])[::-1])


def reach_pressures(main: Main, level: ArrayLike) -> np.ndarray:
    """The pressure [Pa] at the lower end of each reach under a level, one for all or one for each."""
    inverts = main.route["invert"].to_numpy()
    return (np.asarray(level) - np.minimum(inverts[:-1], inverts[1:])) * SPECIFIC_WEIGHT


def nearest_rating(main: Main, level: ArrayLike) -> Rated | None:
    if not (main.has_profile and main.has("rating")):
        return None
    pressures, ratings = reach_pressures(main, level), main.pipes["rating"].to_numpy()
    at = (pressures - ratings).argmax()
    return Rated(main.links[at].name, float(pressures[at]), float(ratings[at]))


def classes_along(
    main: Main, design_level: ArrayLike, surge_level: ArrayLike | None = None
) -> PressureClasses:
    """The pressure classes of each reach, at its lower end. A level [m] is one for all, or one for each.

    `design_level` is the highest without surge, such as `SteadyMain.highest_level`. `surge_level` is the
    highest in the transients, such as `Closures.highest_levels`, or None if they are not computed.
    """
    require_profile(main, "pressure classes")
    design = pd.Series(reach_pressures(main, design_level), [pipe.name for pipe in main.links])
    with_surge = None if surge_level is None else reach_pressures(main, surge_level)
    allowed = main.pipes.reindex(columns=["rating", "pma", "pea"])
    return pressure_classes(design, with_surge, pfa=allowed["rating"], pma=allowed["pma"], pea=allowed["pea"])
