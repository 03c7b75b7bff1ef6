"""The rigid-column solver against the closed forms of a simple surge tank."""

import math

import numpy as np

from hydrocalc._language import tr
from hydrocalc.formulas import surge_tanks
from hydrocalc.network import Junction, Network, Node, Pipe, Reservoir, Schedule, Tank
from hydrocalc.solvers.mass_oscillation import MassOscillation, simulate_mass_oscillation
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.verification import Evidence

__all__ = ["evidence", "simple_tank", "sudden_stop"]

_LEVEL, _LENGTH, _DIAMETER, _TANK_AREA, _FLOW, _FRICTION = 100.0, 5000.0, 2.5, 50.0, 10.0, 0.015
_TUNNEL_AREA = math.pi * _DIAMETER**2 / 4


def simple_tank(friction_factor: float = _FRICTION) -> Network:
    """A reservoir "lake" feeds a tank "shaft" through a tunnel in two unequal pipes."""
    nodes: list[Node] = [
        Reservoir("lake", _LEVEL),
        Junction("adit"),
        Tank("shaft", ((50.0, _TANK_AREA),), demand=_FLOW),
    ]
    pipes = [
        Pipe(name, start, end, share * _LENGTH, _DIAMETER, friction_factor, friction="fixed")
        for name, start, end, share in (("upper", "lake", "adit", 0.3), ("lower", "adit", "shaft", 0.7))
    ]
    return Network(nodes, pipes)


def sudden_stop(network: Network, duration: float = 1500.0) -> MassOscillation:
    """The offtake at "shaft" stops at once."""
    stop = Schedule.ramp(_FLOW, 0, 1e-3)
    return simulate_mass_oscillation(solve_steady(network), duration, demands={"shaft": stop})


def _period(run: MassOscillation) -> float:
    rise = run.level["shaft"] - _LEVEL
    after = np.flatnonzero((rise[:-1] > 0) & (rise[1:] <= 0)) + 1
    crossings = [np.interp(0, rise[[i, i - 1]], run.time[[i, i - 1]]) for i in after]
    return float(np.diff(crossings).mean())


def _growth(tank_area: float) -> float:
    """Real part [1/s] of the linearised oscillation at constant power, from its own matrix."""
    resistance, head = 0.05, 95.0
    inertia = _LENGTH / (9.81 * _TUNNEL_AREA)
    matrix = [[-2 * resistance * _FLOW / inertia, -1 / inertia], [1 / tank_area, _FLOW / (head * tank_area)]]
    return float(np.linalg.eigvals(matrix).real.max())


def evidence() -> list[Evidence]:
    from scipy.optimize import brentq

    smooth, rough = sudden_stop(simple_tank(0.0)), sudden_stop(simple_tank())
    start = solve_steady(simple_tank())
    still = simulate_mass_oscillation(start, 1500)
    amplitude = surge_tanks.frictionless_amplitude(_FLOW, _LENGTH, _TUNNEL_AREA, _TANK_AREA)
    period = surge_tanks.oscillation_period(_LENGTH, _TUNNEL_AREA, _TANK_AREA)
    loss = _FRICTION * _LENGTH / _DIAMETER * (_FLOW / _TUNNEL_AREA) ** 2 / (2 * 9.81)
    upsurge = surge_tanks.first_upsurge(amplitude, loss)
    rise = {name: run.level["shaft"].max() - _LEVEL for name, run in (("smooth", smooth), ("rough", rough))}
    drift = np.abs(still.level["shaft"] - start.head["shaft"]).max()
    thoma = surge_tanks.thoma_area(_LENGTH, _TUNNEL_AREA, 0.05, 95.0)
    closed = tr("Soluzione in forma chiusa")
    rows: list[tuple[str, str, str, float, float, float, str]] = [
        ("amplitude", tr("Ampiezza senza attrito"), closed, amplitude, rise["smooth"], 1e-3 * amplitude, "m"),
        ("period", tr("Periodo senza attrito"), closed, period, _period(smooth), 1e-3 * period, "s"),
        ("upsurge", tr("Primo sovralzo con attrito"), closed, upsurge, rise["rough"], 1e-3 * upsurge, "m"),
        ("volume", tr("Errore di volume"), tr("Continuità"),
         0, 100 * rough.balance.relative_error, 0.01, "%"),
        ("still", tr("Deriva del livello senza manovre"), tr("Moto permanente"), 0, drift, 1e-6, "m"),
        ("thoma", tr("Area di Thoma"), tr("Autovalori del moto linearizzato"),
         brentq(_growth, 5, 50), thoma, 1e-6, "m²"),
    ]  # fmt: skip
    return [Evidence(f"mass_oscillation.{row[0]}", *row[1:]) for row in rows]
