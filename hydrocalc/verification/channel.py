"""Uniform and gradually varied flow against closed forms and MacDonald's exact solution."""

import math

import numpy as np
import pandas as pd

from hydrocalc.formulas import channel
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.formulas.sections import Circular, Rectangular, Trapezoidal
from hydrocalc.solvers.water_profile import Reach, water_profile
from hydrocalc.verification import Evidence

__all__ = ["evidence", "macdonald"]

_WIDE = 1e7  # m: a channel so wide that its hydraulic radius is its depth
_CLOSED_FORM = "Soluzione in forma chiusa"


def macdonald(reaches: int = 100) -> pd.DataFrame:
    """MacDonald's subcritical channel: `chainage`, `invert`, and the `exact` and `computed` depth [m].

    The depth is chosen, and the bed follows from the energy equation: 1,000 m, q = 2 m²/s, n = 0.033.
    """
    length, unit_flow, manning, refinement = 1000.0, 2.0, 0.033, 50
    x = np.linspace(0, length, reaches * refinement + 1)
    depth = (unit_flow**2 / GRAVITY) ** (1 / 3) * (1 + 0.5 * np.exp(-16 * (x / length - 0.5) ** 2))
    friction = (manning * unit_flow) ** 2 / depth ** (10 / 3)
    loss = np.append(0, np.cumsum((friction[1:] + friction[:-1]) / 2 * np.diff(x)))
    bed = loss[-1] - loss - depth - unit_flow**2 / (2 * GRAVITY * depth**2)
    x, depth, bed = x[::refinement], depth[::refinement], bed[::refinement] - bed[-1]
    section, step = Rectangular(_WIDE), length / reaches
    chain = [
        Reach(str(i), section, step, bed[i], bed[i + 1], 1 / manning, unit_flow * _WIDE)
        for i in range(reaches)
    ]
    stations = water_profile(chain, depth[-1]).stations
    computed = np.interp(x, stations["chainage"], stations["depth"])
    return pd.DataFrame({"chainage": x, "invert": bed, "exact": depth, "computed": computed})


def evidence() -> list[Evidence]:
    """Sections, uniform and critical flow, and profiles."""
    return [*_section_rows(), *_profile_rows()]


def _section_rows() -> list[Evidence]:
    pipe, half_full = Circular(2.0), 90 * math.pi / 2 * 0.5 ** (2 / 3) * math.sqrt(0.0008)
    hexagon = Trapezoidal(2 / math.sqrt(3), 1 / math.sqrt(3))  # 1 m deep, it has A = √3 and R = 1/2
    in_hexagon = 60 * math.sqrt(3) * 0.5 ** (2 / 3) * math.sqrt(0.001)
    rows = [
        ("half_full", "Tirante di moto uniforme, condotta circolare piena a metà",
         1.0, channel.normal_depth(pipe, half_full, 90, 0.0008)),
        ("trapezoid", "Tirante di moto uniforme, sezione trapezia di minima resistenza",
         1.0, channel.normal_depth(hexagon, in_hexagon, 60, 0.001)),
        ("critical_rectangle", "Altezza critica, sezione rettangolare",
         (2.5**2 / GRAVITY) ** (1 / 3), channel.critical_depth(Rectangular(2.0), 5.0)),
        ("critical_triangle", "Altezza critica, sezione triangolare",
         (2 * 3.0**2 / (GRAVITY * 1.5**2)) ** (1 / 5), channel.critical_depth(Trapezoidal(0.0, 1.5), 3.0)),
        ("critical_circle", "Altezza critica, condotta circolare piena a metà",
         1.0, channel.critical_depth(pipe, math.sqrt(GRAVITY * (math.pi / 2) ** 3 / 2))),
    ]  # fmt: skip
    ratio = channel.capacity(pipe, 90, 0.0008) / channel.full_flow(pipe, 90, 0.0008)
    label = "Portata massima della condotta circolare, rispetto a quella a sezione piena"
    return [
        *(Evidence(f"channel.{key}", text, _CLOSED_FORM, a, float(b), 1e-9, "m") for key, text, a, b in rows),
        Evidence("channel.capacity", label, "Valore classico dei manuali", 1.076, float(ratio), 0.0005),
    ]


def _profile_rows() -> list[Evidence]:
    exact = macdonald()
    error = float((exact["computed"] - exact["exact"]).abs().max())
    full = water_profile([Reach("pipe", Circular(1.0), 800, 1.0, 0.0, 80, 1.5)], 5.0).stations["level"]
    loss = 800 * 4 ** (10 / 3) * 1.5**2 / (math.pi * 80) ** 2
    fast = 0.5  # m deep, with 4 m³/s in each metre of width
    conjugate = fast / 2 * (math.sqrt(1 + 8 * 4**2 / (GRAVITY * fast**3)) - 1)
    before, after = (channel.specific_force(Rectangular(2.0), 8.0, depth) for depth in (fast, conjugate))
    return [
        Evidence("channel.jump", "Risalto: rapporto fra le spinte totali alle altezze coniugate",
                 "Formula di Bélanger", 1.0, float(after / before), 1e-12),
        Evidence("channel.macdonald", "Profilo di moto permanente: massimo scarto sul tirante",
                 "Soluzione esatta di MacDonald", 0.0, error, 0.002, "m"),
        Evidence("channel.pressurised", "Perdita di carico in un tratto in pressione",
                 _CLOSED_FORM, loss, float(full.iloc[0] - full.iloc[-1]), 1e-6, "m"),
    ]  # fmt: skip
