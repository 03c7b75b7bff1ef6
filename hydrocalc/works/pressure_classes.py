"""The pressures of a pipeline against what its pipes allow, by EN 805 and by the D.M. LL.PP. 12/12/1985."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import require_finite, require_positive
from hydrocalc.formulas.pressure_classes import (
    DECREE_SURGE,
    EN_805_SURGE,
    field_test_pressure,
    system_test_pressure,
)

__all__ = ["PressureClasses", "Rated", "pressure_classes"]


@dataclass(frozen=True)
class Rated:
    """The reach whose `pressure` is nearest its `rating`, or furthest above it [Pa]."""

    reach: str
    pressure: float
    rating: float


@dataclass(frozen=True, eq=False)
class PressureClasses(ShowsTables):
    """`table` has a row for each reach, in pascals.

    EN 805: `dp` without surge, `mdp` with it, and `stp` for the test. The decree: `service` (pE) and
    `field_test`. The pipe: `pfa`, `pma` and `pea`, NaN if unknown; each comparison is then None.
    """

    table: pd.DataFrame
    surge_is_computed: bool

    @property
    def design(self) -> Rated | None:
        """DP against PFA."""
        return self._nearest("dp", "pfa")

    @property
    def maximum(self) -> Rated | None:
        """MDP against PMA."""
        return self._nearest("mdp", "pma")

    @property
    def service(self) -> Rated | None:
        """The decree's pE against the nominal pressure, taken as the PFA."""
        return self._nearest("service", "pfa")

    @property
    def test(self) -> Rated | None:
        """The test that meets both rules against PEA."""
        return self._nearest("test", "pea")

    @property
    def test_pressure(self) -> float:
        """The highest of either rule along the pipeline."""
        return float(self.table["test"].max())

    def _nearest(self, pressure: str, rating: str) -> Rated | None:
        pressures, ratings = self.table[pressure].to_numpy(), self.table[rating].to_numpy()
        if np.isnan(ratings).any():
            return None
        at = (pressures - ratings).argmax()
        return Rated(str(self.table.index[at]), float(pressures[at]), float(ratings[at]))

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"classes": self.table}


def pressure_classes(
    design: pd.Series,
    with_surge: ArrayLike | None = None,
    *,
    pfa: ArrayLike = np.nan,
    pma: ArrayLike = np.nan,
    pea: ArrayLike = np.nan,
    allowance: float = EN_805_SURGE,
) -> PressureClasses:
    """The pressures that the two rules ask for. `table["test"]` is the higher of their test pressures.

    Parameters
    ----------
    design : by reach, the highest pressure at rest or in steady flow [Pa]
    with_surge : the highest in the transients; None if they are not computed, and each rule's allowance holds
    pfa, pma, pea : one value, or one for each reach. An unknown PMA is taken as the PFA, and an unknown
        PEA as the lower of 1.5 PFA and 1.2 PFA + 5 bar: the least that the catalogue's materials allow.
    allowance : for a surge that is not computed [Pa]; each rule takes its own if that is more

    Examples
    --------
    >>> classes = pressure_classes(pd.Series({"A – B": 6e5, "B – C": 9e5}), [8e5, 12e5], pfa=16e5)
    >>> classes.test
    Rated(reach='B – C', pressure=1800000.0, rating=2400000.0)
    """
    if design.empty:
        raise InputError("design: expected the pressure of at least one reach")
    require_finite(design=design)
    dp = np.maximum(design.to_numpy(dtype=float), 0)  # a reach under suction is still tested
    if with_surge is None:
        mdp, service = dp + max(allowance, EN_805_SURGE), dp + max(allowance, DECREE_SURGE)
    else:
        require_finite(with_surge=with_surge)
        mdp = service = np.maximum(dp, np.asarray(with_surge))
    stp = system_test_pressure(mdp, surge_is_computed=with_surge is not None)
    field_test = field_test_pressure(service)

    rating = _allowed("pfa", pfa, np.full(dp.shape, np.nan))
    columns = {
        "dp": dp,
        "mdp": mdp,
        "stp": stp,
        "service": service,
        "field_test": field_test,
        "test": np.maximum(stp, field_test),
        "pfa": rating,
        "pma": _allowed("pma", pma, rating),
        "pea": _allowed("pea", pea, np.minimum(1.5 * rating, 1.2 * rating + 5e5)),
    }
    return PressureClasses(pd.DataFrame(columns, design.index), with_surge is not None)


def _allowed(name: str, given: ArrayLike, default: np.ndarray) -> np.ndarray:
    values = np.asarray(given, dtype=float)
    require_positive(**{name: values[~np.isnan(values)]})
    return np.where(np.isnan(values), default, values)
