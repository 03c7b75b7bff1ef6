"""The vertical profile of a line: its reaches, their slopes, and the summits where air gathers."""

from dataclasses import dataclass

import pandas as pd

from hydrocalc.network import Junction, Pipe
from hydrocalc.solvers.alignment import slopes, vertices
from hydrocalc.solvers.line import along
from hydrocalc.works.aqueduct._aqueduct import Aqueduct


@dataclass(frozen=True, eq=False)
class LineProfile:
    """`reaches`: start, end, material, length, chainage, start_invert, end_invert, slope (positive uphill),
    required (the least slope) and missing_drop [m], which is negative where the slope is enough.

    `vertices`: name, chainage, invert, device (air_valve or drain) and unvented (a closed summit with no
    air valve).
    """

    reaches: pd.DataFrame
    vertices: pd.DataFrame

    @property
    def length(self) -> float:
        return float(self.reaches["length"].sum())


def line_profile(
    aqueduct: Aqueduct, line: str, scenario: str, *, min_rise: float, min_fall: float
) -> LineProfile:
    """The profile of a line as far as a scenario has it, beside the least slopes that let air move."""
    state, route = aqueduct.solve(scenario).state, aqueduct.route(line, scenario)
    nodes = along(state, route)
    # A tank that two lines share has one invert: each line keeps the level at which it arrives.
    nodes["invert"] = nodes.groupby("chainage")["invert"].transform("first")
    invert = nodes.set_index("name")["invert"]
    pipes = [link.name for link, _ in state.network.path(route) if isinstance(link, Pipe)]
    table = slopes(nodes, min_rise=min_rise, min_fall=min_fall)
    reaches = table[["start", "end", "length", "slope", "required"]].assign(
        material=[aqueduct.system.materials[pipe] for pipe in pipes],
        chainage=table["length"].cumsum(),
        start_invert=table["start"].map(invert),
        end_invert=table["end"].map(invert),
        missing_drop=(table["required"] - table["slope"].abs()) * table["length"],
    )
    turns = vertices(nodes)[["name", "chainage", "invert", "device"]]
    closed = [
        name
        for name, node in state.network.nodes.items()
        if isinstance(node, Junction) and not node.air_valve
    ]
    return LineProfile(
        reaches, turns.assign(unvented=(turns["device"] == "air_valve") & turns["name"].isin(closed))
    )


def flattest_reach(reaches: pd.DataFrame, level_rounding: float) -> pd.Series:
    """The flattest of `reaches` once `level_rounding` [m] is added to each drop; that slope is `credited`."""
    credited = reaches["slope"].abs() + level_rounding / reaches["length"]
    return reaches.assign(credited=credited).iloc[credited.argmin()]
