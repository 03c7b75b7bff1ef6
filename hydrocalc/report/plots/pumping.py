"""The figures of a pumping station: its curves, a trip in time, and the choice of an air vessel."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.report._wording import number
from hydrocalc.report.plots import GREEN, GREY, INK, ORANGE, RED, WATER, legend, new_figure
from hydrocalc.report.plots.lines import panels
from hydrocalc.report.plots.profile import profile
from hydrocalc.works.pumping import AirValves, Station
from hydrocalc.works.pumping._curve import PumpCurves
from hydrocalc.works.pumping._duty import Duty
from hydrocalc.works.pumping._sizing import VesselSizing
from hydrocalc.works.pumping._trips import Trips

__all__ = ["duty_chart", "pump_curves", "trip_envelope", "trip_histories", "vessel_trade_off"]

_POINT = {"linestyle": "", "color": INK, "markerfacecolor": "white", "zorder": 5}


def duty_chart(station: Station, reduced: list[Duty]) -> Figure:
    """The pumps' curves at full speed and at that of the `reduced` duties, across the system's."""
    figure, axes = new_figure(9)
    curve, speed = station.pump.smooth, reduced[0].relative_speed
    for count in range(1, station.pumps + 1):
        flow = 1000 * count * curve["flow"]
        axes.plot(flow, curve["head"], color=WATER, linewidth=1.5, label=tr("Pompe a velocità nominale"))
        label = tr("Pompe con α = {share} %").format(share=number(100 * speed, 0))
        axes.plot(
            speed * flow, speed**2 * curve["head"], color=WATER, linestyle="--", linewidth=0.8, label=label
        )
        end = flow.iloc[-1], curve["head"].iloc[-1]
        axes.annotate(f"{count} ×", end, xytext=(3, -3), textcoords="offset points", color=WATER)

    most = max(station.pumps * station.pump.last_flow, *(duty.flow for duty in station.duties))
    flows = np.linspace(0, 1.06 * most, 40)
    names = {
        "aged": tr("Impianto, tubi usati"),
        "new": tr("Impianto, tubi nuovi") if len(station.main.ages) > 1 else tr("Impianto"),
    }
    heads = {each: [station.system.head(flow, each) for flow in flows] for each in station.conditions}
    for condition, head in heads.items():
        colour = ORANGE if condition.age == station.main.ages[0] else GREEN
        if condition.levels == "design":
            axes.plot(1000 * flows, head, color=colour, linewidth=1.5, label=names[condition.age])
        else:
            axes.plot(1000 * flows, head, color=colour, linewidth=0.7, linestyle=":")
    if any(condition.levels != "design" for condition in heads):
        axes.plot([], [], color=GREY, linewidth=0.7, linestyle=":", label=tr("Impianto ai livelli estremi"))

    for duties, marker, label in (
        (station.duties, "o", tr("Punti di lavoro")),
        (reduced, "s", tr("A velocità ridotta")),
    ):
        if points := [(1000 * duty.flow, duty.head) for duty in duties if duty.flow > 0]:
            axes.plot(*zip(*points, strict=True), marker=marker, markersize=3.5, label=label, **_POINT)
    top = max(station.pump.head(0.0), *(condition.static_lift for condition in heads))
    axes.set(xlabel=tr("Portata [l/s]"), ylabel=tr("Prevalenza [m]"), xlim=(0, 1000 * flows[-1]))
    axes.set_ylim(top=min(axes.get_ylim()[1], 1.15 * top))
    legend(figure)
    return figure


def pump_curves(pump: PumpCurves) -> Figure:
    """Power, efficiency and required NPSH of one pump, with the maker's points."""
    shown = {
        "power": (tr("Potenza all'asse"), "kW", 1e-3),
        "efficiency": (tr("Rendimento"), "%", 100),
        "npsh": (tr("NPSH richiesto"), "m", 1),
    }
    contents = {
        title: {
            "series": {tr("Curva interpolata"): (1000 * pump.smooth["flow"], scale * pump.smooth[column])},
            "marks": {tr("Punti assegnati"): (1000 * pump.points["flow"], scale * pump.points[column])},
            "y_label": f"[{unit}]",
        }
        for column, (title, unit, scale) in shown.items()
        if pump.points[column].count() > 1
    }
    return panels(contents, tr("Portata [l/s]"), "", columns=3, height_cm=5.5)


