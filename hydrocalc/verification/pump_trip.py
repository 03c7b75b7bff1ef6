"""Pump trip and its protections against closed forms, separate programs and rthym-moc."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from hydrocalc._language import noted, tr
from hydrocalc.doubts import collected
from hydrocalc.network import (
    AirVessel,
    Junction,
    Network,
    Node,
    OneWayTank,
    Pipe,
    Pump,
    ReliefValve,
    Reservoir,
    Schedule,
)
from hydrocalc.solvers.mass_oscillation import simulate_mass_oscillation
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer
from hydrocalc.verification import Evidence, installed
from hydrocalc.verification._rthym import PeerTrip

__all__ = ["evidence", "reference_pump", "trip", "vessel_start"]

_FLOW, _POWER, _RPM = 0.15, 183.9e3, 1480.0
_MAIN = Pipe("main", "station", "tank", 2000, 0.4, 0.02, friction="fixed", wave_speed=1000)
_STOP = {"station": Schedule.ramp(-_FLOW, 0, 0.001)}
_TWO_PROGRAMS = noted("Due programmi di calcolo distinti")
_ONE_PROGRAM = noted("Un programma di calcolo distinto")
_CLOSED_FORM = noted("Soluzione analitica")


def reference_pump(inertia: float, name: str = "pump") -> Pump:
    """H = 100 (1.25 α² − 0.25 v²) with the torque α (α + v) / 2, where v is the flow over 0.15 m³/s."""
    curve = ((0.0, 125.0), (_FLOW, 100.0), (2 * _FLOW, 25.0))
    power = ((0.0, _POWER / 2), (2 * _FLOW, 1.5 * _POWER))
    return Pump(name, "sump", "station", curve, power=power, speed=_RPM, inertia=inertia)


def trip(inertia: float, **protection: Any) -> WaterHammer:
    """That pump trips at the node `station`, on 2 km of main that lift 92.74 m from a sump at 0."""
    nodes: list[Node] = [Reservoir("sump", 0.0), Junction("station", **protection), Reservoir("tank", 92.74)]
    state = solve_steady(Network(nodes, [reference_pump(inertia), _MAIN]))
    return simulate_water_hammer(state, 40, trips={"pump": 0})


def vessel_start(friction: float = 0.02, **throttle: float) -> SteadyState:
    """0.15 m³/s enter that main against 60 m, beside a vessel that holds 2 m³ of air at rest."""
    nodes: list[Node] = [Junction("station", demand=-_FLOW), Reservoir("tank", 60.0)]
    bare = solve_steady(Network(nodes, [replace(_MAIN, roughness=friction)]))
    air = 2 * ((60 + 10.35) / (bare.head["station"] + 10.35)) ** (1 / 1.41)
    vessel = AirVessel(air, 1.41, level=0.0, **throttle)
    return solve_steady(bare.network.with_node("station", air_vessel=vessel))


def evidence() -> list[Evidence]:
    with collected():  # the references know no cavity, and their pump's formula holds at any flow
        return [*_trips(), _run_down(), *_vessels(), *_other_protections(), *_peer()]


def _row(key: str, label: str, source: str, *figures: Any, unit: str = "m") -> Evidence:
    reference, computed, tolerance = map(float, figures)
    return Evidence(f"pump_trip.{key}", label, source, reference, computed, tolerance, unit)


def _extremes(
    key: str, label: str, source: str, head: np.ndarray, lowest: float, highest: float, tolerance: float = 0.2
) -> list[Evidence]:
    low, high = (
        words.format(case=label) for words in (tr("{case}: carico minimo"), tr("{case}: carico massimo"))
    )
    return [
        _row(f"{key}.lowest", low, source, lowest, head.min(), tolerance),
        _row(f"{key}.highest", high, source, highest, head.max(), tolerance),
    ]


def _trips() -> list[Evidence]:
    light, heavy = trip(20).head["station"], trip(60).head["station"]
    return [
        *_extremes("light", tr("Arresto con inerzia di 20 kg·m²"), tr(_TWO_PROGRAMS), light, 17.75, 164.8),
        *_extremes("heavy", tr("Arresto con inerzia di 60 kg·m²"), tr(_TWO_PROGRAMS), heavy, 42.6, 142.0),
    ]


def _run_down() -> Evidence:
    """Behind its shut check valve the rotor feels a torque in α², so that 1/α grows in proportion to time."""
    run = trip(20)
    growth = _POWER / 2 / (20 * (_RPM * math.pi / 30) ** 2)
    exact = _RPM / (1 / np.interp(10, run.time, run.speed["pump"]) + 20 * growth)
    computed = _RPM * np.interp(30, run.time, run.speed["pump"])
    label = tr("Rallentamento a valvola di ritegno chiusa: velocità dopo 20 s")
    return _row("run_down", label, tr(_CLOSED_FORM), exact, computed, 0.1, unit="giri/min")


def _vessels() -> list[Evidence]:
    free = simulate_water_hammer(vessel_start(), 80, demands=_STOP)
    start = vessel_start(outflow_resistance=2 / _FLOW**2, inflow_resistance=50 / _FLOW**2)
    throttled = simulate_water_hammer(start, 80, demands=_STOP).head["station"]
    rigid = simulate_mass_oscillation(vessel_start(friction=0), 60, demands=_STOP).head["station"]
    air = free.protections["station"].most_air
    return [
        *_extremes("vessel", tr("Cassa d'aria"), tr(_TWO_PROGRAMS), free.head["station"], 32.1, 98.7),
        _row("vessel.air", tr("Cassa d'aria: volume massimo dell'aria"), tr(_TWO_PROGRAMS),
             2.861, air, 0.005, unit="m³"),
        *_extremes("throttled", tr("Cassa d'aria con strozzatura"), tr(_ONE_PROGRAM), throttled, 32.8, 74.8),
        *_extremes("rigid", tr("Cassa d'aria, colonna rigida senza attrito"), tr(_CLOSED_FORM),
                   rigid, 29.095, 121.636, 0.05),
    ]  # fmt: skip


def _other_protections() -> list[Evidence]:
    relieved, fed = trip(5, relief_valve=ReliefValve(120, 0.05)), trip(5, one_way_tank=OneWayTank(40))
    released, supplied = relieved.protections["station"].released, fed.protections["station"].supplied
    return [
        _row("relief.highest", tr("Valvola di sicurezza: carico massimo"), tr(_ONE_PROGRAM),
             122.0, relieved.head["station"].max(), 0.2),
        _row("relief.released", tr("Valvola di sicurezza: volume scaricato"), tr(_ONE_PROGRAM),
             0.110, released, 0.003, unit="m³"),
        _row("one_way.highest", tr("Serbatoio unidirezionale: carico massimo"), tr(_ONE_PROGRAM),
             145, fed.head["station"].max(), 1),
        _row("one_way.supplied", tr("Serbatoio unidirezionale: volume fornito"), tr(_ONE_PROGRAM),
             0.284, supplied, 0.003, unit="m³"),
    ]  # fmt: skip


def _peer() -> list[Evidence]:
    """rthym-moc scales a slowing pump's head but not its flow, so without a vessel only speeds compare."""
    if not installed("rthym_moc"):
        return [Evidence.not_run("pump_trip.rthym", tr("Arresto della pompa con cassa d'aria"), "rthym-moc")]
    case = PeerTrip(reaches=280, duration=60)
    ours, (peer_head, peer_speed) = case.ours(), case.peer()
    speeds = (_RPM * np.interp(5, ours.time[: len(each)], each) for each in (peer_speed, ours.speed["pump"]))
    label = tr("Arresto della pompa con cassa d'aria")
    return [
        *_extremes("rthym", label, "rthym-moc", ours.head["vessel"], peer_head.min(), peer_head.max(), 0.5),
        _row("rthym.speed", tr("Arresto della pompa con cassa d'aria: velocità dopo 5 s"), "rthym-moc",
             *speeds, 2, unit="giri/min"),
    ]  # fmt: skip
