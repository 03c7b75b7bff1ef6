"""A 1,500 s manoeuvre of a surge tank with chambers and a throttle, steady start included."""

from benchmarks.harness import Comparison, best_time
from hydrocalc.network import Network, Pipe, Reservoir, Schedule, Tank, Throttle
from hydrocalc.network._links import FrictionLaw
from hydrocalc.solvers.mass_oscillation import simulate_mass_oscillation
from hydrocalc.solvers.steady import solve_steady

_BUDGET = 0.1  # s


def _reversal(friction: FrictionLaw) -> object:
    areas = ((570.0, 6.0), (578.0, 400.0), (583.0, 6.0), (641.0, 80.0))
    tank = Tank("shaft", areas, demand=11, overflow=670, throttle=Throttle(2.0))
    tunnel = Pipe("tunnel", "lake", "shaft", 8700, 2.4, 0.003, friction=friction)
    start = solve_steady(Network([Reservoir("lake", 640), tank], [tunnel]))
    return simulate_mass_oscillation(
        start, 1500, demands={"shaft": Schedule((0, 30, 60), (11, 0, -9))}
    ).events


def run() -> list[Comparison]:
    times = {
        "Colebrook": best_time(lambda: _reversal("colebrook")),
        "quadratic losses": best_time(lambda: _reversal("fully_rough")),
    }
    return [
        Comparison(f"Mass oscillation, 1,500 s reversal, {law}", time, "budget", _BUDGET, 1.0)
        for law, time in times.items()
    ]