def trip_envelope(trips: Trips) -> Figure:
    """The extreme heads of all the conditions on the profile."""
    envelope, main = trips.envelope, trips.station.main
    return profile(
        main.route,
        {tr("Regime, condizione di progetto"): (envelope["chainage"], envelope["steady"])},
        envelopes={tr("Carichi estremi"): (envelope["chainage"], envelope["lowest"], envelope["highest"])},
        air_valves=trips.protection.nodes if isinstance(trips.protection, AirValves) else (),
        labels=[main.names[0], main.names[-1]] if main.is_long else None,
        height_cm=7.5,
    )


def trip_histories(trips: Trips) -> Figure:
    """Head, flows, speed and any volume of air, in the design's condition."""
    trip = trips.each[0]
    history = trip.history
    time = history["time"]
    contents: dict[str, dict] = {
        tr("Quota piezometrica"): {
            "series": {tr("Alle pompe"): (time, history["head"])},
            "limits": {tr("Livello di consegna"): trip.condition.delivery_level},
            "y_label": tr("[m s.l.m.]"),
        },
        tr("Portata"): {
            "series": {
                tr("Alle pompe"): (time, 1000 * history["pump_flow"]),
                tr("Allo sbocco"): (time, 1000 * history["delivered"]),
            },
            "y_label": "[l/s]",
        },
        tr("Velocità di rotazione"): {
            "series": {tr("Alle pompe"): (time, history["speed"])},
            "y_label": tr("[giri/min]"),
        },
    }
    if trips.max_air_volume:
        contents[tr("Volume d'aria")] = {
            "series": {tr("Nella cassa"): (time, history["air_volume"])},
            "y_label": "[m³]",
        }
    return panels(contents, tr("Tempo [s]"), "", columns=2 if trips.max_air_volume else 3)


def vessel_trade_off(sizing: VesselSizing, trade_off: pd.DataFrame, min_pressure: float) -> Figure:
    """The least air for each throttle, and what more or less air does to the extremes."""
    figure, (throttles, low, high) = new_figure(6.5, 1, 3)
    tried = sizing.throttles
    places = np.arange(len(tried))
    is_best = tried["inflow_orifice"].fillna(0) == (sizing.least.inflow_orifice or 0)
    throttles.bar(places, tried["air_volume"], color=np.where(is_best, WATER, GREY), width=0.7)
    for place in places[tried["air_volume"].isna()]:
        throttles.text(place, 0, " " + tr("nessun volume"), rotation=90, ha="center", va="bottom", color=GREY)
    orifices = [tr("senza") if np.isnan(bore) else number(1000 * bore, 0) for bore in tried["inflow_orifice"]]
    throttles.set_xticks(places, orifices, rotation=90)
    throttles.set(title=tr("Minimo volume d'aria"), xlabel=tr("Diaframma in ingresso [mm]"), ylabel="[m³]")
    throttles.set_xlim(-0.7, len(tried) - 0.3)
    throttles.grid(axis="x", visible=False)

    for is_throttled, rows in trade_off.groupby("is_throttled"):
        style = (
            {"color": WATER, "label": tr("Con il diaframma scelto")}
            if is_throttled
            else {"color": ORANGE, "label": tr("Senza diaframma in ingresso"), "linewidth": 2}
        )
        low.plot(rows["air_volume"], rows["min_pressure"] - min_pressure, **style)
        high.plot(rows["air_volume"], rows["surge_margin"], **style)
    for axes, title in ((low, tr("Depressione")), (high, tr("Sovrappressione"))):
        axes.axhline(0, color=RED, linestyle="--", linewidth=0.9, label=tr("Limite"))
        axes.axvline(
            sizing.adopted.air_volume, color=INK, linestyle=":", linewidth=0.9, label=tr("Volume adottato")
        )
        axes.set(title=title, xlabel=tr("Volume d'aria a regime [m³]"), ylabel=tr("Margine [m]"))
    legend(figure)
    return figure
