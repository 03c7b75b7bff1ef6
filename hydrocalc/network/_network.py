"""The network: nodes and links by name, and changed copies of it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from hydrocalc._display import ShowsTables
from hydrocalc.errors import InputError, unknown_name
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.formulas.constants import GRAVITY, WATER_VISCOSITY
from hydrocalc.network._links import Link
from hydrocalc.network._nodes import Node

if TYPE_CHECKING:
    import pandas as pd

_Element = TypeVar("_Element", bound=Node | Link)


class Network(ShowsTables):
    """An immutable pipe system. `nodes` and `links` map names to elements, in the order given."""

    def __init__(
        self,
        nodes: Iterable[Node],
        links: Iterable[Link],
        *,
        viscosity: float = WATER_VISCOSITY,
        gravity: float = GRAVITY,
    ) -> None:
        require_positive(viscosity=viscosity, gravity=gravity)
        self.nodes = _by_name("node", nodes)
        self.links = _by_name("link", links)
        self.viscosity = viscosity
        self.gravity = gravity
        for link in self.links.values():
            for name in (link.start, link.end):
                if name not in self.nodes:
                    raise unknown_name("node", name, self.nodes, f"link {link.name!r}")

    def __reduce__(self) -> tuple[Any, ...]:
        """Mapping proxies cannot be pickled or copied, so the network is built again."""
        build = partial(Network, viscosity=self.viscosity, gravity=self.gravity)
        return build, (list(self.nodes.values()), list(self.links.values()))

    def __repr__(self) -> str:
        return f"Network({len(self.nodes)} nodes, {len(self.links)} links)"

    def with_elements(self, *elements: Node | Link) -> "Network":
        """A copy with these elements added, or put in the place of their namesakes."""
        nodes, links = dict(self.nodes), dict(self.links)
        for element in elements:
            if isinstance(element, Node):
                nodes[element.name] = element
            else:
                links[element.name] = element
        return Network(nodes.values(), links.values(), viscosity=self.viscosity, gravity=self.gravity)

    def with_node(self, name: str, **changes: Any) -> "Network":
        """A copy in which one node has other field values."""
        if name not in self.nodes:
            raise unknown_name("node", name, self.nodes)
        return self.with_elements(replace(self.nodes[name], **changes))

    def with_link(self, name: str, **changes: Any) -> "Network":
        """A copy in which one link has other field values."""
        if name not in self.links:
            raise unknown_name("link", name, self.links)
        return self.with_elements(replace(self.links[name], **changes))

    def path(self, node_names: Sequence[str]) -> list[tuple[Link, int]]:
        """The link from each node to the next, with +1 if it points that way and -1 if it points back.

        Of links side by side, the first open one is taken.
        """
        for name in node_names:
            if name not in self.nodes:
                raise unknown_name("node", name, self.nodes, "path")
        between: dict[tuple[str, str], tuple[Link, int]] = {}
        for link in sorted(self.links.values(), key=lambda link: not link.is_open):
            between.setdefault((link.start, link.end), (link, 1))
            between.setdefault((link.end, link.start), (link, -1))
        for start, end in pairwise(node_names):
            if (start, end) not in between:
                raise InputError(f"path: no link joins {start!r} and {end!r}")
        return [between[step] for step in pairwise(node_names)]

    def node_table(self) -> "pd.DataFrame":
        """By node: kind, elevation, level and demand. What does not apply is NaN."""
        return _table(self.nodes.values(), ["kind"], ["elevation", "level", "demand"])

    def link_table(self) -> "pd.DataFrame":
        """By link: kind, start, end, is_open, friction, length, diameter, roughness, k, flow and crest."""
        table = _table(
            self.links.values(),
            ["kind", "start", "end", "is_open", "friction"],
            ["length", "diameter", "roughness", "k", "total_k", "flow", "crest"],
        )
        table["k"] = table.pop("total_k").fillna(table["k"])
        return table

    def tables(self) -> "dict[str, pd.DataFrame]":
        return {"nodes": self.node_table(), "links": self.link_table()}


def _by_name(kind: str, elements: Iterable[_Element]) -> MappingProxyType[str, _Element]:
    named: dict[str, _Element] = {}
    for element in elements:
        if element.name in named:
            raise InputError(f"{kind} {element.name!r} is defined twice: expected a name of its own for each")
        named[element.name] = element
    return MappingProxyType(named)


def _table(elements: Iterable[Node | Link], labels: list[str], numbers: list[str]) -> "pd.DataFrame":
    import pandas as pd

    rows = list(elements)
    columns: dict[str, Any] = {
        field: [getattr(row, field, None) for row in rows] for field in labels + numbers
    }
    columns |= {field: np.array(columns[field], dtype=float) for field in numbers}
    return pd.DataFrame(columns, index=pd.Index([row.name for row in rows], name="name"))
