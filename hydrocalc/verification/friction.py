"""Friction laws against a high-precision root, another library and closed forms."""

import math
from itertools import product

from hydrocalc._language import tr
from hydrocalc.formulas import friction
from hydrocalc.formulas.constants import GRAVITY
from hydrocalc.verification import Evidence, installed

__all__ = ["evidence"]

_PAIRS = list(
    product((2e3, 4e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e10), (0, 1e-7, 1e-5, 1e-4, 1e-3, 1e-2, 0.05, 0.5))
)


def evidence() -> list[Evidence]:
    return [_high_precision(), _other_library(), *_closed_forms()]


def _high_precision() -> Evidence:
    key = "friction.colebrook"
    label = tr("Colebrook-White: massimo errore relativo su {count} coppie").format(count=len(_PAIRS))
    if not installed("mpmath"):
        return Evidence.not_run(key, label, "mpmath")
    import mpmath

    def exact(reynolds: float, roughness: float) -> float:
        a, b = roughness / mpmath.mpf("3.71"), mpmath.mpf("2.51") / reynolds
        return float(mpmath.findroot(lambda x: x + 2 * mpmath.log10(a + b * x), 5) ** -2)

    with mpmath.workdps(30):
        worst = max(abs(friction.colebrook(*pair) / exact(*pair) - 1) for pair in _PAIRS)
    return Evidence(key, label, tr("Radice a 30 cifre, con mpmath"), 0.0, worst, 1e-12)


def _other_library() -> Evidence:
    key, label = "friction.fluids", tr("Colebrook-White: λ per Re = 10⁵ e scabrezza relativa 0,001")
    if not installed("fluids"):
        return Evidence.not_run(key, label, "fluids")
    from fluids.friction import Clamond

    source = tr("Libreria fluids, riportata dalla costante 3,7 a 3,71")
    return Evidence(key, label, source, Clamond(1e5, 1e-3 * 3.7 / 3.71), friction.colebrook(1e5, 1e-3), 1e-13)


def _closed_forms() -> list[Evidence]:
    """One kilometre of a 0.8 m pipe at 1.5 m/s, and an oil in a small one."""
    diameter, velocity, radius = 0.8, 1.5, 0.2
    flow = velocity * math.pi * diameter**2 / 4

    def loss(factor: float) -> float:
        return friction.darcy_loss(factor, 1000, diameter, velocity)

    oil = friction.friction_factor(friction.reynolds(0.2, 0.05, viscosity=1e-4), 0.01)
    bazin = 87 * math.sqrt(radius) / (math.sqrt(radius) + 0.16)
    rows = [
        ("laminar", tr("Perdita in moto laminare"), tr("Legge di Poiseuille"),
         32e-4 * 10 * 0.2 / (GRAVITY * 0.05**2), friction.darcy_loss(oil, 10, 0.05, 0.2), 1e-12),
        ("fully_rough", tr("Perdita in moto assolutamente turbolento"), tr("Legge di Nikuradse, con la costante 1,14"),
         loss((1.14 + 2 * math.log10(1000)) ** -2), loss(friction.fully_rough(1e-3)), 0.004),
        ("bazin", tr("Perdita secondo Bazin"), tr("Formula di Chézy"),
         1000 * velocity**2 / (bazin**2 * radius), loss(friction.bazin(diameter, 0.16)), 1e-12),
        ("strickler", tr("Perdita secondo Strickler"), tr("Formula di Manning"),
         1000 * (velocity * 0.0125) ** 2 / radius ** (4 / 3), loss(friction.strickler(diameter, 80)), 1e-12),
        ("hazen_williams", tr("Perdita secondo Hazen-Williams"), tr("Forma originaria, con costanti a tre cifre"),
         1000 * (velocity / (0.849 * 130 * radius**0.63)) ** (1 / 0.54),
         loss(friction.hazen_williams(flow, diameter, 130)), 0.005),
    ]  # fmt: skip
    return [Evidence(f"friction.{row[0]}", *row[1:], "m") for row in rows]
