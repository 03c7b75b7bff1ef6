"""Local losses, power, energy, strength and fatigue against classical limits, standards and a peer library."""

import math

import numpy as np
import pandas as pd

from hydrocalc._language import tr
from hydrocalc.formulas import local_losses, power, strength
from hydrocalc.io.river_flows import RiverFlows
from hydrocalc.network import Schedule
from hydrocalc.verification import Evidence, installed
from hydrocalc.works.hydropower import EfficiencyCurve, Penstock, Plant, Production
from hydrocalc.works.hydropower._waterway import Waterway

__all__ = ["evidence"]

_PRINTED = "Enel Green Power, 2023"
_EUROCODE = "EN 1993-1-9, §7.1"


def _against_fluids() -> list[Evidence]:
    key, label = "hydropower.contraction", tr("K di un restringimento conico, da 2,4 a 1,7 m")
    if not installed("fluids"):
        return [Evidence.not_run(key, label, "fluids")]
    from fluids.fittings import contraction_conical_Crane

    peer = contraction_conical_Crane(2.4, 1.7, angle=20)
    return [
        Evidence(
            key, label, tr("Libreria fluids"), peer, float(local_losses.contraction_k(1.7, 2.4, 10)), 1e-9
        )
    ]


def evidence() -> list[Evidence]:
    """The rows of this topic."""
    rows = [*_local_losses(), *_power_and_strength(), *_energy(), *_transients(), *_thoma()]
    return [*_against_fluids(), *(Evidence(f"hydropower.{row[0]}", *row[1:]) for row in rows)]


def _local_losses() -> list[tuple[str, str, str, float, float, float, str]]:
    return [
        ("borda", tr("K di un brusco allargamento 1:2"), tr("Formula di Borda"),
         9 / 16, local_losses.expansion_k(1, 2, 90), 1e-12, ""),
        ("cone", tr("K di un cono divergente a 10°, da 2,1 a 3,3 m"), _PRINTED,
         0.120332, local_losses.expansion_k(2.1, 3.3, 10, factor=0.75), 5e-7, ""),
        ("bend", tr("K di una curva a 90° con R = D"), tr("Formula di Weisbach, scritta con il raggio del tubo"),
         0.131 + 1.847 * 0.5**3.5, local_losses.bend_k(1, 1, 90), 1e-4, ""),
        ("gate", tr("K di una paratoia aperta a metà"), tr("Valore sperimentale di Weisbach, entro il 10 %"),
         4.02, local_losses.gate_k(0.5), 0.4, ""),
        ("rack", tr("K di una griglia a 60°, barre di 10 mm e luci di 80 mm"), tr("Formula di Kirschmer"),
         2.42 / 16 * math.sqrt(3) / 2, local_losses.trash_rack_k(2.42, 0.01, 0.08, 60), 1e-12, ""),
    ]  # fmt: skip


def _power_and_strength() -> list[tuple[str, str, str, float, float, float, str]]:
    knee, cut_off = strength.fatigue_strength(5e6, 71.0), strength.fatigue_strength(1e8, 71.0)
    generated, spent = 0.9 * 200, 250 / 0.8  # by the unit weight of water, with heads of 200 and 250 m
    return [
        ("power", tr("Potenza idraulica con 10,8 m³/s e 210 m"), _PRINTED,
         22.2, power.hydraulic_power(10.8, 210, specific_weight=9806) / 1e6, 0.05, "MW"),
        ("round_trip", tr("Rendimento del ciclo di pompaggio"), tr("Energia resa su energia spesa"),
         generated / spent, power.round_trip_efficiency(200, 250, 0.9, 0.8), 1e-12, ""),
        ("hoop", tr("Tensione di Mariotte con 4,05 N/mm², DN 1500 e 27 mm"), _PRINTED,
         112.5, strength.hoop_stress(4.05, 1.5, 0.027), 0.05, "N/mm²"),
        ("knee", tr("Limite di fatica su categoria di dettaglio"), _EUROCODE, 0.737, knee / 71, 5e-4, ""),
        ("cut_off", tr("Soglia di danno su limite di fatica"), _EUROCODE, 0.549, cut_off / knee, 5e-4, ""),
        ("miner", tr("Danno di due mezze vite"), tr("Regola di Palmgren-Miner"),
         1, strength.miner_damage([1e6, 1.25e5], [71.0, 142.0], 71.0), 1e-12, ""),
    ]  # fmt: skip


def _plant(factor: float, *parts: tuple[str, float, float], flow: float = 1.0) -> Plant:
    """A gross head of 100 m, and (part, length, area) pipes of one λ."""
    pipes = pd.DataFrame(parts, columns=["part", "length", "area"])
    pipes["diameter"] = np.sqrt(4 * pipes.pop("area") / math.pi)
    names = [str(index) for index in range(len(pipes) + 1)]
    unknown = dict.fromkeys(("thickness", "elastic_modulus", "rating", "wave_speed"), math.nan)
    pipes = pipes.assign(start=names[:-1], end=names[1:], label=pipes["part"], roughness=factor, **unknown)
    waterway = Waterway(pipes.assign(turbine_k=0.0, pump_k=0.0, counted=True), flow, law="fixed")
    nodes = pd.DataFrame({"name": names, "invert": np.linspace(90, 0, len(names))})
    return Plant(waterway, nodes, 100, 100, 0, EfficiencyCurve.constant(0.8))


