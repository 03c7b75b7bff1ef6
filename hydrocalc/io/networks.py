"""A network and its scenarios, read from a folder of a case. docs/case-data.md describes the files."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas.constants import WATER_VISCOSITY
from hydrocalc.io._network_tables import FIELDS, Row, build_link, build_node, number
from hydrocalc.io._scenarios import Scenario, read_scenarios, scenario_place
from hydrocalc.io._text import quoted
from hydrocalc.io.case import Case, Entry, Inputs
from hydrocalc.io.tables import Field
from hydrocalc.io.tables._reader import Table, doubt_unused_columns, load_table
from hydrocalc.network import Link, Network, Node, Reservoir

__all__ = ["System", "load_system"]

_LOSS_FIELDS = (Field("set", kind=str), Field("link", kind=str), Field("k", minimum=0))


@dataclass(frozen=True, repr=False)
class System(ShowsTables):
    """All the works of a case on one basis, from which each scenario takes its `Network`."""

    inputs: Inputs
    _nodes: list[Row]
    _links: list[Row]
    _scenarios: dict[str, Scenario]
    _fitted: dict[str, dict[str, float]]
    _built: dict[str, dict[str, Link]] = field(default_factory=dict, init=False)  # by roughness

    @cached_property
    def values(self) -> dict[str, Any]:
        """The value of each input, by dotted key."""
        return dict(_flatten(self.inputs))

    @cached_property
    def entries(self) -> dict[str, Entry]:
        """Each input with its label and origin, by dotted key."""
        return dict(zip(self.values, self.inputs.entries(), strict=True))

    @property
    def scenarios(self) -> dict[str, str]:
        """The label of each scenario, by name."""
        return {name: scenario.label for name, scenario in self._scenarios.items()}

    @cached_property
    def labels(self) -> dict[str, str]:
        """The label of each node, by name."""
        return {row.name: row.cells.get("label", row.name) for row in self._nodes}

    @cached_property
    def materials(self) -> dict[str, str]:
        """The material of each pipe, by name."""
        return {row.name: row.cells["material"] for row in self._links if row.table == "pipes"}

    @cached_property
    def groups(self) -> dict[str, list[str]]:
        """The links of each group and of each line."""
        return _groups(self._links)

    @cached_property
    def lines(self) -> list[str]:
        """The names of the lines, in the order of the tables."""
        return list(dict.fromkeys(row.cells["line"] for row in self._links if "line" in row.cells))

    def with_values(self, changes: Mapping[str, float]) -> "System":
        """A copy in which some inputs, named by dotted key, have other values and count as assumed."""
        for key in changes:
            if key not in self.values:
                raise unknown_name("input", key, self.values)
        return replace(self, inputs=Inputs(_content(self.inputs, changes), "stated", "inputs"))

    def with_scenario(self, name: str, label: str, *, extends: str, inflows: Mapping[str, Any]) -> "System":
        """A copy with one more scenario: another with other inflows, as numbers or keys of inputs."""
        if extends not in self._scenarios:
            raise unknown_name("scenario", extends, self._scenarios)
        parent = self._scenarios[extends]
        added = replace(parent, label=label, inflows={**parent.inflows, **inflows})
        return replace(self, _scenarios={**self._scenarios, name: added})

    def relabelled(self, relabel: Callable[[str], str]) -> "System":
        """A copy with `relabel` applied to the label of each node and scenario, as to translate it."""
        nodes = [
            replace(row, cells={**row.cells, "label": relabel(self.labels[row.name])}) for row in self._nodes
        ]
        scenarios = {name: replace(each, label=relabel(each.label)) for name, each in self._scenarios.items()}
        return replace(self, _nodes=nodes, _scenarios=scenarios)

    def network(self, scenario: str, *, fitted_losses: bool = True) -> Network:
        """The network of a scenario. With `fitted_losses=False` it keeps the k of the tables."""
        if scenario not in self._scenarios:
            raise unknown_name("scenario", scenario, self._scenarios)
        chosen = self._scenarios[scenario]
        links = list(
            self._links_of(chosen, self._fitted.get(chosen.losses or "", {}) if fitted_losses else {})
        )
        ends = {name for link in links for name in (link.start, link.end)}
        nodes = {name: node for name, node in self._built_nodes.items() if name in ends}
        self._set_boundaries(nodes, chosen, scenario_place(scenario))
        viscosity = number(
            self.values.get("water.viscosity_m2s", WATER_VISCOSITY), {}, "inputs.yaml, water.viscosity_m2s"
        )
        return Network(nodes.values(), links, viscosity=viscosity)

    def route(self, line: str, network: Network) -> list[str]:
        """The nodes of a line from upstream, as far as `network` holds its links without a break."""
        rows = [row for row in self._links if row.cells.get("line") == line]
        if not rows:
            raise unknown_name("line", line, self.lines)
        ahead: dict[str, str] = {}
        for link in (network.links[row.name] for row in rows if row.name in network.links):
            if ahead.setdefault(link.start, link.end) != link.end:
                raise InputError(f"line {line!r}: expected a single chain, but it forks at {link.start!r}")
        names = [rows[0].cells["start"]]
        while names[-1] in ahead:
            names.append(ahead.pop(names[-1]))
        return names

    def tables(self) -> dict[str, pd.DataFrame]:
        return {
            "scenarios": pd.Series(self.scenarios, name="label").to_frame(),
            "inputs": pd.Series(self.values, name="value", dtype=object).to_frame(),
        }

    @cached_property
    def _built_nodes(self) -> dict[str, Node]:
        return {row.name: build_node(row, self.values) for row in self._nodes}

    def _links_of(self, scenario: Scenario, fitted: Mapping[str, float]) -> Iterator[Link]:
        roughness = scenario.roughness
        if roughness not in self._built:
            self._built[roughness] = {
                row.name: build_link(row, self.values, roughness) for row in self._links
            }
        for name, link in self._built[roughness].items():
            if name in scenario.without:
                continue
            changes: dict[str, Any] = {"k": fitted[name]} if name in fitted else {}
            if name in scenario.is_open:
                changes["is_open"] = scenario.is_open[name]
            yield replace(link, **changes) if changes else link

    def _set_boundaries(self, nodes: dict[str, Node], scenario: Scenario, place: str) -> None:
        for name in (*scenario.inflows, *scenario.levels):
            if name not in nodes:
                raise unknown_name("node", name, nodes, place)
        for name, cell in scenario.inflows.items():
            if isinstance(node := nodes[name], Reservoir):
                raise InputError(
                    f"{place}, inflows: expected a junction or a tank, but {name!r} has a fixed level"
                )
            nodes[name] = replace(node, demand=-number(cell, self.values, f"{place}, inflows"))
        for name, cell in scenario.levels.items():
            if not isinstance(node := nodes[name], Reservoir):
                raise InputError(f"{place}, levels: expected a node with a level_m, got {name!r}")
            nodes[name] = replace(node, level=number(cell, self.values, f"{place}, levels"))


def load_system(case: Case, basis: str) -> System:
    """Read the `network` folder of `case`. Fitted losses apply on the reconciled basis only."""
    inputs = case.inputs("network/inputs", basis)
    present = _tables_in(case.folder / "network")
    nodes, *link_tables = (
        Row.all(table, _load(case, table, fields))
        for table, fields in FIELDS.items()
        if table in ("nodes", "pipes") or table in present
    )
    links = [row for table in link_tables for row in table]
    _check_names(nodes, links)
    selections = _groups(links) | {row.name: [row.name] for row in links}
    scenarios = read_scenarios(case.yaml("network/scenarios"), selections)
    fitted = {}
    if basis == "reconciled" and any(scenario.losses for scenario in scenarios.values()):
        fitted = _fitted_losses(_load(case, "fitted_losses", _LOSS_FIELDS), links, scenarios)
    return System(inputs, nodes, links, scenarios, fitted)


def _load(case: Case, name: str, fields: Sequence[Field]) -> Table:
    table = load_table(case._table_file(f"network/{name}"), fields)
    doubt_unused_columns(table.name, table.ignored)
    return table


def _tables_in(folder: Path) -> set[str]:
    """A table that would not be read, such as pumps.csv, is refused: the network would be wrong without it."""
    known, present = [*FIELDS, "fitted_losses"], set()
    for path in sorted(folder.glob("[!.~]*")):  # not the lock files of a spreadsheet
        if path.suffix.lower() in (".csv", ".tsv", ".xlsx") and path.stem not in known:
            raise InputError(f"{path.name}: expected only the tables {', '.join(known)} in {folder.name}")
        present.add(path.stem)
    return present


def _flatten(inputs: Inputs, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key in inputs:
        if isinstance(member := inputs[key], Inputs):
            yield from _flatten(member, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", member


def _content(inputs: Inputs, changes: Mapping[str, float]) -> dict[str, Any]:
    """The inputs as a file would hold them, with the changes made."""
    content: dict[str, Any] = {}
    for (path, value), entry in zip(_flatten(inputs), inputs.entries(), strict=True):
        if changes.get(path, value) != value:
            entry = replace(entry, value=float(changes[path]), origin="assumed", where="", note="")
        group = content
        for name in path.removesuffix(entry.key).split(".")[:-1]:
            group = group.setdefault(name, {})
        group[entry.key] = {name: item for name, item in vars(entry).items() if name != "key"}
    return content


def _groups(links: list[Row]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for row in links:
        for group in (*row.cells.get("group", "").split(), *filter(None, [row.cells.get("line")])):
            groups.setdefault(group, []).append(row.name)
    return groups


def _check_names(nodes: list[Row], links: list[Row]) -> None:
    for rows, taken in ((nodes, ()), (links, _groups(links))):
        uses = Counter([*(row.name for row in rows), *taken])
        for row in rows:
            if uses[row.name] > 1:
                raise InputError(f"{row.place}: expected a name that is used only once")
    names = {row.name for row in nodes}
    for row in links:
        for end in (row.cells["start"], row.cells["end"]):
            if end not in names:
                raise unknown_name("node", end, names, row.place)


def _fitted_losses(
    table: Table, links: list[Row], scenarios: dict[str, Scenario]
) -> dict[str, dict[str, float]]:
    with_k = {row.name for row in links if row.table != "weirs"}
    fitted: dict[str, dict[str, float]] = {}
    for name, link, k in table.values.itertuples(index=False):
        if link not in with_k:
            raise unknown_name("pipe or valve", link, with_k, table.name)
        if link in fitted.setdefault(name, {}):
            raise InputError(f"{table.name}: expected {quoted(link)} only once in the set {quoted(name)}")
        fitted[name][link] = float(k)
    for name, scenario in scenarios.items():
        if scenario.losses and scenario.losses not in fitted:
            raise unknown_name("set of fitted losses", scenario.losses, fitted, scenario_place(name))
    return fitted
