"""The pressures along a main, at work and at rest."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hydrocalc.errors import InputError
from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY
from hydrocalc.formulas.pressure_classes import EN_805_SURGE
from hydrocalc.works.main._main import Main
from hydrocalc.works.main._steady import SteadyMain
from hydrocalc.works.pressure_classes import PressureClasses, Rated, pressure_classes

SPECIFIC_WEIGHT = WATER_DENSITY * GRAVITY  # Pa for each metre of water


@dataclass(frozen=True, eq=False)
class Pressures:
    """Pressure heads [m]: at work over the crown, where they are least, and at rest over the invert.

    `table` is the main's route with a column for each age, and `static`. `lowest` is between the two
    ends, so None for a single grade. Pumps have no `inlet_submergence`, and a gravity main has nothing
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


@lru_cache(maxsize=8)  # several checks ask for the same
def pressures_along(steady: SteadyMain) -> Pressures:
    """The pressures at the nodes of a main that has a profile. The pipe is straight between them."""
    main, route = steady.main, steady.main.route
    require_profile(main, "pressures")
    inverts, crowns = route["invert"].to_numpy(), route["crown"].to_numpy()
    working = {age: heads.to_numpy() - crowns for age, heads in steady.heads.items()}
    least = np.min(list(working.values()), axis=0)
    inner = _between_the_ends(main, least)
    lowest = inner[least[inner].round(9).argmin()] if len(inner) else None
    at_rest = static_levels(steady)
    static = at_rest - inverts
    return Pressures(
        table=route.assign(static=static, **working),
        lowest=None if lowest is None else float(least[lowest]),
        lowest_node=None if lowest is None else main.names[lowest],
        lowest_with_ends=float(least.min()),
        highest_static=float(static.max()),
        highest_static_node=main.names[static.argmax()],
        inlet_submergence=None if steady.is_pumped else steady.upstream_level - float(crowns[0]),
        outlet_submergence=steady.downstream_level - float(crowns[-1]),
        static=nearest_rating(main, at_rest[1:]),
        pumping=nearest_rating(main, steady.highest_level) if steady.is_pumped else None,
    )


def _between_the_ends(main: Main, pressures: np.ndarray) -> np.ndarray:
    """The inner nodes, less a survey's points on the grades that leave the ends, unless under suction.

    The pressure there starts from the depth of a tank, and no design minimum can be asked of it.
    """
    vertices = sorted({*main.survey.grades, *main._stretch_ends})
    inner = np.arange(1, len(pressures) - 1)
    return inner[((inner >= vertices[1]) & (inner <= vertices[-2])) | (pressures[inner] < 0)]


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
    pressures, ratings = reach_pressures(main, level), main.allowed_pressures["pfa"].to_numpy()
    at = (pressures - ratings).argmax()
    return Rated(main._reach_names[at], float(pressures[at]), float(ratings[at]))


def classes_along(
    main: Main,
    design_level: ArrayLike,
    surge_level: ArrayLike | None = None,
    *,
    allowance: float = EN_805_SURGE,
) -> PressureClasses:
    """The pressure classes of each reach, at its lower end. A level [m] is one for all, or one for each.

    `design_level` is the highest without surge, such as `SteadyMain.highest_level`. `surge_level` is the
    highest in the transients, such as `Closures.highest_levels`, or None if they are not computed:
    the surge is then the `allowance` [Pa].
    """
    require_profile(main, "pressure classes")
    design = pd.Series(reach_pressures(main, design_level), main._reach_names)
    with_surge = None if surge_level is None else reach_pressures(main, surge_level)
    return pressure_classes(design, with_surge, allowance=allowance, **main.allowed_pressures)
