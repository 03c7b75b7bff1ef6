"""Water hammer against closed forms, a commercial program, a laboratory rig and the rigid column."""

import math

import numpy as np

from hydrocalc._language import noted, tr
from hydrocalc.doubts import collected
from hydrocalc.formulas import hammer
from hydrocalc.formulas.constants import AIR_DENSITY, GRAVITY, WATER_DENSITY
from hydrocalc.network import AirValve, Junction, Network, Node, Pipe, Reservoir, Schedule, Tank, Valve
from hydrocalc.solvers.mass_oscillation import simulate_mass_oscillation
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer import WaterHammer, simulate_water_hammer
from hydrocalc.verification import Evidence

__all__ = ["bergant_simpson", "evidence", "frictionless_stop", "tnet0"]

_LENGTH, _DIAMETER, _SPEED, _FLOW = 12_933.0, 1.8, 1122.22, 6.7
_VELOCITY = _FLOW / (math.pi * _DIAMETER**2 / 4)
_JOUKOWSKY = _SPEED * _VELOCITY / GRAVITY
_CLOSED_FORM = noted("Soluzione analitica")


def frictionless_stop(closure_time: float) -> WaterHammer:
    """6.7 m³/s stopped linearly at the node `valve`, at the end of a 13 km main from a level of 0."""
    main = Pipe("main", "tank", "valve", _LENGTH, _DIAMETER, 0.0, friction="fixed", wave_speed=_SPEED)
    state = solve_steady(Network([Reservoir("tank", 0.0), Junction("valve", demand=_FLOW)], [main]))
    return simulate_water_hammer(state, 300, demands={"valve": Schedule.ramp(_FLOW, 0, closure_time)})


def tnet0() -> WaterHammer:
    """The two pipes in series of TSNet's case Tnet0, with its nodes `junction` and `valve`."""
    nodes: list[Node] = [
        Reservoir("tank", 750.0, elevation=0.0),
        Junction("junction", 0.0),
        Junction("valve", 0.0, demand=0.05),
    ]
    pipes = [
        Pipe("first", "tank", "junction", 1200, 0.6, 0.018, friction="fixed"),
        Pipe("second", "junction", "valve", 2400, 1.2, 0.021, friction="fixed"),
    ]
    closure = {"valve": Schedule.ramp(0.05, 0, 2)}
    return simulate_water_hammer(solve_steady(Network(nodes, pipes)), 60, demands=closure, wave_speed=1200)


def bergant_simpson() -> WaterHammer:
    """Column separation at 0.30 m/s in Bergant and Simpson's rig. The node `valve` is 2.03 m up."""
    flow = 0.30 * math.pi * 0.0221**2 / 4
    nodes: list[Node] = [Reservoir("tank", 22.0, elevation=0.0), Junction("valve", 2.03, demand=flow)]
    pipe = Pipe("copper", "tank", "valve", 37.23, 0.0221, 1.5e-6, wave_speed=1319)
    closure = {"valve": Schedule.ramp(flow, 0, 0.009)}
    return simulate_water_hammer(solve_steady(Network(nodes, [pipe])), 0.6, demands=closure)


def evidence() -> list[Evidence]:
    with collected():  # these cases have no elevations on purpose: their references know no cavity
        closed_forms = [*_closed_forms(), _allievi(), *_air_valve(), _unsteady_friction()]
        return [*_formulas(), *closed_forms, *_hammer(), *_rig(), *_surge_tank()]


def _row(key: str, label: str, source: str, *figures: float, unit: str = "m") -> Evidence:
    reference, computed, tolerance = map(float, figures)
    return Evidence(f"water_hammer.{key}", label, source, reference, computed, tolerance, unit)


def _formulas() -> list[Evidence]:
    printed, decree = (
        tr("ACEA ATO2, relazione idraulica A250PDS R005, §6.2.7"),
        tr("D.M. 12/12/1985, a metà della fascia da 100 a 200 m"),
    )
    celerity, michaud = hammer.celerity(1.8, 0.02, 2.1e11), hammer.michaud_surge(_LENGTH, _VELOCITY, 240)
    rapid = hammer.closure_surge(_LENGTH, _SPEED, _VELOCITY, 5)
    return [
        _row("celerity", tr("Celerità in un tubo di acciaio"), printed, 1042.95, celerity, 0.005, unit="m/s"),
        _row("michaud_formula", tr("Formula di Michaud"), printed, 28.9, michaud, 0.05),
        _row("rapid_formula", tr("Formula per una manovra brusca"), tr("Formula di Joukowsky"),
             _JOUKOWSKY, rapid, 1e-9),
        _row("allowed", tr("Sovrappressione ammessa con 150 m di carico"), decree,
             45, hammer.allowed_surge(150), 1e-9),
    ]  # fmt: skip


