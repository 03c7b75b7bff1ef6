"""Closures of the valve at the end of one stretch: their histories at the valve, and their envelopes."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.report.plots.lines import panels
from hydrocalc.report.plots.profile import profile
from hydrocalc.works.aqueduct._closure import Closure
from hydrocalc.works.aqueduct._stretch import VALVE

__all__ = ["envelopes", "histories"]


def histories(closures: Mapping[str, Closure]) -> Figure:
    """The flow and the head just upstream of the valve, for each closure by legend text."""
    flows = {label: (each.run.time, each.run.flow[VALVE]) for label, each in closures.items()}
    heads = {
        label: (each.run.time, each.run.head[each.stretch.names[-1]]) for label, each in closures.items()
    }
    contents = {
        tr("Portata alla valvola"): {"series": flows, "y_label": tr("Portata [m³/s]")},
        tr("Carico alla valvola"): {"series": heads, "y_label": tr("Quota [m s.l.m.]")},
    }
    return panels(contents, tr("Tempo [s]"), "", height_cm=6.5)


def envelopes(closures: Mapping[str, Closure], *, labels: Mapping[str, str]) -> Figure:
    """The extreme heads along the stretch, under the decree's limit. `labels` may hold other nodes."""
    stretch = next(iter(closures.values())).stretch
    bands = {label: each.envelope for label, each in closures.items()}
    return profile(
        stretch.profile,
        {tr("Moto permanente"): stretch.profile},
        envelopes={
            label: (band["chainage"], band["lowest"], band["highest"]) for label, band in bands.items()
        },
        limits={tr("Limite del D.M."): stretch.running_level + stretch.allowed},
        air_valves=[node.name for node in stretch.nodes if node.air_valve],
        labels={name: labels[name] for name in stretch.names if name in labels},
        height_cm=7,
    )
