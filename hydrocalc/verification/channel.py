"""Uniform and gradually varied flow against closed forms and MacDonald's exact solution."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from hydrocalc._language import noted, tr
from hydrocalc.formulas import channel, culverts
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.formulas.sections import Circular, Egg, Rectangular, Surveyed, Trapezoidal
from hydrocalc.solvers.water_profile import Reach, WaterProfile, water_profile
from hydrocalc.verification import Evidence

__all__ = ["evidence", "macdonald"]

_WIDE = 1e7  # m: a channel so wide that its hydraulic radius is its depth
_CLOSED_FORM = noted("Soluzione in forma chiusa")


def macdonald(reaches: int = 100) -> pd.DataFrame:
    """MacDonald's subcritical channel: `chainage`, `invert`, and the `exact` and `computed` depth [m].

    The depth is chosen, and the bed follows from the energy equation: 1,000 m, q = 2 m²/s, n = 0.033.
    """
    length, unit_flow, manning, refinement = 1000.0, 2.0, 0.033, 50
    x = np.linspace(0, length, reaches * refinement + 1)
    depth = (unit_flow**2 / GRAVITY) ** (1 / 3) * (1 + 0.5 * np.exp(-16 * (x / length - 0.5) ** 2))
    friction = (manning * unit_flow) ** 2 / depth ** (10 / 3)
    bed = _bed(x, depth + unit_flow**2 / (2 * GRAVITY * depth**2), friction)
    x, depth, bed = x[::refinement], depth[::refinement], bed[::refinement]
    section, step = Rectangular(_WIDE), length / reaches
    chain = [
        Reach(str(i), section, step, bed[i], bed[i + 1], 1 / manning, unit_flow * _WIDE)
        for i in range(reaches)
    ]
    stations = water_profile(chain, depth[-1]).stations
    computed = np.interp(x, stations["chainage"], stations["depth"])
    return pd.DataFrame({"chainage": x, "invert": bed, "exact": depth, "computed": computed})


def narrowing(
    reaches: int, depth: Callable[[np.ndarray], np.ndarray] | None = None
) -> tuple[WaterProfile, float]:
    """The profile in MacDonald's channel that narrows from 10 m to 5 m and back, and its largest error [m].

    It is 200 m long, with 20 m³/s and n = 0.03. By default the depth is subcritical, with Froude up to 0.97.
    """
    length, flow, manning, refinement = 200.0, 20.0, 0.03, 40
    x = np.linspace(0, length, reaches * refinement + 1)
    width = 10 - 5 * np.exp(-10 * (x / length - 0.5) ** 2)
    exact = depth(x) if depth else 0.9 + 0.3 * np.exp(-20 * (x / length - 0.5) ** 2)
    velocity = flow / (width * exact)
    friction = (manning * velocity) ** 2 / (width * exact / (width + 2 * exact)) ** (4 / 3)
    bed = _bed(x, exact + velocity**2 / (2 * GRAVITY), friction)[::refinement]
    chain = [
        Reach(str(i), Rectangular(middle), length / reaches, bed[i], bed[i + 1], 1 / manning, flow)
        for i, middle in enumerate(width[refinement // 2 :: refinement])
    ]
    enters_fast = velocity[0] ** 2 > GRAVITY * exact[0]
    profile = water_profile(chain, exact[-1], inlet_depth=exact[0] if enters_fast else None)
    error = profile.stations["depth"] - np.interp(profile.stations["chainage"], x, exact)
    return profile, float(error.abs().max())


def _bed(x: np.ndarray, specific_energy: np.ndarray, friction: np.ndarray) -> np.ndarray:
    """The invert, ending at zero, on which a chosen profile meets the energy equation."""
    loss = np.append(0, np.cumsum((friction[1:] + friction[:-1]) / 2 * np.diff(x)))
    bed = -loss - specific_energy
    return bed - bed[-1]


def evidence() -> list[Evidence]:
    """Sections, uniform and critical flow, and profiles."""
    return [*_section_rows(), *_profile_rows(), *_joint_rows()]


def _section_rows() -> list[Evidence]:
    pipe, half_full = Circular(2.0), 90 * math.pi / 2 * 0.5 ** (2 / 3) * math.sqrt(0.0008)
    hexagon = Trapezoidal(2 / math.sqrt(3), 1 / math.sqrt(3))  # 1 m deep, it has A = √3 and R = 1/2
    in_hexagon = 60 * math.sqrt(3) * 0.5 ** (2 / 3) * math.sqrt(0.001)
    surveyed = Surveyed(tuple((x / math.sqrt(3), z) for x, z in ((0, 2), (2, 0), (4, 0), (6, 2))))
    rows = [
        ("half_full", tr("Tirante di moto uniforme, condotta circolare piena a metà"),
         1.0, channel.normal_depth(pipe, half_full, 90, 0.0008)),
        ("trapezoid", tr("Tirante di moto uniforme, sezione trapezia di minima resistenza"),
         1.0, channel.normal_depth(hexagon, in_hexagon, 60, 0.001)),
        ("surveyed", tr("Tirante di moto uniforme, la stessa sezione trapezia data per punti"),
         1.0, channel.normal_depth(surveyed, in_hexagon, 60, 0.001)),
        ("critical_rectangle", tr("Altezza critica, sezione rettangolare"),
         (2.5**2 / GRAVITY) ** (1 / 3), channel.critical_depth(Rectangular(2.0), 5.0)),
        ("critical_triangle", tr("Altezza critica, sezione triangolare"),
         (2 * 3.0**2 / (GRAVITY * 1.5**2)) ** (1 / 5), channel.critical_depth(Trapezoidal(0.0, 1.5), 3.0)),
        ("critical_circle", tr("Altezza critica, condotta circolare piena a metà"),
         1.0, channel.critical_depth(pipe, math.sqrt(GRAVITY * (math.pi / 2) ** 3 / 2))),
    ]  # fmt: skip
    ratio = channel.capacity(pipe, 90, 0.0008) / channel.full_flow(pipe, 90, 0.0008)
    label = tr("Portata massima della condotta circolare, rispetto a quella a sezione piena")
    return [
        *(Evidence(f"channel.{key}", text, tr(_CLOSED_FORM), a, float(b), 1e-9, "m") for key, text, a, b in rows),
        Evidence("channel.capacity", label, tr("Valore classico dei manuali"), 1.076, float(ratio), 0.0005),
        Evidence("channel.egg", tr("Raggio idraulico dell'ovoidale 2 × 3 m a sezione piena"),
                 tr("Valore classico dei manuali"), 0.579, float(Egg(2.0).hydraulic_radius(3.0)), 0.0005, "m"),
    ]  # fmt: skip


def _profile_rows() -> list[Evidence]:
    exact = macdonald()
    error = float((exact["computed"] - exact["exact"]).abs().max())
    full = water_profile([Reach("pipe", Circular(1.0), 800, 1.0, 0.0, 80, 1.5)], 5.0).stations["level"]
    loss = 800 * 4 ** (10 / 3) * 1.5**2 / (math.pi * 80) ** 2
    fast = 0.5  # m deep, with 4 m³/s in each metre of width
    conjugate = fast / 2 * (math.sqrt(1 + 8 * 4**2 / (GRAVITY * fast**3)) - 1)
    before, after = (channel.specific_force(Rectangular(2.0), 8.0, depth) for depth in (fast, conjugate))
    return [
        Evidence("channel.jump", tr("Risalto: rapporto fra le spinte totali alle altezze coniugate"),
                 tr("Formula di Bélanger"), 1.0, float(after / before), 1e-12),
        Evidence("channel.macdonald", tr("Profilo di moto permanente: massimo scarto sul tirante"),
                 tr("Soluzione esatta di MacDonald"), 0.0, error, 0.002, "m"),
        Evidence("channel.narrowing", tr("Canale che si restringe, con Fr fino a 0,97: massimo scarto sul tirante"),
                 tr("Soluzione esatta di MacDonald"), 0.0, narrowing(200)[1], 0.002, "m"),
        Evidence("channel.false_jumps", tr("Lo stesso canale descritto con 10 tratti: numero di risalti"),
                 tr("Soluzione esatta di MacDonald"), 0, len(narrowing(10)[0].jumps), 0.5),
        Evidence("channel.pressurised", tr("Perdita di carico in un tratto in pressione"),
                 tr(_CLOSED_FORM), loss, float(full.iloc[0] - full.iloc[-1]), 1e-6, "m"),
    ]  # fmt: skip


def _joint_rows() -> list[Evidence]:
    flume, critical = Rectangular(2.0), (2.0**2 / GRAVITY) ** (1 / 3)
    fall = [Reach("upper", flume, 50, 1.05, 1, 70, 4.0), Reach("lower", flume, 5, 0, 0, 70, 4.0, drop=1.0)]
    toe = water_profile(fall, 0.0).stations.query("reach == 'lower'")["depth"].iloc[0]
    cubic = np.roots([1, -(1 + 1.5 * critical), 0, 2.0**2 / (2 * GRAVITY)]).real
    barrel = Reach("barrel", Circular(1.0), 30, 0.1, 0, 75, 2.0, entrance="headwall")
    pool = water_profile([Reach("pool", Rectangular(1e4), 1, 0.1, 0.1, 75, 2.0), barrel], 2.0)
    velocity = 2.0 / (math.pi / 4)
    drowned = 2.0 + 1.5 * velocity**2 / (2 * GRAVITY) + 30 * (velocity / 75) ** 2 / 0.25 ** (4 / 3)
    # In feet and seconds, as the constants were fitted: 200 ft³/s through a box of 5 ft by 4 ft.
    in_feet = 4 * (0.0347 * (200 / (20 * math.sqrt(4))) ** 2 + 0.81 - 0.5 * 0.02)
    box = Rectangular(5 * 0.3048, height=4 * 0.3048)
    head = culverts.inlet_control_head(box, "wingwalls", 200 * 0.3048**3, 0.02)
    return [
        Evidence("channel.drop", tr("Tirante al piede di un salto di fondo senza perdite"),
                 tr(_CLOSED_FORM), float(cubic[cubic > 0].min()), float(toe), 1e-6, "m"),
        Evidence("channel.outlet_control", tr("Livello a monte di un tombino con lo sbocco sommerso"),
                 tr(_CLOSED_FORM), drowned, float(pool.stations["level"].iloc[0]), 1e-6, "m"),
        Evidence("channel.inlet_control", tr("Carico a monte di un tombino con controllo all'imbocco"),
                 tr("Formula FHWA HDS-5 nelle unità originali"), in_feet * 0.3048, head, 0.001, "m"),
    ]  # fmt: skip
