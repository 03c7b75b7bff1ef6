"""The fields of use of turbines, and what a plant takes of a river."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from hydrocalc._language import tr
from hydrocalc.report._wording import number
from hydrocalc.report.plots import GREEN, INK, PALETTE, WATER, WATER_FILL, legend, new_figure
from hydrocalc.works.hydropower import TURBINES, Plant, Production

__all__ = ["duration_curve", "turbine_choice"]


def _plain_tick(value: float, _position: int) -> str:
    return number(value, "g")


def turbine_choice(plant: Plant) -> Figure:
    """The design point among the fields of use, beside the overall efficiency at part load."""
    figure, (fields, curve) = new_figure(8, 1, 2, width_ratios=(3, 2))
    for kind, colour in zip(TURBINES.values(), PALETTE, strict=False):
        flows, heads = [*kind.least_flows, *kind.largest_flows[::-1]], [*kind.heads, *kind.heads[::-1]]
        fields.fill(flows, heads, facecolor=(colour, 0.1), edgecolor=colour, linewidth=1, label=kind.name)
    fields.plot(plant.design_flow, plant.net_head, "o", color=INK, label=tr("Punto di progetto"))
    fields.set(xscale="log", yscale="log", xlabel=tr("Portata [m³/s]"), ylabel=tr("Salto netto [m]"))
    fields.set_title(tr("Campi di impiego"))
    for axis in (fields.xaxis, fields.yaxis):
        axis.set_major_formatter(FuncFormatter(_plain_tick))
    fields.minorticks_off()

    loads = np.array([*(load for load in plant.curve.loads if load < 1), 1])
    curve.plot(loads * plant.design_flow, plant.curve(loads), color=INK)
    curve.set(xlim=(0, plant.design_flow), ylim=(0, 1), xlabel=tr("Portata [m³/s]"))
    curve.set_title(tr("Rendimento complessivo"))
    legend(figure)
    return figure


def duration_curve(production: Production) -> Figure:
    """The river's flows by duration, with what is released and, without storage, what is turbined."""
    figure, axes = new_figure(7)
    days = production.days.sort_values("river", ascending=False, kind="stable")
    duration = days["days"].cumsum() - days["days"] / 2
    shown = days.assign(duration=duration).iloc[np.linspace(0, len(days) - 1, 730).astype(int)]
    duration, released = shown["duration"], shown["released"]
    axes.plot(duration, shown["river"], color=INK, label=tr("Portata del corso d'acqua"))
    axes.fill_between(duration, 0, released, facecolor=(GREEN, 0.3), label=tr("Deflusso ecologico"))
    if not production.is_regulated:
        top = released + shown["turbined"]
        axes.fill_between(duration, released, top, facecolor=WATER_FILL, label=tr("Portata turbinata"))
    full = production.environmental_flow + production.plant.design_flow
    axes.axhline(
        full,
        color=WATER,
        linestyle="--",
        linewidth=0.9,
        label=tr("Deflusso ecologico più portata di progetto"),
    )
    highest = max(1.3 * full, float(production.river.exceeded(10)))  # floods would flatten the rest
    axes.set(xlim=(0, 365), ylim=(0, highest), xlabel=tr("Durata [giorni]"), ylabel=tr("Portata [m³/s]"))
    legend(figure)
    return figure
