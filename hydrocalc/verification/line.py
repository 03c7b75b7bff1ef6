"""The design problems of a single main, against their closed forms and a printed reach."""

import math

from hydrocalc._language import tr
from hydrocalc.formulas.constants import GRAVITY, WATER_VISCOSITY
from hydrocalc.formulas.fittings import find_fitting
from hydrocalc.formulas.thrust import bend_thrust
from hydrocalc.network import Fitting, Junction, Network, Pipe, Reservoir
from hydrocalc.solvers.line import solve_line
from hydrocalc.verification import Evidence

__all__ = ["evidence"]

_LENGTH, _DIAMETER, _DROP = 8000.0, 0.5, 25.0


def _main(pipe: Pipe) -> Network:
    return Network([Reservoir("A", _DROP), Reservoir("B", 0)], [pipe])


def _flow() -> Evidence:
    """With a known slope, Colebrook gives the velocity explicitly."""
    roughness, scale = 5e-4, math.sqrt(2 * GRAVITY * _DIAMETER * _DROP / _LENGTH)
    velocity = (
        -2 * scale * math.log10(2.51 * WATER_VISCOSITY / (_DIAMETER * scale) + roughness / (3.71 * _DIAMETER))
    )
    line = solve_line(_main(Pipe("AB", "A", "B", _LENGTH, _DIAMETER, roughness)), "flow")
    label, source = (
        tr("Portata di una condotta tra due serbatoi"),
        tr("Forma esplicita di Colebrook a cadente nota"),
    )
    return Evidence(
        "line.flow", label, source, velocity * math.pi * _DIAMETER**2 / 4, line.flow, 1e-7, "m³/s"
    )


def _diameter() -> Evidence:
    flow, factor = 0.4, 0.02
    exact = (8 * factor * _LENGTH * flow**2 / (GRAVITY * math.pi**2 * _DROP)) ** 0.2
    pipe = Pipe("AB", "A", "B", _LENGTH, _DIAMETER, factor, friction="fixed")
    found = solve_line(_main(pipe), "diameter", flow=flow).diameter or math.nan
    label, source = tr("Diametro che consuma il carico disponibile"), tr("Forma chiusa con λ costante")
    return Evidence("line.diameter", label, source, exact, found, 1e-6, "m")


def _valve() -> Evidence:
    flow, offtake, factor = 0.25, 0.1, 0.02
    resistance = 8 * factor * _LENGTH / 2 / (GRAVITY * math.pi**2 * _DIAMETER**5)
    nodes = (Reservoir("A", _DROP), Junction("M", demand=offtake), Reservoir("B", 0))
    halves = [Pipe(a + b, a, b, _LENGTH / 2, _DIAMETER, factor, friction="fixed") for a, b in ("AM", "MB")]
    line = solve_line(Network(nodes, halves), "valve", flow=flow)
    exact = _DROP - resistance * (flow**2 + (flow - offtake) ** 2)
    label, source = (
        tr("Carico da dissipare in una condotta con derivazione"),
        tr("Forma chiusa con λ costante"),
    )
    return Evidence("line.valve", label, source, exact, line.valve_head, 1e-6, "m")


def _level() -> Evidence:
    flow, factor = 0.25, 0.02
    exact = 8 * factor * _LENGTH * flow**2 / (GRAVITY * math.pi**2 * _DIAMETER**5)
    pipe = Pipe("AB", "A", "B", _LENGTH, _DIAMETER, factor, friction="fixed")
    found = solve_line(_main(pipe), "upstream_level", flow=flow).upstream_level
    label, source = tr("Livello di monte necessario a una portata"), tr("Forma chiusa con λ costante")
    return Evidence("line.level", label, source, exact, found, 1e-6, "m")


def _fittings() -> Evidence:
    names = ("curva a 90°", "valvola di ritegno", "valvola a fuso")
    fittings = tuple(Fitting(name, find_fitting(name).k) for name in names)
    line = solve_line(_main(Pipe("AB", "A", "B", 7.71, 0.4, 5e-4, fittings=fittings)), "valve", flow=0.2)
    label = tr("Perdita di un tronco DN 400 con tre pezzi speciali del catalogo")
    source = tr("Acquedotto Pugliese, relazione P1292 D.2.1")
    return Evidence("line.fittings", label, source, 1.04, line.head_loss, 0.005, "m")


def _share() -> Evidence:
    factor, share = 0.02, 0.1
    velocity = math.sqrt(2 * GRAVITY * _DROP * _DIAMETER / ((1 + share) * factor * _LENGTH))
    pipe = Pipe("AB", "A", "B", _LENGTH, _DIAMETER, factor, friction="fixed")
    found = solve_line(_main(pipe), "flow", local_share=share).flow
    label, source = tr("Portata con perdite localizzate del 10 %"), tr("Forma chiusa con λ costante")
    return Evidence("line.share", label, source, velocity * pipe.area, found, 1e-7, "m³/s")


def _thrust() -> Evidence:
    angle, on_section = math.radians(60), 10e5 * math.pi * _DIAMETER**2 / 4
    exact = math.hypot(on_section * (1 - math.cos(angle)), on_section * math.sin(angle))
    label, source = (
        tr("Spinta su una curva a 60°, a 10 bar"),
        tr("Somma vettoriale delle spinte sulle due sezioni"),
    )
    return Evidence(
        "line.thrust", label, source, exact / 1e3, bend_thrust(10e5, _DIAMETER, angle) / 1e3, 1e-6, "kN"
    )


def evidence() -> list[Evidence]:
    """The rows of this topic."""
    return [_flow(), _diameter(), _valve(), _level(), _fittings(), _share(), _thrust()]
