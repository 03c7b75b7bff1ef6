"""Local losses, power, strength and fatigue against classical limits, standards and a peer library."""

import math

from hydrocalc.formulas import local_losses, power, strength
from hydrocalc.verification import Evidence, installed

__all__ = ["evidence"]

_PRINTED = "Enel Green Power, 2023"
_EUROCODE = "EN 1993-1-9, §7.1"


def _against_fluids() -> list[Evidence]:
    key, label = "hydropower.contraction", "K di un restringimento conico, da 2,4 a 1,7 m"
    if not installed("fluids"):
        return [Evidence.not_run(key, label, "fluids")]
    from fluids.fittings import contraction_conical_Crane

    peer = contraction_conical_Crane(2.4, 1.7, angle=20)
    return [
        Evidence(key, label, "Libreria fluids", peer, float(local_losses.contraction_k(1.7, 2.4, 10)), 1e-9)
    ]


def evidence() -> list[Evidence]:
    """The rows of this topic."""
    rows = [*_local_losses(), *_power_and_strength()]
    return [*_against_fluids(), *(Evidence(f"hydropower.{row[0]}", *row[1:]) for row in rows)]


def _local_losses() -> list[tuple[str, str, str, float, float, float, str]]:
    return [
        ("borda", "K di un brusco allargamento 1:2", "Formula di Borda",
         9 / 16, local_losses.expansion_k(1, 2, 90), 1e-12, ""),
        ("cone", "K di un cono divergente a 10°, da 2,1 a 3,3 m", _PRINTED,
         0.120332, local_losses.expansion_k(2.1, 3.3, 10, factor=0.75), 5e-7, ""),
        ("bend", "K di una curva a 90° con R = D", "Formula di Weisbach, scritta con il raggio del tubo",
         0.131 + 1.847 * 0.5**3.5, local_losses.bend_k(1, 1, 90), 1e-4, ""),
        ("gate", "K di una paratoia aperta a metà", "Valore sperimentale di Weisbach, entro il 10 %",
         4.02, local_losses.gate_k(0.5), 0.4, ""),
        ("rack", "K di una griglia a 60°, barre di 10 mm e luci di 80 mm", "Formula di Kirschmer",
         2.42 / 16 * math.sqrt(3) / 2, local_losses.trash_rack_k(2.42, 0.01, 0.08, 60), 1e-12, ""),
    ]  # fmt: skip


def _power_and_strength() -> list[tuple[str, str, str, float, float, float, str]]:
    knee, cut_off = strength.fatigue_strength(5e6, 71.0), strength.fatigue_strength(1e8, 71.0)
    generated, spent = 0.9 * 200, 250 / 0.8  # by the unit weight of water, with heads of 200 and 250 m
    return [
        ("power", "Potenza idraulica con 10,8 m³/s e 210 m", _PRINTED,
         22.2, power.hydraulic_power(10.8, 210, specific_weight=9806) / 1e6, 0.05, "MW"),
        ("round_trip", "Rendimento del ciclo di pompaggio", "Energia resa su energia spesa",
         generated / spent, power.round_trip_efficiency(200, 250, 0.9, 0.8), 1e-12, ""),
        ("hoop", "Tensione di Mariotte con 4,05 N/mm², DN 1500 e 27 mm", _PRINTED,
         112.5, strength.hoop_stress(4.05, 1.5, 0.027), 0.05, "N/mm²"),
        ("knee", "Limite di fatica su categoria di dettaglio", _EUROCODE, 0.737, knee / 71, 5e-4, ""),
        ("cut_off", "Soglia di danno su limite di fatica", _EUROCODE, 0.549, cut_off / knee, 5e-4, ""),
        ("miner", "Danno di due mezze vite", "Regola di Palmgren-Miner",
         1, strength.miner_damage([1e6, 1.25e5], [71.0, 142.0], 71.0), 1e-12, ""),
    ]  # fmt: skip
