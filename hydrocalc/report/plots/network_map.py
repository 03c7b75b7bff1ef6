"""A network in plan, with a quantity in colour on its nodes or on its links."""

from collections.abc import Collection, Mapping, Sequence

from matplotlib.figure import Figure

from hydrocalc.network import FlowControlValve, Link, Network, Node, PressureReducingValve, Valve
from hydrocalc.report.plots._live_plan import Point
from hydrocalc.report.plots._network_plan import SYMBOLS, Plan, draw_plan, valve_symbol

__all__ = ["network_map"]


def network_map(
    network: Network,
    coordinates: Mapping[str, Point],
    values: Mapping[str, float],
    label: str,
    *,
    on_links: bool = False,
    vertices: Mapping[str, Sequence[Point]] | None = None,
    failing: Collection[str] = (),
) -> Figure:
    """`values` and `failing` name nodes or, with `on_links`, links. `label` heads the legend.

    What has no coordinates is not drawn. Names are written where they fit, failing ones first.
    """
    plan = Plan(
        coordinates,
        vertices or {},
        ends={name: (link.start, link.end) for name, link in network.links.items()},
        shut={name for name, link in network.links.items() if not link.is_open},
        node_symbols=_symbols(network.nodes),
        link_symbols=_symbols(network.links),
    )
    return draw_plan(plan, values, label, on_links=on_links, failing=failing)


def _symbols(elements: Mapping[str, Node | Link]) -> dict[str, str]:
    symbols = {}
    for name, element in elements.items():
        if isinstance(element, Valve | FlowControlValve | PressureReducingValve):
            symbols[name] = valve_symbol(element.is_open, regulates=not isinstance(element, Valve))
        elif element.kind in SYMBOLS:
            symbols[name] = SYMBOLS[element.kind]
    return symbols
