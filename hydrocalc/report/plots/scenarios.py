"""Some steady states of one or two lines side by side: their schemes, or their piezometric lines."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrocalc._language import tr
from hydrocalc.network import Junction, Tank, Weir
from hydrocalc.report._wording import with_unit
from hydrocalc.report.plots import new_figure
from hydrocalc.report.plots.profile import profile
from hydrocalc.report.plots.scheme import scheme
from hydrocalc.solvers.alignment import vertices
from hydrocalc.solvers.line import along
from hydrocalc.solvers.steady import SteadyState
from hydrocalc.works.aqueduct._regime import Regime

__all__ = ["by_flow", "profiles", "schemes"]

_LEGEND_ROW_CM = 0.5


def by_flow(regimes: Iterable[Regime]) -> dict[str, SteadyState]:
    """The states of some scenarios, by a legend text that gives their flow."""
    return {f"Q\xa0=\xa0{with_unit(regime.flow, 'm³/s', 2)}": regime.state for regime in regimes}


def schemes(
    routes: Mapping[str, Sequence[str]], states: Mapping[str, SteadyState], *, labels: Mapping[str, str]
) -> Figure:
    """One single-line scheme for each state.

    Parameters
    ----------
    routes : the nodes of each line, by its name
    states : by a short title, which is shown when there are several
    labels : the texts of the nodes to name on the first line; it may hold other nodes
    """
    figure, panels = _stack(len(states), above=0.6, height=2.5, below=0.1, legend_rows=1)
    named = {node: labels[node] for node in next(iter(routes.values())) if node in labels}
    for (title, state), axes in zip(states.items(), panels, strict=True):
        axes.set_position(axes.get_position().expanded(1.06, 1).translated(-0.02, 0))  # it has no y axis
        scheme(state, *routes.values(), labels=named, titles=list(routes), axes=axes)
        if len(states) > 1:
            axes.text(-0.015, 0.5, title, transform=axes.transAxes, rotation=90, ha="center", va="center")
    _legend(figure)
    return figure


def profiles(
    routes: Mapping[str, Sequence[str]],
    states: Mapping[str, SteadyState],
    *,
    labels: Mapping[str, str],
    limits: Mapping[str, float] | None = None,
) -> Figure:
    """One profile for each line, with its tanks, weirs, air valves and low points.

    Parameters
    ----------
    routes : the nodes of each line, by its name
    states : by legend text; the works drawn are those of the first
    labels : the texts of the nodes to name; it may hold other nodes
    limits : horizontal levels, by legend text
    """
    figure, panels = _stack(len(routes), above=0.9, height=4.8, below=1.0, legend_rows=2)
    network = next(iter(states.values())).network
    weirs = [link for link in network.links.values() if isinstance(link, Weir) and link.is_open]
    for (line, route), axes in zip(routes.items(), panels, strict=True):
        heads = {label: along(state, route) for label, state in states.items()}
        pipe, nodes = next(iter(heads.values())), [network.nodes[name] for name in route]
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
        axes.set_ylabel(tr("{line}: quota [m s.l.m.]").format(line=line))
    _legend(figure, upper_row=[*states, *(limits or {})])
    return figure


def _stack(
    count: int, *, above: float, height: float, below: float, legend_rows: int
) -> tuple[Figure, list[Axes]]:
    """Panels at fixed places, in centimetres: the automatic layout would cost as much as drawing them."""
    pitch = above + height + below
    total = count * pitch + legend_rows * _LEGEND_ROW_CM
    figure, grid = new_figure(total, count, squeeze=False)
    figure.set_layout_engine(None)
    for index, axes in enumerate(grid.flat):
        axes.set_position((0.08, 1 - (index * pitch + above + height) / total, 0.895, height / total))
    return figure, list(grid.flat)


def _legend(figure: Figure, upper_row: Collection[str] = ()) -> None:
    """The symbols in one row, under a row for the lines named in `upper_row`."""
    handles = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legends.clear()
    step = _LEGEND_ROW_CM / 2.54 / figure.get_figheight()
    for index, row in enumerate(([label for label in handles if label not in upper_row], upper_row)):
        if row:
            figure.legend(
                [handles[label] for label in row], row, ncols=len(row),
                loc="center", bbox_to_anchor=(0.5, (index + 0.5) * step), columnspacing=1.0, handletextpad=0.4,
            )  # fmt: skip
