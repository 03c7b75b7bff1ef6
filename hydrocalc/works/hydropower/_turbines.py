"""The kinds of turbine: where each is used, and its efficiency at part load."""

from dataclasses import dataclass
from os import PathLike

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import Quantity
from hydrocalc.io.tables import Field
from hydrocalc.io.tables._reader import load_table


@dataclass(frozen=True)
class EfficiencyCurve:
    """Efficiency against load, the flow over the design flow. Below the first load the machine stands still."""

    loads: tuple[float, ...]
    efficiencies: tuple[float, ...]

    @classmethod
    def constant(cls, efficiency: float, least_load: float = 0.0) -> "EfficiencyCurve":
        return cls((least_load, 1.0), (efficiency, efficiency))

    def times(self, efficiency: float) -> "EfficiencyCurve":
        """With a further stage in series, such as the generator."""
        return EfficiencyCurve(self.loads, tuple(efficiency * each for each in self.efficiencies))

    def __call__(self, load: Quantity) -> Quantity:
        return np.interp(load, self.loads, self.efficiencies)


@dataclass(frozen=True)
class Turbine:
    """A kind of turbine. At each of the net `heads` [m], one unit is built for a range of flows [m³/s]."""

    name: str
    heads: tuple[float, ...]
    least_flows: tuple[float, ...]
    largest_flows: tuple[float, ...]
    curve: EfficiencyCurve

    def suits(self, net_head: float, flow: float) -> bool:
        """Whether the point is in its field of use, whose edges are straight on logarithmic axes."""
        if not self.heads[0] <= net_head <= self.heads[-1]:
            return False
        least, largest = (
            np.exp(np.interp(np.log(net_head), np.log(self.heads), np.log(flows)))
            for flows in (self.least_flows, self.largest_flows)
        )
        return bool(least <= flow <= largest)


# Indicative, for a first design: see docs/methods/hydropower.md.
_LOADS = (0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)


def _from_full_load_down(*efficiencies: float) -> EfficiencyCurve:
    return EfficiencyCurve(_LOADS[-len(efficiencies) :], efficiencies[::-1])


TURBINES = {
    "pelton": Turbine(
        "Pelton",
        heads=(50, 400, 1500),
        least_flows=(0.003, 0.003, 0.1),
        largest_flows=(1, 25, 50),
        curve=_from_full_load_down(0.88, 0.89, 0.89, 0.89, 0.89, 0.89, 0.89, 0.87, 0.79, 0.68, 0.47),
    ),
    "turgo": Turbine(
        "Turgo",
        heads=(30, 100, 250),
        least_flows=(0.01, 0.01, 0.02),
        largest_flows=(1, 6, 3),
        curve=_from_full_load_down(0.85, 0.86, 0.86, 0.86, 0.86, 0.86, 0.86, 0.84, 0.76),
    ),
    "francis": Turbine(
        "Francis",
        heads=(15, 100, 300, 700),
        least_flows=(0.3, 0.3, 1, 10),
        largest_flows=(50, 800, 400, 80),
        curve=_from_full_load_down(0.88, 0.91, 0.92, 0.92, 0.90, 0.84, 0.73),
    ),
    "kaplan": Turbine(
        "Kaplan",
        heads=(1.5, 20, 70),
        least_flows=(0.5, 0.8, 20),
        largest_flows=(60, 800, 250),
        curve=_from_full_load_down(0.91, 0.91, 0.91, 0.91, 0.91, 0.91, 0.88, 0.76, 0.41),
    ),
    "crossflow": Turbine(
        "Banki",
        heads=(3, 20, 200),
        least_flows=(0.05, 0.02, 0.04),
        largest_flows=(5, 10, 0.8),
        curve=_from_full_load_down(0.79, 0.78, 0.76, 0.75, 0.73, 0.71, 0.70, 0.68, 0.61, 0.52),
    ),
}

_LEAST_BEST_EFFICIENCY = 0.1  # below this a unit is wrong
_FIELDS = (
    Field(
        "load", aliases=("carico", "Q/Qp", "Q/Qmax", "Q/Qn", "portata relativa", "portata", "flow"), minimum=0
    ),
    Field("efficiency", aliases=("rendimento", "η", "eta"), positive=True),
)


def read_efficiency_curve(path: str | PathLike[str]) -> EfficiencyCurve:
    """Read a turbine's efficiency against its load. Each column is in fractions, or in % if its header says so."""
    table = load_table(path, _FIELDS)
    points = table.values.sort_values("load")
    loads, efficiencies = points["load"], points["efficiency"]
    remedy = "for percentages, put (%) in the header"
    table.refuse(efficiencies > 1, f"expected an efficiency of at most 1; {remedy}")
    table.refuse(loads > 1.5, f"expected the flow over the design flow; {remedy}")
    table.refuse(loads.duplicated(), "this load is given twice")
    if len(points) < 2 or not loads.iloc[0] < 1 <= loads.iloc[-1]:
        raise InputError(
            f"{table.name}: expected points from a part load up to the design flow, which is 1 or 100 %"
        )
    if efficiencies.max() < _LEAST_BEST_EFFICIENCY:
        raise InputError(
            f"{table.name}: the best efficiency would be {100 * efficiencies.max():.3g} %; "
            "for fractions, take (%) out of the header"
        )
    return EfficiencyCurve(tuple(loads), tuple(efficiencies))
