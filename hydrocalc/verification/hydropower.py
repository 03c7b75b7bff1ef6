"""Local losses, power, strength and fatigue against classical limits, standards and a peer library."""

from hydrocalc.formulas import local_losses, power, strength
from hydrocalc.verification import Evidence, installed

__all__ = ["evidence"]

_PRINTED = "Relazione idraulica di un impianto di pompaggio"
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
    knee, cut_off = strength.fatigue_strength(5e6, 71.0), strength.fatigue_strength(1e8, 71.0)
    sudden = local_losses.expansion_k(1, 2, 90)
    watts = power.hydraulic_power(10.8, 210, specific_weight=9806)
    stress = strength.hoop_stress(4.05, 1.5, 0.027)
    damage = strength.miner_damage([1e6, 1.25e5], [71.0, 142.0], 71.0)
    rows = [
        Evidence(
            "hydropower.borda", "K di un brusco allargamento 1:2", "Formula di Borda", 9 / 16, sudden, 1e-12
        ),
        Evidence(
            "hydropower.cone",
            "K di un cono divergente a 10°",
            _PRINTED,
            0.120332,
            local_losses.expansion_k(2.1, 3.3, 10, factor=0.75),
            5e-7,
        ),
        Evidence(
            "hydropower.bend",
            "K di due curve a 30°, R = 3 D",
            _PRINTED,
            0.08966,
            2 * local_losses.bend_k(3, 9, 30),
            5e-6,
        ),
        Evidence("hydropower.power", "Potenza idraulica", _PRINTED, 22.2, watts / 1e6, 0.05, "MW"),
        Evidence("hydropower.hoop", "Tensione di Mariotte", _PRINTED, 112.5, stress, 0.05, "N/mm²"),
        Evidence(
            "hydropower.knee", "Limite di fatica su categoria di dettaglio", _EUROCODE, 0.737, knee / 71, 5e-4
        ),
        Evidence(
            "hydropower.cut_off",
            "Soglia di danno su limite di fatica",
            _EUROCODE,
            0.549,
            cut_off / knee,
            5e-4,
        ),
        Evidence("hydropower.miner", "Danno di due mezze vite", "Regola di Palmgren-Miner", 1, damage, 1e-12),
    ]
    return rows + _against_fluids()