def _closed_forms() -> list[Evidence]:
    rapid, slow = frictionless_stop(5), frictionless_stop(240)
    michaud = 2 * _LENGTH * _VELOCITY / (GRAVITY * 240)
    rise, fall = rapid.nodes.loc["valve", ["highest", "lowest"]]
    return [
        _row("joukowsky", tr("Manovra brusca: sovraccarico di Joukowsky"), tr(_CLOSED_FORM),
             _JOUKOWSKY, rise, 1e-3),
        _row("rebound", tr("Manovra brusca: depressione nel contraccolpo"), tr(_CLOSED_FORM),
             -_JOUKOWSKY, fall, 1e-3),
        _row("michaud", tr("Manovra lenta: sovraccarico di Michaud"), tr(_CLOSED_FORM),
             michaud, slow.nodes.highest["valve"], 1e-3),
    ]  # fmt: skip


def _hammer() -> list[Evidence]:
    nodes = tnet0().nodes
    printed = [
        ("valve", "highest", tr("Due tubi in serie: carico massimo alla valvola"), 761.8),
        ("valve", "lowest", tr("Due tubi in serie: carico minimo alla valvola"), 738.3),
        ("junction", "highest", tr("Due tubi in serie: carico massimo al nodo intermedio"), 759.3),
        ("junction", "lowest", tr("Due tubi in serie: carico minimo al nodo intermedio"), 740.6),
    ]
    source = tr("Bentley HAMMER, caso Tnet0 di TSNet")
    return [
        _row(f"tnet0.{node}.{which}", label, source, head, nodes[which][node], 0.1)
        for node, which, label, head in printed
    ]


def _rig() -> list[Evidence]:
    # The measured peak is second-hand and may be gauge or absolute: hence 100 kPa. Ours is absolute.
    run = bergant_simpson()
    first_collapse = run.head["valve"][run.time < 0.24].max()  # the second cavity is open by then
    peak = (WATER_DENSITY * GRAVITY * (first_collapse - 2.03) + 101_325) / 1000
    return [
        _row("bergant_simpson", tr("Separazione di colonna: primo picco di pressione assoluta"),
             tr("Misure di Bergant e Simpson"), 1015, peak, 100, unit="kPa"),
        _row("balance", tr("Separazione di colonna: errore di volume"), tr("Conservazione della massa"),
             0, 100 * run.balance.relative_error, 0.1, unit="%"),
    ]  # fmt: skip


def _allievi() -> Evidence:
    """A valve whose area falls linearly, against Allievi's interlocking equations, phase by phase."""
    head, length, speed, velocity, phases = 100.0, 1000.0, 1000.0, 2.0, 5
    rho, zeta, tau, reference = speed * velocity / (2 * GRAVITY * head), 1.0, 1.0, 0.0
    for following in np.linspace(1, 0, phases + 1)[1:]:
        known = 2 - zeta**2 + 2 * rho * tau * zeta
        zeta, tau = math.sqrt((rho * following) ** 2 + known) - rho * following, following
        reference = head * zeta**2
    nodes: list[Node] = [Reservoir("tank", head), Junction("gate"), Reservoir("outlet", 0.0)]
    links: list[Pipe | Valve] = [
        Pipe("main", "tank", "gate", length, 1.0, 0.0, friction="fixed", wave_speed=speed),
        Valve("valve", "gate", "outlet", 1.0, 2 * GRAVITY * head / velocity**2),
    ]
    closure = {"valve": Schedule.ramp(1, 0, phases * 2 * length / speed)}
    run = simulate_water_hammer(
        solve_steady(Network(nodes, links)), closure["valve"].times[-1], openings=closure
    )
    label = tr("Otturatore lineare: carico a fine chiusura")
    return _row(
        "allievi", label, tr("Equazioni concatenate di Allievi"), reference, run.head["gate"][-1], 1e-3
    )


