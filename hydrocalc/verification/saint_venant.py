"""The Saint-Venant solver against the steady profile, wave theory and the SWMM engine."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd

from hydrocalc._language import tr
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.io.swmm import SwmmModel, run_swmm, write_swmm
from hydrocalc.network import Junction, Network, Node, Pipe, Reservoir, Schedule
from hydrocalc.solvers.saint_venant import simulate_channel
from hydrocalc.solvers.water_profile import network_profile
from hydrocalc.verification import Evidence

__all__ = [
    "GAUGES",
    "compared_levels",
    "conduit",
    "evidence",
    "own_levels",
    "rms",
    "swmm_levels",
    "swmm_model",
]

# The reference case: the gates halve the inflow, and then the outlet rises and pressurises the lower end.
GAUGES = ["0", "400", "800", "1200", "1600", "2000"]  # nodes, named by chainage
_INFLOW, _LEVEL, _DURATION, _REPORT_STEP = 3.35, 319.5, 5400, 60
_WARM_UP = 600.0  # s in which SWMM finds its own steady state
_GATES = Schedule.ramp(_INFLOW, _INFLOW / 2, 300, start=_WARM_UP)
_OUTLET = Schedule.ramp(_LEVEL, 320.5, 900, start=2700)


def conduit(inflow: float = _INFLOW, level: float = _LEVEL) -> Network:
    """A DN 2000 pipe, 2,000 m long at 0.08 %, that then descends to a drowned outlet 200 m further."""
    nodes: list[Node] = [
        Junction(name, 320 - 0.0008 * int(name), demand=-inflow if name == "0" else 0.0) for name in GAUGES
    ]
    nodes.append(Reservoir("2200", level, elevation=317.0))
    names = [node.name for node in nodes]
    pipes = [
        Pipe(f"{a}-{b}", a, b, int(b) - int(a), 2.0, 80, friction="strickler") for a, b in pairwise(names)
    ]
    return Network(nodes, pipes)


def own_levels(*, cell_diameters: float = 20.0, time_step: float = 1.0) -> pd.DataFrame:
    """Levels [m] at the gauges in the reference case, by minute after the warm-up."""
    run = simulate_channel(
        conduit(),
        _DURATION,
        demands={"0": Schedule(_GATES.times, tuple(-flow for flow in _GATES.values))},
        outlet_level=_OUTLET,
        cell_diameters=cell_diameters,
        time_step=time_step,
    )
    return run.node_levels.reindex(np.arange(_WARM_UP, _DURATION + 1, _REPORT_STEP), columns=GAUGES)


def swmm_model(*, conduit_length: float = 50.0, time_step: float = 4.0, tolerance: float = 1e-7) -> SwmmModel:
    """The reference case for SWMM. Its usual head `tolerance` [m] would leave errors of centimetres."""
    network = conduit()
    stations = network_profile(network).stations
    return write_swmm(
        network,
        heads={name: np.interp(int(name), stations["chainage"], stations["level"]) for name in GAUGES},
        flows=dict.fromkeys(network.links, _INFLOW),
        duration=_DURATION,
        time_step=time_step,
        conduit_length=conduit_length,
        report_step=_REPORT_STEP,
        inflows={"0": _GATES},
        levels={"2200": _OUTLET},
        head_tolerance=tolerance,
    )


def swmm_levels(model: SwmmModel) -> pd.DataFrame:
    """What `own_levels` gives, from SWMM."""
    return run_swmm(model).head.loc[_WARM_UP:, GAUGES]


@cache  # the dossier both checks and draws them
def compared_levels() -> tuple[pd.DataFrame, pd.DataFrame]:
    """Our levels and SWMM's, each at its usual settings."""
    return own_levels(), swmm_levels(swmm_model())


def rms(levels: pd.DataFrame, others: pd.DataFrame) -> float:
    """Root-mean-square difference [m] over all gauges and times."""
    return float(np.sqrt(np.mean((levels - others).to_numpy() ** 2)))


def evidence() -> list[Evidence]:
    """Rest, settling, volume, wave speed, a finer grid and the peer engine."""
    still = simulate_channel(conduit(), 600)
    raised = simulate_channel(conduit(), 14_400, outlet_level=_OUTLET, time_step=5)
    stations = network_profile(conduit(level=_OUTLET.values[-1]), spacing=5).stations
    steady = np.interp(raised.chainage, stations["chainage"], stations["level"])
    levels, of_swmm = compared_levels()
    rows = [
        ("rest", tr("Senza manovre, massima variazione di livello"), tr("Stato permanente"),
         0.0, np.ptp(still.levels, axis=0).max(), 1e-6, "m"),
        ("settling", tr("A fine transitorio, massimo scarto dal profilo permanente"), tr("Profilo permanente di hydrocalc"),
         0.0, np.abs(raised.levels[-1] - steady).max(), 0.005, "m"),
        ("volume", tr("Scarto di volume con passaggio in pressione"), tr("Conservazione della massa"),
         0.0, 100 * raised.volume_error, 0.1, "%"),
        ("wave", tr("Celerità di una piccola onda nella condotta piena a metà"), tr("Formula di Lagrange"),
         math.sqrt(GRAVITY * math.pi / 4), _wave_speed(depth=1.0), 0.03, "m/s"),
        ("slot", tr("Celerità di una piccola onda nella condotta in pressione"), tr("Larghezza della fessura"),
         math.sqrt(GRAVITY * math.pi / 0.04), _wave_speed(depth=3.0), 0.3, "m/s"),
        ("grid", tr("Manovra con passaggio in pressione, scarto quadratico medio dei livelli"), tr("Passi di calcolo dimezzati"),
         0.0, rms(levels, own_levels(cell_diameters=10, time_step=0.5)), 0.01, "m"),
        ("swmm", tr("La stessa manovra, scarto quadratico medio dei livelli"), "SWMM",
         0.0, rms(levels, of_swmm), 0.01, "m"),
    ]  # fmt: skip
    return [
        Evidence(f"saint_venant.{key}", label, source, reference, float(computed), tolerance, unit)
        for key, label, source, reference, computed, tolerance, unit in rows
    ]


def _wave_speed(depth: float) -> float:
    """The speed [m/s] at which the middle of a small step runs up a level pipe with almost still water."""
    nodes: list[Node] = [
        Junction("inlet", 0.0, demand=-0.001),
        Junction("gauge", 0.0),
        Reservoir("outlet", depth, elevation=0.0),
    ]
    pipes = [
        Pipe(end.name, start.name, end.name, 1000, 2.0, 100, friction="strickler")
        for start, end in pairwise(nodes)
    ]
    rise, ramp = 0.002, 30.0
    step = Schedule.ramp(depth, depth + rise, ramp)
    run = simulate_channel(Network(nodes, pipes), 450, outlet_level=step, cell_diameters=5, time_step=0.5)
    gauge = run.node_levels["gauge"].to_numpy()
    arrival = np.interp(rise / 2, np.maximum.accumulate(gauge - gauge[0]), run.times)
    return 1000 / (arrival - ramp / 2)
