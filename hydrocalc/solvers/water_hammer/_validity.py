"""Where a finished run no longer describes real works: unseen cavities, extended curves, dry offtakes."""

from dataclasses import replace

import numpy as np

from hydrocalc.doubts import collected, warn
from hydrocalc.errors import SolverError
from hydrocalc.network import Junction, Link, Network, Node, Reservoir, Tank, Valve
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.solvers.water_hammer._arrays import VAPOUR
from hydrocalc.solvers.water_hammer._manoeuvres import Manoeuvres
from hydrocalc.solvers.water_hammer._result import WaterHammer
from hydrocalc.solvers.water_hammer._valves import steady_k

_NEARLY_SHUT = 1e10  # a loss coefficient; unlike a shut valve, it leaves the far side a head
_NO_SUPPLY = 1000.0  # m: a fall of head that no offtake survives, wherever it lies
_MOST_NAMED = 5


def unseen_cavities(run: WaterHammer) -> list[str]:
    """The nodes with no elevation beside which the water would boil, were they as high as their steady head."""
    network, steady = run.state.network, run.state.head
    if all(network.nodes[name].elevation is not None for name in steady):
        return []
    lowest = dict(zip(steady, run.nodes["lowest"].to_numpy(), strict=True))
    found = {}
    for name in run.pipes.index:
        pipe = network.links[name]
        ends = [network.nodes[pipe.start], network.nodes[pipe.end]]
        if unknown := [node.name for node in ends if node.elevation is None]:
            tops = [steady[end.name] if end.elevation is None else end.elevation for end in ends]
            heads = np.array([lowest[pipe.start], *run._inner[name][:, 1], lowest[pipe.end]])
            if (heads < np.linspace(tops[0], tops[1], heads.size) + VAPOUR).any():
                found.update(dict.fromkeys(unknown))
    return list(found)


def warn_of_unseen_cavities(run: WaterHammer) -> None:
    if not (nodes := unseen_cavities(run)):
        return
    warn(
        "water_hammer.elevation",
        "water hammer: no elevation at {nodes}, so the column cannot part in the pipes that end there; the "
        "head falls enough that it might, and then both extremes are wrong: give the elevations",
        "Manca la quota della tubazione in {nodes}: nei tratti adiacenti il calcolo del colpo d'ariete non "
        "può cogliere il distacco della colonna, che l'abbassamento del carico non permette di escludere. Se "
        "avviene, i carichi minimi e massimi calcolati non sono attendibili.",
        nodes=nodes if len(nodes) <= _MOST_NAMED else [*nodes[:_MOST_NAMED], "…"],
    )


def warn_of_extended_curves(run: WaterHammer) -> None:
    """The pumps are named by the node that they feed, as one link may stand for several."""

    def outlets(pumps: list[str]) -> list[str]:
        return list(dict.fromkeys(run.state.network.links[name].end for name in pumps))

    if beyond := [name for name, events in run.pumps.items() if events.beyond_curve_at is not None]:
        warn(
            "water_hammer.pump_beyond_curve",
            "water hammer: the pumping at {nodes} went beyond the last point of the maker's curves; the head "
            "was extended by the parabola through that point and the shut-off head, and the power along its last "
            "slope, never falling",
            "Nel transitorio il pompaggio in {nodes} supera l'ultimo punto delle curve del costruttore. La "
            "prevalenza è prolungata con la parabola che passa per quel punto e per la prevalenza a portata "
            "nulla; la potenza con la sua ultima pendenza, o costante se è in calo.",
            nodes=outlets(beyond),
        )
    if below := [name for name, events in run.pumps.items() if events.below_curve_at is not None]:
        warn(
            "water_hammer.pump_below_curve",
            "water hammer: the pumping at {nodes} went below the least flow for which the maker gives both "
            "head and power; what is missing was extended to zero flow by a straight line",
            "Nel transitorio il pompaggio in {nodes} scende sotto la minima portata per cui sono note sia la "
            "prevalenza sia la potenza: la curva mancante è prolungata in linea retta fino alla portata nulla.",
            nodes=outlets(below),
        )


