"""The steady solver and the weir laws against closed forms, and against EPANET."""

import math
from pathlib import Path
from tempfile import TemporaryDirectory

from hydrocalc._language import tr
from hydrocalc.formulas.constants import GRAVITY, WATER_VISCOSITY
from hydrocalc.formulas.weirs import weir_flow, weir_head
from hydrocalc.io.epanet import EpanetModel, read_inp, to_inp
from hydrocalc.network import (
    FlowControlValve,
    Junction,
    Link,
    Network,
    Node,
    Pipe,
    Pump,
    Reservoir,
    Valve,
    Weir,
)
from hydrocalc.solvers.steady import SteadyState, solve_steady
from hydrocalc.verification import Evidence, installed

__all__ = ["evidence", "through_epanet"]


def evidence() -> list[Evidence]:
    return [_single_pipe(), _three_reservoirs(), _pump(), *_weirs(), *_epanet()]


def through_epanet(state: SteadyState) -> EpanetModel:
    """The state's network written as a file, then opened and solved by the toolkit."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "network.inp")
        path.write_text(to_inp(state.network, state=state).text, encoding="utf-8")
        return read_inp(path)


def _single_pipe() -> Evidence:
    """For a known slope Colebrook gives the velocity without iteration."""
    scale = math.sqrt(2 * GRAVITY * 0.4 * 10 / 2000)
    velocity = -2 * scale * math.log10(1e-4 / (3.71 * 0.4) + 2.51 * WATER_VISCOSITY / (0.4 * scale))
    pipe = Pipe("P", "A", "B", 2000, 0.4, 1e-4)
    flow = solve_steady(Network([Reservoir("A", 110), Reservoir("B", 100)], [pipe])).flow["P"]
    source = tr("Colebrook-White esplicita nella velocità")
    return Evidence(
        "steady.pipe", tr("Portata tra due serbatoi"), source, velocity * pipe.area, flow, 1e-9, "m³/s"
    )


def _three_reservoirs() -> Evidence:
    """The levels are worked back from chosen flows and a head of 100 m at the junction."""
    flows = {"A": 0.5, "B": -0.2, "C": -0.3}
    resistance = 8 * 0.02 * 1500 / (GRAVITY * math.pi**2 * 0.5**5)
    levels = [Reservoir(name, 100 + resistance * flow * abs(flow)) for name, flow in flows.items()]
    pipes = [Pipe(name, name, "N", 1500, 0.5, 0.02, friction="fixed") for name in flows]
    head = solve_steady(Network([*levels, Junction("N")], pipes)).head["N"]
    label = tr("Problema dei tre serbatoi: carico nel nodo")
    return Evidence("steady.three_reservoirs", label, tr("Soluzione costruita"), 100.0, head, 1e-8, "m")


def _pump() -> Evidence:
    """H = 60 - 2000 Q² lifts 30 m through a valve."""
    links: list[Link] = [Pump("P", "A", "N", ((0, 60), (0.1, 40), (0.15, 15))), Valve("V", "N", "B", 0.2, 10)]
    flow = solve_steady(Network([Reservoir("A", 0), Junction("N"), Reservoir("B", 30)], links)).flow["P"]
    exact = math.sqrt(30 / (2000 + 8 * 10 / (GRAVITY * math.pi**2 * 0.2**4)))
    label = tr("Punto di funzionamento di una pompa")
    return Evidence("steady.pump", label, tr("Intersezione di due parabole"), exact, flow, 1e-9, "m³/s")


def _weirs() -> list[Evidence]:
    """A 12 m crest under 0.5 m of water, free and with 0.4 m of tailwater."""
    rows = []
    for key, case, tailwater, source in (
        ("free", tr("Stramazzo libero"), -1.0, tr("Legge degli stramazzi")),
        ("drowned", tr("Stramazzo rigurgitato"), 0.4, tr("Legge di Villemonte")),
    ):
        flow = 0.4 * 12 * 0.5 * math.sqrt(2 * GRAVITY * 0.5) * (1 - (max(tailwater, 0) / 0.5) ** 1.5) ** 0.385
        nodes: list[Node] = [Junction("A", demand=-flow), Reservoir("B", 200 + tailwater)]
        level = solve_steady(Network(nodes, [Weir("W", "A", "B", 200, 12, 0.4)])).head["A"]
        for name, words, exact, computed, unit in (
            ("flow", tr("{case}: portata"), flow, weir_flow(0.5, 12, 0.4, tailwater=tailwater), "m³/s"),
            ("head", tr("{case}: carico"), 0.5, weir_head(flow, 12, 0.4, tailwater=tailwater), "m"),
            ("level", tr("{case}: livello di monte in una rete"), 200.5, level, "m"),
        ):
            label = words.format(case=case)
            rows.append(Evidence(f"steady.weir.{key}.{name}", label, source, exact, computed, 1e-8, unit))
    return rows


def _epanet() -> list[Evidence]:
    """A grid of 10 by 10 nodes with a pump and valves, on EPANET's own friction law and gravity."""
    key, label = "steady.epanet", tr("Rete a maglie con pompa e valvole")
    if not installed("epanet_plus"):
        return [Evidence.not_run(key, label, "epanet-plus")]
    nodes = [Junction(str(at), 0.0, demand=0.001 * (at % 4)) for at in range(100)]
    ends = [(at, at + 1) for at in range(100) if at % 10 < 9] + [(at, at + 10) for at in range(90)]
    pipes = [
        Pipe(f"{a}-{b}", str(a), str(b), 100 + 5 * a, 0.15 + 0.05 * (b % 3), 2e-4, friction="swamee_jain")
        for a, b in ends
    ]
    devices: list[Link] = [
        Valve("inlet", "A", "0", 0.3, 5),
        Pump("pump", "B", "99", ((0.08, 45),)),
        FlowControlValve("export", "9", "C", 0.15, 0.02, 1),
    ]
    levels = [Reservoir("A", 80), Reservoir("B", 30), Reservoir("C", 40)]
    model = through_epanet(solve_steady(Network([*nodes, *levels], [*pipes, *devices])))
    state = solve_steady(model.network)
    head = max(abs(state.head[name] - value) for name, value in model.epanet_head.items())
    flow = max(abs(state.flow[name] - value) for name, value in model.epanet_flow.items())
    of_head, of_flow = tr("{case}: massimo scarto di carico"), tr("{case}: massimo scarto di portata")
    return [
        Evidence(f"{key}.head", of_head.format(case=label), "EPANET", 0.0, head, 1e-3, "m"),
        Evidence(f"{key}.flow", of_flow.format(case=label), "EPANET", 0.0, flow, 1e-5, "m³/s"),
    ]
