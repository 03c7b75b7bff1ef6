"""The network: nodes and links by name, and changed copies of it."""

from collections.abc import Iterable
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from hydrocalc.errors import unknown_name
from hydrocalc.formulas.constants import GRAVITY, WATER_VISCOSITY
from hydrocalc.network._links import Link
from hydrocalc.network._nodes import Node


class Network:
    """An immutable pipe system. `nodes` and `links` map names to elements, in the order given."""

    def __init__(
        self,
        nodes: Iterable[Node],
        links: Iterable[Link],
        *,
        viscosity: float = WATER_VISCOSITY,
        gravity: float = GRAVITY,
    ) -> None:
        self.nodes = MappingProxyType({node.name: node for node in nodes})
        self.links = MappingProxyType({link.name: link for link in links})
        self.viscosity = viscosity
        self.gravity = gravity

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
