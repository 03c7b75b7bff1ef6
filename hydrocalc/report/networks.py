"""How a report shows a distribution network's period: its times, plans, histories and devices."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from hydrocalc._language import noted, tr
from hydrocalc.network._pump_curve import PumpCurve
from hydrocalc.report._wording import with_unit
from hydrocalc.report.glossary import quantity
from hydrocalc.report.plots._network_plan import SYMBOLS, Plan, draw_plan, valve_symbol
from hydrocalc.report.plots.lines import lines, panels
from hydrocalc.works.distribution._period import Period

__all__ = ["duty_figure", "history_figure", "period_map", "step_names"]

_CONDITIONS = {"start": noted("stato iniziale"), "peak": noted("punta"), "rest": noted("consumi nulli")}


def step_names(period: Period) -> pd.Series:
    """By step: the hour by the model's clock, with its day if there are several, or else the condition."""
    network, steps = period.network, period.steps
    if not network.duration:
        return steps.condition.map(_CONDITIONS).map(tr)

    def name(time: int) -> str:
        day, minutes = divmod((network.clock + time) // 60, 1440)
        hour = f"{minutes // 60:02}:{minutes % 60:02}"
        text = tr("giorno {day}, ore {hour}") if network.duration > 86_400 else tr("ore {hour}")
        return text.format(day=day + 1, hour=hour).replace(" ", "\xa0")

    return steps.time.map(name)


def period_map(
    period: Period,
    values: pd.Series,
    label: str,
    limits: tuple[float, float | None],
    failing: Collection[str],
    details: Mapping[str, pd.Series],
    *,
    on_links: bool = False,
) -> Figure:
    """The plan, with devices as they stand at the peak. `details` holds quantities of the glossary for the hover."""
    texts: dict[str, list[str]] = {}
    for name, column in details.items():
        entry = quantity(name)
        for element, value in column.replace(np.inf, np.nan).dropna().items():
            printed = (
                value if isinstance(value, str) else with_unit(value * entry.scale, entry.unit, entry.digits)
            )
            texts.setdefault(element, []).append(f"{entry.label}: {printed}")
    return draw_plan(
        _plan(period),
        values.to_dict(),
        label,
        on_links=on_links,
        failing=failing,
        limits=limits,
        details={element: "\n".join(rows) for element, rows in texts.items()},
    )


def _plan(period: Period) -> Plan:
    network, links = period.network, period.peak.links
    shut = set(links.index[links.status == "shut"])
    symbols = dict.fromkeys(network.pumps, SYMBOLS["pump"])
    for name in network.valves:
        symbols[name] = valve_symbol(name not in shut, regulates=links.kind[name] != "TCV")
    return Plan(
        network.coordinates,
        network.vertices,
        ends=dict(zip(links.index, zip(links.start, links.end, strict=True), strict=True)),
        shut=shut.intersection(network.pipes),
        node_symbols=network.nodes.kind[network.fixed].map(SYMBOLS).to_dict(),
        link_symbols=symbols,
    )


def history_figure(period: Period, min_pressure: float) -> Figure:
    """Demand and supply, the lowest pressure, and the levels of the tanks that move most."""
    steps = period.steps
    hours = steps.time / 3600

    def held(values: pd.Series) -> tuple[np.ndarray, np.ndarray]:
        """A step's solution holds until the next."""
        return np.repeat(hours.to_numpy(), 2)[1:], np.repeat(values.to_numpy(), 2)[:-1]

    contents: dict[str, dict[str, Any]] = {
        tr("Portate"): {
            "series": {
                tr("Richiesta"): held(1000 * steps.demand),
                tr("Dai livelli imposti"): held(1000 * steps.supply),
            },
            "y_label": tr("Portata [l/s]"),
        },
        tr("Pressione alle utenze"): {
            "series": {tr("Nodo più sfavorito"): held(steps.min_pressure)},
            "limits": {tr("Minimo ammesso"): min_pressure},
            "y_label": tr("Pressione [m]"),
        },
    }
    if len(period.tanks):
        moving = (period.tanks.highest_level - period.tanks.lowest_level).round(3).nlargest(5).index
        levels = {tr("Serbatoio {name}").format(name=name): (hours, period.levels[name]) for name in moving}
        contents[tr("Livelli nei serbatoi")] = {"series": levels, "y_label": tr("Sul fondo [m]")}
    figure = panels(contents, tr("Tempo dall'inizio [h]"), "", columns=1)
    if (span := hours.max()) >= 24:  # ticks that fall on whole days
        spacing = next((each for each in (3, 6, 12) if span <= 8 * each), 24 * np.ceil(span / 240))
        for axes in figure.axes:
            axes.xaxis.set_major_locator(MultipleLocator(spacing))
    return figure


def duty_figure(period: Period, most: int) -> Figure | None:
    """The duty points on the curves at full speed, first of the pumps beyond them. None if no such pump runs."""
    curves = period.network.pump_curves
    running = period.pumps[period.pumps.index.isin(curves)].dropna(subset="max_power")
    contents = {}
    for name in running.round(3).nlargest(most, ["beyond_curve", "energy", "max_power"]).index:
        curve = PumpCurve(curves[name])
        flows = np.union1d(np.linspace(curve.flows[0], curve.flows[-1], 30), curve.flows)
        duty = pd.DataFrame({"flow": 1000 * period.pump_flows[name], "head": period.pump_heads[name]})
        duty = duty.dropna().round(1).drop_duplicates()
        contents[tr("Pompa {name}").format(name=name)] = {
            "series": {tr("Curva a giri nominali"): (1000 * flows, [curve(flow)[0] for flow in flows])},
            "marks": {tr("Punti di funzionamento"): (duty["flow"], duty["head"])},
        }
    if len(contents) == 1:
        (content,) = contents.values()
        return lines(
            content["series"],
            tr("Portata [l/s]"),
            tr("Prevalenza [m]"),
            marks=content["marks"],
            height_cm=5.5,
        )
    return panels(contents, tr("Portata [l/s]"), tr("Prevalenza [m]"), columns=2) if contents else None
