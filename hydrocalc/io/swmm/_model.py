"""A network, its initial state and its events as the text of a SWMM input file."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas._arguments import require_non_negative, require_positive
from hydrocalc.io.swmm._writer import Outlet, Writer
from hydrocalc.network import Network, Pipe, Reservoir, Schedule, Weir

_MAX_CONDUITS = 20_000
_MAX_CONDUIT_STEPS = 2e8  # a few minutes of computing
_MAX_REPORTS = 100_000


@dataclass(frozen=True)
class SwmmModel:
    """The text of an input file, and the identifiers that it gives to the network's elements.

    `links` holds each open link's pieces from start to end; `outlets` is keyed by node.
    """

    text: str = field(repr=False)
    duration: int
    report_step: int
    steps_per_report: int
    nodes: Mapping[str, str] = field(repr=False)
    links: Mapping[str, tuple[str, ...]] = field(repr=False)
    outlets: Mapping[str, str] = field(repr=False)
    warm_up: int = 0


def write_swmm(
    network: Network,
    *,
    heads: Mapping[str, float],
    flows: Mapping[str, float],
    duration: float,
    time_step: float,
    conduit_length: float,
    report_step: int = 60,
    warm_up: float = 0.0,
    inflows: Mapping[str, Schedule] | None = None,
    levels: Mapping[str, Schedule] | None = None,
    outlets: Sequence[Outlet] = (),
    head_tolerance: float = 0.0005,
    max_trials: int = 20,
) -> SwmmModel:
    """A dynamic-wave model of Strickler pipes, weirs, junctions, tanks and reservoirs.

    Parameters
    ----------
    heads, flows : the initial state by node [m] and link [m³/s]; what is left out starts dry or at rest.
        The engine starts a conduit with a flow at normal depth, so leave a full one at rest and warm it up.
    duration : [s], rounded up to a whole number of reports
    time_step : the engine's fixed step [s], shortened to divide `report_step`
    conduit_length : pipes are cut into conduits no longer than this [m]
    report_step : whole seconds between results
    warm_up : [s] run before time zero, with the outlets shut and the schedules at rest; rounded like `duration`
    inflows : flow into a node [m³/s], in the place of its demand
    levels : level of a reservoir [m], in the place of its fixed one
    head_tolerance, max_trials : a step is iterated until heads move by less [m], or this many times
    """
    require_positive(
        duration=duration, time_step=time_step, conduit_length=conduit_length, report_step=report_step
    )
    require_positive(head_tolerance=head_tolerance, max_trials=max_trials)
    require_non_negative(warm_up=warm_up)
    if report_step != int(report_step) or not 0.001 <= time_step <= report_step:
        raise InputError("time_step: expected from 0.001 s up to report_step, which is in whole seconds")
    duration, warm_up = (math.ceil(time / report_step) * int(report_step) for time in (duration, warm_up))
    inflows, levels = inflows or {}, levels or {}
    _check_size(network, warm_up + duration, time_step, conduit_length, report_step)
    _check_events(network, "inflows", list(inflows), fixed_level=False)
    _check_events(network, "outlets", [outlet.node for outlet in outlets], fixed_level=False)
    _check_events(network, "levels", list(levels), fixed_level=True)

    writer = Writer(network, heads, levels, warm_up, duration)
    steps = math.ceil(report_step / time_step - 1e-9)
    writer.options(report_step / steps, int(report_step), head_tolerance, max_trials)
    for node in network.nodes.values():
        if not isinstance(node, Reservoir):
            writer.node(node, inflows.get(node.name, Schedule((0.0,), (-node.demand,))))
    links = {}
    for name, link in network.links.items():
        if not link.is_open:
            continue
        if isinstance(link, Pipe) and link.friction == "strickler":
            links[name] = writer.pipe(link, conduit_length, flows.get(name, 0.0))
        elif isinstance(link, Weir):
            links[name] = (writer.weir(link),)
        else:
            raise InputError(f"link {name!r}: a SWMM model takes only weirs and Strickler pipes")
    drains = {outlet.node: writer.outlet(outlet) for outlet in outlets}
    writer.doubt_narrow_tanks()
    return SwmmModel(
        str(writer.text), duration, int(report_step), steps, writer.nodes, links, drains, warm_up
    )


def _check_size(
    network: Network, duration: float, time_step: float, conduit_length: float, report_step: float
) -> None:
    pipes = [link for link in network.links.values() if isinstance(link, Pipe) and link.is_open]
    conduits = sum(math.ceil(pipe.length / conduit_length) for pipe in pipes)
    for what, count, limit, remedy in (
        ("conduits", conduits, _MAX_CONDUITS, "use longer conduits"),
        (
            "conduit-steps",
            conduits * duration / time_step,
            _MAX_CONDUIT_STEPS,
            "shorten it or use longer steps",
        ),
        ("reports", duration / report_step, _MAX_REPORTS, "shorten it or report less often"),
    ):
        if count > limit:
            raise InputError(
                f"the SWMM run needs {count:.3g} {what}, over the limit of {limit:.3g}: {remedy}"
            )


def _check_events(network: Network, argument: str, names: Sequence[str], *, fixed_level: bool) -> None:
    if len(set(names)) < len(names):
        raise InputError(f"{argument}: expected at most one at each node")
    for name in names:
        if name not in network.nodes:
            raise unknown_name("node", name, network.nodes, argument)
        if isinstance(network.nodes[name], Reservoir) != fixed_level:
            expected = "a reservoir" if fixed_level else "a junction or a tank"
            raise InputError(f"{argument}: expected {expected} at node {name!r}")
