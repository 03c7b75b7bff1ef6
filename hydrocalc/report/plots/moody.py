"""Moody's diagram, with the working points of a design."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator
from numpy.typing import ArrayLike

from hydrocalc._language import tr
from hydrocalc.formulas.friction import friction_factor
from hydrocalc.report._wording import number
from hydrocalc.report.plots import GREY, INK, legend, new_figure

__all__ = ["moody", "working_points"]

_RELATIVE_ROUGHNESS = (1e-5, 5e-5, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05)
_FACTORS = (0.006, 0.008, 0.01, 0.015, 0.02, 0.03, 0.04, 0.06, 0.08)


def working_points(pipes: pd.DataFrame, materials: Sequence[str]) -> dict[str, tuple[ArrayLike, ArrayLike]]:
    """The turbulent points of solved pipes, by material and roughness, without those that would overlap."""
    points = pipes.assign(material=list(materials)).query("reynolds > 1e4").round({"reynolds": -4})
    points = points.drop_duplicates(["material", "roughness", "reynolds"])
    return {
        f"{material.capitalize()}, ε = {number(1000 * roughness, 'g')} mm": (
            rows["reynolds"],
            rows["friction_factor"],
        )
        for (material, roughness), rows in points.groupby(["material", "roughness"])
    }


def moody(points: Mapping[str, tuple[ArrayLike, ArrayLike]]) -> Figure:
    """λ against the Reynolds number for a family of ε/D, and `points` as (Re, λ) by legend text."""
    figure, axes = new_figure(8.5)
    turbulent, laminar = np.geomspace(4e3, 1e8, 60), np.array([700, 2000])
    axes.loglog(
        laminar, friction_factor(laminar, 0), "--", color=INK, linewidth=0.9, label=tr("Moto laminare")
    )
    axes.plot(turbulent, friction_factor(turbulent, 0), color=INK, linewidth=0.9, label=tr("Tubo liscio"))
    curves = friction_factor(turbulent[:, None], np.array(_RELATIVE_ROUGHNESS))
    axes.plot(turbulent, curves, color=GREY, linewidth=0.7)
    for roughness, factor in zip(_RELATIVE_ROUGHNESS, curves[-1], strict=True):
        decimals = -int(np.floor(np.log10(roughness)))
        axes.text(1.1e8, factor, f"ε/D = {number(roughness, decimals)}", va="center", fontsize=6.5)
    for (label, (reynolds, factor)), marker in zip(points.items(), cycle("osD^v")):
        axes.plot(reynolds, factor, marker, markersize=3, label=label)
    axes.set(
        xlim=(600, 1e8),
        ylim=(0.0055, 0.095),
        xlabel=tr("Numero di Reynolds Re"),
        ylabel=tr("Indice di resistenza λ"),
    )
    axes.set_xticks(np.logspace(3, 8, 6), [f"10{power}" for power in "³⁴⁵⁶⁷⁸"])
    axes.set_yticks(_FACTORS, [number(factor, 3) for factor in _FACTORS])
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_minor_locator(NullLocator())
    legend(figure)
    return figure
