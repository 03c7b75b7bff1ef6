"""Air valves, vertical alignment and the fit of local losses, against printed values and closed forms."""

import math

import numpy as np
import pandas as pd

from hydrocalc._language import noted, tr
from hydrocalc.formulas import air_valves
from hydrocalc.network import Junction, Network, Pipe, Reservoir
from hydrocalc.solvers.alignment import slopes, vertices
from hydrocalc.solvers.calibration import fit_local_losses
from hydrocalc.verification import Evidence

__all__ = ["evidence"]

_PRINTED = noted("ACEA ATO2, relazione idraulica A250PDS R005, §5.2.4")


def evidence() -> list[Evidence]:
    """The rows of this topic."""
    return [*_valves(), *_alignment(), _fit()]


def _valves() -> list[Evidence]:
    speed = air_valves.air_velocity(6.7, 0.2, count=2)
    vacuum, overpressure = air_valves.air_pressure_head(speed, np.array([1.5, 1.9]))
    buoyancy = air_valves.float_closing_force(0, 0.005, 0.001, 5)
    return [
        Evidence(
            "air_valves.vacuum",
            tr("Depressione con due sfiati da 0,2 m e 6,7 m³/s"),
            tr(_PRINTED),
            1.12,
            vacuum,
            0.005,
            "m",
        ),
        Evidence(
            "air_valves.overpressure",
            tr("Sovrappressione negli stessi sfiati"),
            tr(_PRINTED),
            1.42,
            overpressure,
            0.005,
            "m",
        ),
        Evidence(
            "air_valves.float",
            tr("Forza netta su un galleggiante sommerso di 1 l e 5 N"),
            tr("Principio di Archimede"),
            0.998 * 9.81 - 5,
            buoyancy,
            1e-9,
            "N",
        ),
    ]


def _alignment() -> list[Evidence]:
    chainage = np.arange(0.0, 1001)
    wave = pd.DataFrame(
        {"name": chainage, "chainage": chainage, "invert": np.sin(2 * np.pi * chainage / 1000)}
    )
    summit, trough = vertices(wave)["chainage"]
    source = tr("Profilo sinusoidale, forma chiusa")
    return [
        Evidence("alignment.air_valve", tr("Progressiva dello sfiato"), source, 250, summit, 0.5, "m"),
        Evidence("alignment.drain", tr("Progressiva dello scarico"), source, 750, trough, 0.5, "m"),
        Evidence(
            "alignment.slope",
            tr("Pendenza massima"),
            source,
            2 * math.pi,
            1000 * slopes(wave)["slope"].max(),
            1e-3,
            "‰",
        ),
    ]


def _fit() -> Evidence:
    pipe = Pipe("AB", "A", "B", 1000, 0.5, 0.02, friction="fixed", k=1)
    main = Network([Junction("A", demand=-2 * pipe.area), Reservoir("B", 0)], [pipe])  # 2 m/s
    exact = 10 * 2 * 9.81 / 2**2 - 0.02 * 1000 / 0.5
    label = tr("Coefficiente K calibrato su una perdita di 10 m")
    return Evidence(
        "calibration.k",
        label,
        tr("Forma chiusa con λ costante"),
        exact,
        fit_local_losses(main, {"A": 10}).k["AB"],
        1e-6,
    )
