"""Draining against Torricelli's emptying time, the geometry of a hump and the conservation of volume."""

import math

from hydrocalc._language import tr
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.network import Junction, Link, Network, Node, Pipe, Reservoir, Schedule, Tank, Weir
from hydrocalc.solvers.draining import Drain, Draining, simulate_draining
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.verification import Evidence

__all__ = ["evidence"]

_OPEN = Schedule((0.0,), (1.0,))
_PIPE_AREA = math.pi / 4


def evidence() -> list[Evidence]:
    """An orifice under a tank, and a main that keeps water behind a hump."""
    return [_torricelli(), *_main_with_hump()]


def _drain(network: Network, drain: Drain, duration: float) -> Draining:
    supply = Schedule.ramp(1, 0, 1)
    return simulate_draining(
        solve_steady(network), [drain], duration, supply=supply, conduit_length=100, time_step=1, warm_up=3600
    )


def _torricelli() -> Evidence:
    nodes: list[Node] = [Tank("tank", ((0.0, 200.0),), elevation=0.0, demand=-1e-6), Reservoir("river", 0.0)]
    drain = Drain("tank", 0.5, 9.0, _OPEN)
    run = _drain(Network(nodes, [Weir("spill", "tank", "river", 9.0, 5.0)]), drain, 7200)
    orifice = drain.coefficient * math.pi * drain.diameter**2 / 4
    exact = 2 * 200 * (math.sqrt(9) - math.sqrt(1)) / (orifice * math.sqrt(2 * GRAVITY))
    label = tr("Vuotatura di una vasca da 9 m a 1 m attraverso una luce di fondo")
    time = run.emptying_time("tank", 1.0) or math.inf
    return Evidence(
        "torricelli", label, tr("Soluzione esatta di Torricelli"), exact, time, 0.005 * exact, "s"
    )


def _main_with_hump() -> list[Evidence]:
    nodes: list[Node] = [
        Tank("intake", ((10.0, 50.0),), elevation=10.0, demand=-0.3),
        Junction("hump", 13.0),
        Tank("tower", ((5.0, 50.0),), elevation=5.0),
        Reservoir("river", 0.0),
    ]
    links: list[Link] = [
        Pipe("rise", "intake", "hump", 600, 1.0, 1e-4),
        Pipe("fall", "hump", "tower", 1000, 1.0, 1e-4),
        Weir("spill", "tower", "river", 18.0, 4.0),
    ]
    network = Network(nodes, links)
    run = _drain(network, Drain("tower", 0.3, 1.0, _OPEN), 6 * 3600)
    state = solve_steady(network)
    drift = (simulate_draining(state, [], 1800).head["intake"] - state.head["intake"]).abs().max()
    # Level with the hump: 400 m of the rise are full, and the last 200 m are half full on average.
    exact = 50 * 3 + 500 * _PIPE_AREA
    source = tr("Volume di un cilindro e di un cuneo")
    computed, simulated = run.pools["volume"].sum(), run.volume["stored"].iloc[-1]
    balance = 100 * run.balance_error
    return [
        Evidence(
            "pool",
            tr("Volume trattenuto da un vertice, per via geometrica"),
            source,
            exact,
            computed,
            0.01,
            "m³",
        ),
        Evidence(
            "left",
            tr("Lo stesso volume al termine della simulazione"),
            source,
            exact,
            simulated,
            0.02 * exact,
            "m³",
        ),
        Evidence(
            "balance",
            tr("Errore di bilancio della vuotatura"),
            tr("Conservazione del volume"),
            0,
            balance,
            2,
            "%",
        ),
        Evidence(
            "still",
            tr("Senza manovre, massimo scarto del livello di monte"),
            tr("Stato permanente"),
            0,
            drift,
            0.01,
            "m",
        ),
    ]
