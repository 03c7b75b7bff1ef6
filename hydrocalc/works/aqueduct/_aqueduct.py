"""An aqueduct on one basis: its lines, its head tank, and each scenario solved once."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from hydrocalc.errors import InputError, unknown_name
from hydrocalc.io.case import Case
from hydrocalc.io.networks import System, load_system
from hydrocalc.network import Network, Tank
from hydrocalc.solvers.steady import solve_steady
from hydrocalc.works.aqueduct._regime import Regime


@dataclass(frozen=True, eq=False, repr=False)
class Aqueduct:
    """Pressure lines that leave one head tank, where the flow is given and the level follows."""

    system: System
    _regimes: dict[str, Regime] = field(default_factory=dict, init=False)
    _variants: dict[frozenset, "Aqueduct"] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        if not self.system.lines or not self.system.scenarios:
            raise InputError("network: expected a scenario, and pipes with the name of their line")

    def __repr__(self) -> str:
        return f"Aqueduct({', '.join(self.system.lines)}; {len(self.system.scenarios)} scenarios)"

    @cached_property
    def head_tank(self) -> str:
        """The node where the lines start."""
        return self.system.route(self.system.lines[0], self._any_network)[0]

    @property
    def overflow(self) -> float:
        """The head tank's overflow [m]: the highest level at which water can rest in the aqueduct."""
        tank = self._any_network.nodes.get(self.head_tank)
        if not isinstance(tank, Tank) or tank.overflow is None:
            raise InputError(f"nodes table, {self.head_tank!r}: expected a tank with an overflow_m")
        return tank.overflow

    def with_values(self, changes: Mapping[str, float]) -> "Aqueduct":
        """The aqueduct with other values of some inputs, by dotted key. Asking again solves nothing again."""
        real = {key: value for key, value in changes.items() if self.system.values.get(key) != value}
        if not real:
            return self
        key = frozenset(real.items())
        if key not in self._variants:
            self._variants[key] = Aqueduct(self.system.with_values(real))
        return self._variants[key]

    def with_scenario(self, name: str, label: str, *, extends: str, inflows: Mapping[str, Any]) -> "Aqueduct":
        """The aqueduct with one more scenario: another with other inflows."""
        return Aqueduct(self.system.with_scenario(name, label, extends=extends, inflows=inflows))

    def varying(
        self, keys: Iterable[str], measure: Callable[["Aqueduct"], float]
    ) -> dict[str, Callable[[float], float]]:
        """For each of these inputs, `measure` of the aqueduct as a function of that input alone."""

        def measured(key: str, value: float) -> float:
            return measure(self.with_values({key: value}))

        return {key: partial(measured, key) for key in keys}

    def solve(self, scenario: str) -> Regime:
        """The steady state of one scenario."""
        if scenario not in self._regimes:
            state = solve_steady(self.system.network(scenario))
            self._regimes[scenario] = Regime(scenario, self.system.scenarios[scenario], state, self.head_tank)
        return self._regimes[scenario]

    def solve_all(self, prefix: str = "") -> list[Regime]:
        """The scenarios whose names start with `prefix`, in the order of the file."""
        names = [name for name in self.system.scenarios if name.startswith(prefix)]
        if not names:
            raise unknown_name("scenario", prefix, self.system.scenarios)
        return [self.solve(name) for name in names]

    def worst(self, prefix: str) -> Regime:
        """Of the scenarios whose names start with `prefix`, the one that needs the highest level."""
        return max(self.solve_all(prefix), key=lambda regime: regime.level)

    def route(self, line: str, scenario: str) -> list[str]:
        """The nodes of a line from upstream, as far as it is built in a scenario."""
        return self.system.route(line, self.solve(scenario).state.network)

    @cached_property
    def _any_network(self) -> Network:
        return self.system.network(next(iter(self.system.scenarios)))


def read_aqueduct(
    case: Case, basis: str, changes: Mapping[str, float] | None = None, *, relabel: Callable[[str], str] = str
) -> Aqueduct:
    """The aqueduct in the `network` folder of a case, with `changes` to its inputs by dotted key.

    `relabel` is applied to the labels of its nodes and scenarios.

    >>> aqueduct = read_aqueduct(Case("data/marcio"), "stated", {"flows.concession_m3s": 6.0})
    >>> aqueduct.solve("phase3.max").level < aqueduct.worst("outage.").level < aqueduct.overflow
    True
    """
    return Aqueduct(load_system(case, basis).relabelled(relabel)).with_values(changes or {})