def _energy() -> list[tuple[str, str, str, float, float, float, str]]:
    plant = _plant(0.01962, ("penstock", 1e4 * math.sqrt(4 / math.pi), 1.0))  # loses 10 Q²
    even = RiverFlows((np.arange(3650) + 0.5) / 1825, np.full(3650, 0.1))  # from 0 to 2 m³/s
    run_of_river = Production(plant, even, environmental_flow=0.2)
    # Q (100 − 10 Q²) over the half of the year at part load, and over the 0.4 of it at full load.
    exact = 0.8 * 9.81 * (0.5 * (100 / 2 - 10 / 4) + 0.4 * 90) * 8.76
    dates = pd.date_range("2021-01-01", "2021-12-31")
    floods = RiverFlows.daily(pd.Series(np.where(np.arange(365) % 5, 0.0, 4.0), dates))
    stored = Production(plant, floods, environmental_flow=0, useful_volume=2 * 86400)
    return [
        ("energy", tr("Energia annua con una curva di durata rettilinea"), tr("Integrale in forma chiusa"),
         exact, run_of_river.yearly / 3.6e9, 0.01, "MWh"),
        ("concession", tr("Potenza nominale con 650 l/s medi e 100 m"), tr("Calcolo diretto"),
         650 * 100 / 102, run_of_river.concession_power / 1000, 0.01, "kW"),
        ("storage", tr("Portata media turbinata con un serbatoio e una piena ogni 5 giorni"), tr("Bilancio dei volumi"),
         3 / 5, stored.mean_flow, 1e-9, "m³/s"),
    ]  # fmt: skip


def _transients() -> list[tuple[str, str, str, float, float, float, str]]:
    penstock = Penstock(_plant(1e-9, ("penstock", 981.0, 0.5)), assumed_wave_speed=1000)
    surge = penstock.surge(Schedule.ramp(1, 0, 10))
    ring = 3 * 210e9 / (1 - 0.3**2) * 0.01**3 / 12 / 0.5**3  # 3 E' I / R³
    return [
        ("rejection", tr("Sovrappressione simulata al distacco del carico"), tr("Formula di Michaud"),
         40, surge.simulated, 0.2, "m"),
        ("closure", tr("Chiusura più breve per una sovrappressione di 33 m"), tr("Formula di Michaud, per eccesso al decimo"),
         12.2, penstock.shortest_closure(100, 100, 33, 1e9) or 0.0, 0.01, "s"),
        ("buckling", tr("Pressione critica di un tubo di 1 m e 10 mm"), tr("Anello di Bresse in deformazione piana"),
         ring / 1e5, strength.buckling_pressure(0.99, 0.01, 210e9) / 1e5, 1e-9, "bar"),
    ]  # fmt: skip


def _thoma() -> list[tuple[str, str, str, float, float, float, str]]:
    bore = math.sqrt(40 / math.pi)
    factor = 5 * 2 * 9.81 / 2**2 * bore / 5000  # 5 m lost at 2 m/s
    plant = _plant(factor, ("tunnel", 5000.0, 10.0), ("penstock", 1e-6, 10.0), flow=20)
    area = plant.surge_tank(5.0, 120).stability(100, 20, plant.waterway.resistances.total).thoma_area or 0.0
    separate = tr("Un programma di calcolo distinto")
    return [
        ("thoma_area", tr("Area di Thoma con 5 km di galleria e 100 m di salto"), separate, 21.46, area, 0.005, "m²"),
        ("thoma", tr("Rapporto tra due oscillazioni successive con l'area di Thoma"), tr("Limite di stabilità"),
         1, _growth_at_constant_power(area), 0.002, ""),
        ("thoma_smaller", tr("Lo stesso rapporto con 0,8 volte quell'area"), separate,
         1.273, _growth_at_constant_power(0.8 * area), 0.002, ""),
        ("thoma_larger", tr("Lo stesso rapporto con 1,25 volte quell'area"), separate,
         0.786, _growth_at_constant_power(1.25 * area), 0.002, ""),
    ]  # fmt: skip


def _growth_at_constant_power(area: float) -> float:
    """Each small swing over the one before, with 5,000 m of tunnel of 10 m² that loses 5 m at 20 m³/s."""
    from scipy.integrate import solve_ivp

    def rates(_: float, state: np.ndarray) -> list[float]:
        flow, level = state
        return [9.81 * 10 / 5000 * (100 - level - 0.0125 * flow**2), (flow - 20 * 95 / level) / area]

    def turning(time: float, state: np.ndarray) -> float:
        return rates(time, state)[1]

    levels = solve_ivp(rates, (0, 600), [20, 95.01], events=turning, rtol=1e-10, atol=1e-12).y_events[0][:, 1]
    return float((levels[3] - 95) / (levels[1] - 95))
