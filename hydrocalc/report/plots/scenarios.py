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

# The room above a panel, its height and the room below it, in centimetres.
_SCHEME, _PROFILE = (0.7, 2.1, 0.1), (0.9, 4.2, 1.0)
_LEGEND_CM = 2.4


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
    schemes : the state to draw in each scheme, by a short title
    profiles : for each line to draw, its states by legend text
    labels : the texts of the nodes to name; it may hold nodes of other networks
    limits : horizontal levels on the profiles, by legend text
    """
    figure, panels = _stack([_SCHEME] * len(schemes) + [_PROFILE] * len(profiles))
    named = {node: labels[node] for node in next(iter(routes.values())) if node in labels}
    for (title, state), axes in zip(schemes.items(), panels, strict=False):
        scheme(state, *routes.values(), labels=named, titles=list(routes), axes=axes)
        axes.text(
            -0.06, 0.5, title, transform=axes.transAxes, rotation=90, ha="center", va="center", weight="bold"
        )
    for (line, states), axes in zip(profiles.items(), panels[len(schemes) :], strict=True):
        _profile(axes, routes[line], states, labels, limits)
        axes.set_ylabel(f"{line}: quota [m s.l.m.]")
    return figure


def _stack(panels: list[tuple[float, float, float]]) -> tuple[Figure, list[Axes]]:
    """Panels at fixed places: the automatic layout would cost as much as drawing them."""
    top = total = sum(map(sum, panels)) + _LEGEND_CM
    figure, grid = new_figure(total, len(panels), squeeze=False)
    figure.set_layout_engine(None)
    for axes, (above, height, below) in zip(grid.flat, panels, strict=True):
        axes.set_position((0.08, (top - above - height) / total, 0.905, height / total))
        top -= above + height + below
    return figure, list(grid.flat)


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
