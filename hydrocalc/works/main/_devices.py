"""Air valves, drains, and the slopes that bring the air to them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydrocalc.formulas.air_valves import filling_orifice
from hydrocalc.solvers.alignment import humps, slopes, vertices
from hydrocalc.works.main._main import Main
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT, require_profile, static_levels
from hydrocalc.works.main._steady import SteadyMain

_LONGEST_RIPPLE = 12.0  # m from a top to its dip: one or two lengths of pipe


@dataclass(frozen=True, eq=False)
class Devices:
    """`table` has a row for each device: the route's columns, device ("air_valve" or "drain"), the `static`
    pressure [Pa], an air valve's least `orifice` [m], and the `volume` [m³] between a drain's two summits.

    `grades` is the table of `alignment.slopes`, and `humps` the summits too low for an air valve,
    which are to be regraded: any under `hump_height` [m], and short ones under `short_hump_height`.
    `ripples` counts those left out of it, as no more than the survey's noise between close points.
    """

    table: pd.DataFrame
    grades: pd.DataFrame
    humps: pd.DataFrame
    hump_height: float
    short_hump_height: float
    ripples: int

    @property
    def too_flat(self) -> pd.DataFrame:
        return self.grades[~self.grades["passed"]]

    @property
    def rise_margin(self) -> float | None:
        """By how much the flattest rising grade exceeds its least slope; None if none rises."""
        return _margin(self.grades[self.grades["slope"] >= 0])

    @property
    def fall_margin(self) -> float | None:
        return _margin(self.grades[self.grades["slope"] < 0])

    @property
    def air_valves(self) -> list[str]:
        return list(self.table["name"][self.table["device"] == "air_valve"])

    @property
    def drains(self) -> list[str]:
        return list(self.table["name"][self.table["device"] == "drain"])


def _margin(grades: pd.DataFrame) -> float | None:
    return float((grades["slope"].abs() - grades["required"]).min()) if len(grades) else None


def flat_grades(main: Main, *, min_rise: float = 0.002, min_fall: float = 0.004) -> pd.DataFrame:
    """The reaches, or a survey's grades, too flat for air to reach a valve: rows of `alignment.slopes`."""
    require_profile(main, "slopes")
    grades = _grades(main, min_rise, min_fall)
    return grades[~grades["passed"]]


def _grades(main: Main, min_rise: float, min_fall: float) -> pd.DataFrame:
    grades = slopes(
        main.route, min_rise=min_rise, min_fall=min_fall, grades=main.survey.grades, noise=main.survey.noise
    )
    # A vertex that falls between two stakes leaves a short level chord, at which there is a device anyway.
    is_turn = grades["slope"].shift() * grades["slope"].shift(-1) < 0
    is_chord = is_turn & (np.diff(main.survey.grades) <= 2) & (len(main.survey.grades) < len(main.names))
    return grades[~is_chord]


def place_devices(
    steady: SteadyMain,
    *,
    min_rise: float = 0.002,
    min_fall: float = 0.004,
    filling_velocity: float = 0.5,
    hump_height: float | None = None,
) -> Devices:
    """An air valve at each summit, sized for filling at `filling_velocity` [m/s], and a drain at each trough.

    A hump lower than `hump_height` [m] takes neither. By default that is judged from the survey's noise.
    """
    main = steady.main
    require_profile(main, "air valves")
    route = main.route.assign(static=(static_levels(steady) - main.route["invert"]) * SPECIFIC_WEIGHT)
    survey = main.survey
    low, short = (survey.tolerance, survey.short_tolerance) if hump_height is None else (hump_height, 0.0)
    turns = vertices(route, tolerance=low, short_tolerance=short)
    is_summit = turns["device"] == "air_valve"
    stored = np.cumsum([0, *(np.pi / 4 * main.pipes["diameter"] ** 2 * main.pipes["length"])])
    bounds = np.interp([-np.inf, *turns["chainage"], np.inf], route["chainage"], stored)
    table = turns.assign(
        orifice=filling_orifice(turns["crown"] - turns["invert"], filling_velocity).where(is_summit),
        volume=np.where(is_summit, np.nan, bounds[2:] - bounds[:-2]),
    )
    passed_over = humps(route, tolerance=low, short_tolerance=short)
    is_noise = passed_over["height"] < min(survey.tolerance, survey.short_tolerance)
    is_ripple = is_noise & (passed_over["length"] <= _LONGEST_RIPPLE)
    to_regrade = passed_over[~is_ripple].reset_index(drop=True)
    return Devices(table, _grades(main, min_rise, min_fall), to_regrade, low, short, int(is_ripple.sum()))
