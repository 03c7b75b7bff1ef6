"""One scenario of the Marcio aqueduct: built from its loaded data and solved."""

from functools import partial
from pathlib import Path

from benchmarks.harness import Comparison, best_time
from hydrocalc.io.case import Case
from hydrocalc.io.networks import load_system
from hydrocalc.solvers.steady import solve_steady

BUDGET_MS = 10


def run() -> list[Comparison]:
    system = load_system(Case(Path(__file__).parents[1] / "data" / "marcio"), "reconciled")

    def solve(scenario: str) -> None:
        solve_steady(system.network(scenario))

    slowest = 1000 * max(best_time(partial(solve, scenario)) for scenario in system.scenarios)
    name = f"Marcio steady state, slowest of {len(system.scenarios)} scenarios"
    return [Comparison(name, slowest, "budget", BUDGET_MS, at_most=1, unit="ms")]
