"""The viscosity table against an independent correlation, between the table's points."""

from hydrocalc._language import tr
from hydrocalc.formulas.water import kinematic_viscosity
from hydrocalc.verification import Evidence

__all__ = ["evidence"]


def _kestin(celsius: float) -> float:
    """Kinematic viscosity [mm²/s]: Kestin, Sokolov and Wakeham's μ over Thiesen's density."""
    below = 20 - celsius
    exponent = below / (celsius + 96) * (1.2378 - 1.303e-3 * below + 3.06e-6 * below**2 + 2.55e-8 * below**3)
    density = 1 - (celsius + 288.9414) * (celsius - 3.9863) ** 2 / (508929.2 * (celsius + 68.12963))
    return 1.002 * 10**exponent / density


def evidence() -> list[Evidence]:
    """Three temperatures across the range."""
    return [
        Evidence(
            f"water.viscosity_{celsius}",
            tr("Viscosità cinematica dell'acqua a {temperature} °C").format(temperature=celsius),
            tr("Correlazione di Kestin, Sokolov e Wakeham"),
            _kestin(celsius),
            1e6 * float(kinematic_viscosity(celsius)),
            0.007 * _kestin(celsius),
            "mm²/s",
        )
        for celsius in (2, 13, 45)
    ]