def refuse_dry_offtakes(manoeuvres: Manoeuvres, run: WaterHammer) -> None:
    """Refuse an offtake that the valves, at their most shut or as they are left, cannot supply.

    It would go on drawing its flow from a growing cavity.
    """
    nodes, end = run.state.network.nodes, float(run.time[-1])
    junctions = [node for name in run.state.head if isinstance(node := nodes[name], Junction)]
    throttled = [*manoeuvres.openings.values(), *manoeuvres.flows.values()]
    times = {min(schedule.times[np.abs(schedule.values).argmin()], end) for schedule in throttled}
    for time in sorted({*times, end}):
        offtakes = [node for node in junctions if _demand(manoeuvres, node, time) > 0]
        if not offtakes:
            continue
        with collected():
            head = solve_steady(_as_it_stands(manoeuvres, time)).head
        for node in offtakes:
            least = (
                run.state.head[node.name] - _NO_SUPPLY if node.elevation is None else node.elevation + VAPOUR
            )
            if head[node.name] < least:
                raise SolverError(
                    f"offtake {node.name!r}: at {time:.4g} s too little water reaches it for its "
                    f"{_demand(manoeuvres, node, time):.4g} m³/s; expected its flow to fall too, in `demands`, "
                    "or a valve to a reservoir in its place"
                )


def warn_of_parted_offtakes(manoeuvres: Manoeuvres, run: WaterHammer) -> None:
    cavities = zip(run.state.head, run.nodes["cavity"].to_numpy(), strict=True)
    parted = [run.state.network.nodes[name] for name, volume in cavities if volume > 0]
    junctions = [node for node in parted if isinstance(node, Junction)]
    if dry := [node.name for node in junctions if _demand(manoeuvres, node, run.time[-1]) > 0]:
        warn(
            "water_hammer.offtake",
            "water hammer: the column parts at {nodes}, where the offtake is taken to keep its flow",
            "La colonna si separa in {nodes}, dove il calcolo mantiene la portata derivata anche in assenza di "
            "pressione: i carichi successivi al distacco sono indicativi.",
            nodes=dry,
        )


def _demand(manoeuvres: Manoeuvres, node: Junction, time: float) -> float:
    return float(manoeuvres.demands[node.name](time)) if node.name in manoeuvres.demands else node.demand


def _as_it_stands(manoeuvres: Manoeuvres, time: float) -> Network:
    """The network with the manoeuvres frozen at `time`, and its tanks as sources."""
    state = manoeuvres.system.state
    demands = dict.fromkeys(state.head, 0.0)
    changed: list[Node | Link] = []
    for name, valve in manoeuvres.system.valves.items():
        k, is_open = steady_k(state, valve), valve.is_open
        if name in manoeuvres.openings:
            k, is_open = k / max(float(manoeuvres.capacity(name, time)) ** 2, k / _NEARLY_SHUT), True
        elif name in manoeuvres.flows:
            k, is_open = _NEARLY_SHUT, True
            demands[valve.start] += float(manoeuvres.flows[name](time))
            demands[valve.end] -= float(manoeuvres.flows[name](time))
        one_way = isinstance(valve, Valve) and valve.check_valve
        changed.append(
            Valve(name, valve.start, valve.end, valve.diameter, k, is_open=is_open, check_valve=one_way)
        )
    for name, pump in manoeuvres.system.pumps.items():
        speed = 0.0 if manoeuvres.trips.get(name, np.inf) <= time else float(manoeuvres.speed(name)(time))
        if speed:
            changed.append(replace(pump.at_speed(speed), is_open=True))
        else:
            changed.append(Valve(name, pump.start, pump.end, 1.0, 1.0, check_valve=True))
    for name, head in state.head.items():
        node = state.network.nodes[name]
        if isinstance(node, Tank):
            changed.append(Reservoir(name, head))
        elif isinstance(node, Junction) and node.one_way_tank:
            changed.append(Reservoir(name, node.one_way_tank.level))
        elif isinstance(node, Junction):
            changed.append(replace(node, demand=demands[name] + _demand(manoeuvres, node, time)))
    return state.network.with_elements(*changed)
