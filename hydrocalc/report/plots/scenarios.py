"""The schemes and the profiles of some steady states of one or two lines, in one figure."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrocalc.network import Junction, Tank, Weir
from hydrocalc.report.plots import new_figure
from hydrocalc.report.plots.profile import profile
from hydrocalc.report.plots.scheme import scheme
from hydrocalc.solvers.alignment import vertices
from hydrocalc.solvers.line import along
from hydrocalc.solvers.steady import SteadyState

__all__ = ["scenarios"]

_SCHEME_CM, _PROFILE_CM, _LEGEND_CM = 3.0, 5.4, 1.8


def scenarios(
    routes: Mapping[str, Sequence[str]],
    schemes: Mapping[str, SteadyState],
    profiles: Mapping[str, Mapping[str, SteadyState]],
    *,
    labels: Mapping[str, str],
    limits: Mapping[str, float] | None = None,
) -> Figure:
    """Schemes above profiles, on which tanks, weirs, air valves and low points are marked.

    Parameters
    ----------
    routes : the nodes of each line, by its name
    schemes : the state to draw in each scheme, by title
    profiles : for each line to draw, its states by legend text
    labels : the texts of the nodes to name; it may hold nodes of other networks
    limits : horizontal levels on the profiles, by legend text
    """
    heights = [_SCHEME_CM] * len(schemes) + [_PROFILE_CM] * len(profiles)
    figure, grid = new_figure(sum(heights) + _LEGEND_CM, len(heights), height_ratios=heights, squeeze=False)
    panels = iter(grid.flat)
    named = {node: labels[node] for route in routes.values() for node in route if node in labels}
    for (title, state), axes in zip(schemes.items(), panels, strict=False):
        scheme(state, *routes.values(), labels=named, titles=list(routes), axes=axes)
        axes.set_title(title)
    for (line, states), axes in zip(profiles.items(), panels, strict=True):
        _profile(axes, routes[line], states, labels, limits)
        axes.set_title(f"Profilo {line}")
    return figure


def _profile(
    axes: Axes,
    route: Sequence[str],
    states: Mapping[str, SteadyState],
    labels: Mapping[str, str],
    limits: Mapping[str, float] | None,
) -> None:
    heads = {label: along(state, route) for label, state in states.items()}
    pipe, network = next(iter(heads.values())), next(iter(states.values())).network
    nodes = [network.nodes[name] for name in route]
    weirs = [link for link in network.links.values() if isinstance(link, Weir) and link.is_open]
    turns = vertices(pipe)
    profile(
        pipe,
        heads,
        limits=limits,
        shafts=[node.name for node in nodes if isinstance(node, Tank)],
        weirs={weir.start: weir.crest for weir in weirs if weir.start in route},
        air_valves=[node.name for node in nodes if isinstance(node, Junction) and node.air_valve],
        drains=list(turns["name"][turns["device"] == "drain"]),
        labels={name: labels[name] for name in route if name in labels},
        axes=axes,
    )