def _air_valve() -> list[Evidence]:
    """An inflow stops, and the column runs on against 2 m of head, drawing air behind it."""
    flow, length, rise, area = 1.0, 100.0, 2.0, math.pi / 4

    def stop(orifice: float, duration: float) -> WaterHammer:
        top = Junction("top", -1.0, demand=-flow, air_valve=AirValve(orifice, k_in=1.5))
        main = Pipe("main", "top", "lake", length, 1.0, 0.0, friction="fixed", wave_speed=1000)
        state = solve_steady(Network([top, Reservoir("lake", rise)], [main]))
        return simulate_water_hammer(state, duration, demands={"top": Schedule.ramp(-flow, 0, 0.01)})

    # Until the wave is back the water leaves at a known rate, and as much air comes through the orifice.
    air_speed = (flow - rise * GRAVITY * area / 1000) / (math.pi * 0.2**2 / 4)
    vacuum = 1.5 * AIR_DENSITY / WATER_DENSITY * air_speed**2 / (2 * GRAVITY)
    pocket = length * flow**2 / (2 * GRAVITY * area * rise)  # the column's kinetic energy, spent on the rise
    drawn, largest = -stop(0.2, 0.15).head["top"][-1], stop(1.0, 8).nodes.cavity["top"]
    orifice, energy = tr("Efflusso di aria incomprimibile"), tr("Conservazione dell'energia")
    return [
        _row("air_vacuum", tr("Sfiato: depressione all'ingresso dell'aria"), orifice,
             vacuum, drawn, 0.02 * vacuum),
        _row("air_pocket", tr("Sfiato: volume massimo della sacca"), energy,
             pocket, largest, 0.01 * pocket, unit="m³"),
    ]  # fmt: skip


def _unsteady_friction() -> Evidence:
    """With Brunone's term alone, a front that slows the water is unchanged; one that speeds it up is
    slower, and moves less water, by 1 + k. So each period divides the surge by (1 + k)²."""
    flow = 0.25 * math.pi * 0.1**2 / 4
    main = Pipe("main", "tank", "valve", 1000, 0.1, 0.0, friction="fixed", wave_speed=1000)
    network = Network([Reservoir("tank", 0.0), Junction("valve", demand=flow)], [main], viscosity=1e-6)
    closure = {"valve": Schedule.ramp(flow, 0, 0.2)}
    run = simulate_water_hammer(solve_steady(network), 43, demands=closure, unsteady_friction=True)
    k = math.sqrt(7.41 / 25_000 ** math.log10(14.3 / 25_000**0.05)) / 2  # Vardy and Brown, at Re = 25,000
    exact = 1000 * 0.25 / GRAVITY / (1 + k) ** 20
    computed = np.interp(1 + 40 * (1 + k / 2), run.time, run.head["valve"])
    label = tr("Attrito non stazionario: sovraccarico dopo dieci periodi")
    return _row(
        "unsteady_friction", label, tr("Soluzione esatta del modello di Brunone"), exact, computed, 0.01
    )


def _surge_tank() -> list[Evidence]:
    nodes: list[Node] = [Reservoir("lake", 0.0), Tank("shaft", ((-50.0, 40.0),), demand=10.0)]
    tunnel = Pipe("tunnel", "lake", "shaft", 3000, 2.5, 1e-3, wave_speed=1200)
    state, stop = solve_steady(Network(nodes, [tunnel])), {"shaft": Schedule.ramp(10, 0, 60)}
    rigid = simulate_mass_oscillation(state, 400, demands=stop).level["shaft"].max()
    elastic = simulate_water_hammer(state, 400, demands=stop).level["shaft"].max()
    label = tr("Manovra lenta: sovralzo in un pozzo piezometrico")
    still = simulate_water_hammer(state, 60).nodes
    drift = (still.highest - still.lowest).max()
    return [
        _row(
            "rigid_column", label, tr("Modello a colonna rigida di hydrocalc"), rigid, elastic, 0.02 * rigid
        ),
        _row(
            "still", tr("Senza manovre, massima variazione di carico"), tr("Stato permanente"), 0, drift, 1e-6
        ),
    ]
