"""Weirs and local losses fitted to published heads, and how well the fitted model gives the other heads."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from hydrocalc.errors import InputError, SolverError, unknown_name
from hydrocalc.formulas.weirs import weir_flow, weir_head
from hydrocalc.io.case import Case
from hydrocalc.io.tables import Field
from hydrocalc.network import Weir
from hydrocalc.solvers.calibration import fit_local_losses
from hydrocalc.works.aqueduct._aqueduct import Aqueduct

Heads = Mapping[str, Mapping[str, float]]  # by scenario, then by node

_ROUNDING = {"crest": 0.05, "length": 0.5}  # m: to which a fitted dimension is adopted
_K_ROUNDING = 0.001


def read_published_heads(case: Case, name: str, section: str) -> dict[str, dict[str, float]]:
    """The heads in a table of published values, keyed `SCENARIO.NODE.head`, whose place starts with `section`."""
    table = case.table(name, [Field("key", kind=str), Field("value"), Field("where", kind=str)])
    heads: dict[str, dict[str, float]] = {}
    for key, value, where in table.itertuples(index=False):
        if where.startswith(section) and key.endswith(".head"):
            scenario, _, node = key.removesuffix(".head").rpartition(".")
            heads.setdefault(scenario, {}).setdefault(node, value)
    if not heads:
        raise InputError(f"{name} table: expected heads published in {section}")
    return heads


@dataclass(frozen=True)
class WeirFit:
    """The crest or the length [m] `implied` by the `level` over a free weir, beside the one `adopted`."""

    node: str
    flow: float
    level: float
    unknown: str
    implied: float
    adopted: float

    @property
    def found_again(self) -> bool:
        """Whether the adopted value is the implied one, rounded."""
        return abs(self.implied - self.adopted) <= _ROUNDING[self.unknown] / 2


def fit_weir(
    aqueduct: Aqueduct, heads: Heads, scenario: str, name: str, unknown: Literal["crest", "length"]
) -> WeirFit:
    """One dimension of a weir that spills freely in a scenario, from the published level upstream of it."""
    state = aqueduct.solve(scenario).state
    weir = state.network.links.get(name)
    if not isinstance(weir, Weir):
        weirs = [link.name for link in state.network.links.values() if isinstance(link, Weir)]
        raise unknown_name("weir", name, weirs, f"scenario {scenario!r}")
    if weir.start not in heads.get(scenario, {}):
        raise InputError(f"scenario {scenario!r}: expected a published head at {weir.start!r}")
    flow, level = state.flow[name], heads[scenario][weir.start]
    if unknown == "crest":
        implied = level - weir_head(flow, weir.length, weir.coefficient)
    elif level > weir.crest:
        implied = flow / weir_flow(level - weir.crest, 1, weir.coefficient)
    else:
        implied = math.nan
    return WeirFit(weir.start, flow, level, unknown, float(implied), getattr(weir, unknown))


@dataclass(frozen=True, eq=False)
class LossFits:
    """`k` has the columns set, link and k, as fitted_losses.csv has. `found_again`: they are the stored ones.

    `stretches` has a row for each chain between two published heads: line, start, end, k_given, and the
    sum of its fitted coefficients under the name of each set.
    """

    k: pd.DataFrame
    stretches: pd.DataFrame
    found_again: bool


def fit_losses(aqueduct: Aqueduct, heads: Heads, scenarios: Mapping[str, str]) -> LossFits:
    """Fit each set of local losses on the heads of one scenario. `scenarios` names that scenario by set."""
    system, found_again = aqueduct.system, True
    line_of = {link: line for line in system.lines for link in system.groups[line]}
    coefficients, stretches = [], dict[tuple, dict]()
    for name, scenario in scenarios.items():
        if scenario not in heads:
            raise unknown_name("scenario", scenario, heads, "published heads")
        try:
            fit = fit_local_losses(system.network(scenario, fitted_losses=False), heads[scenario])
        except SolverError:  # the data no longer describe the published works
            found_again = False
            continue
        stored = aqueduct.solve(scenario).state.network.link_table()["k"]
        found_again &= all(abs(k - stored[link]) < _K_ROUNDING for link, k in fit.k.items())
        coefficients += [(name, link, k) for link, k in fit.k.items()]
        for row in fit.stretches.itertuples():
            # A chain that starts in an interconnection is named after the line that it crosses to.
            line = line_of.get(row.first_link) or _other_line(aqueduct, scenario, row.start)
            first = {"line": line, "start": row.start, "end": row.end, "k_given": row.k_given}
            stretches.setdefault((line, row.start, row.end), first)[name] = row.k_fitted
    return LossFits(
        pd.DataFrame(coefficients, columns=["set", "link", "k"]),
        pd.DataFrame(stretches.values(), columns=["line", "start", "end", "k_given", *scenarios]),
        found_again,
    )


def _other_line(aqueduct: Aqueduct, scenario: str, node: str) -> str:
    return next((line for line in aqueduct.system.lines if node not in aqueduct.route(line, scenario)), "")


def head_errors(aqueduct: Aqueduct, heads: Heads, fitted: Collection[str]) -> pd.DataFrame:
    """A row for each published head: scenario, node, error [m, absolute] and whether a fit used it.

    `fitted` names what the fits used: whole scenarios, or single heads as `SCENARIO.NODE`.
    """
    rows = []
    for scenario, published in heads.items():
        computed = aqueduct.solve(scenario).state.head
        for node, head in published.items():
            if node not in computed:
                raise unknown_name("node in service", node, computed, f"published heads of {scenario!r}")
            used = scenario in fitted or f"{scenario}.{node}" in fitted
            rows.append((scenario, node, abs(computed[node] - head), used))
    return pd.DataFrame(rows, columns=["scenario", "node", "error", "fitted"])
