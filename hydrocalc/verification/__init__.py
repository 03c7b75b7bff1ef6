"""Reference cases, one topic a module. The tests assert them and the verification notebook prints them.

A topic is a public module of this package with a function `evidence() -> list[Evidence]`.
"""

import importlib
import math
import pkgutil
from dataclasses import dataclass
from importlib.util import find_spec

from hydrocalc.errors import unknown_name

__all__ = ["Evidence", "collect", "installed", "topics"]


@dataclass(frozen=True)
class Evidence:
    """One computed figure beside an independent one. The texts are Italian, for the dossier.

    A row whose peer engine is not installed has no figures, and names the package in `missing`.
    """

    key: str
    label: str
    source: str
    reference: float
    computed: float
    tolerance: float
    unit: str = ""
    missing: str = ""

    @classmethod
    def not_run(cls, key: str, label: str, package: str) -> "Evidence":
        """The row that stands for a comparison which needs `package`."""
        return cls(key, label, package, math.nan, math.nan, math.nan, missing=package)

    @property
    def error(self) -> float:
        """The absolute difference, in `unit` like the tolerance."""
        return abs(self.computed - self.reference)

    @property
    def passed(self) -> bool:
        return bool(self.error <= self.tolerance)

    @property
    def decimals(self) -> int:
        """The decimals worth printing: finer than the tolerance, but short of round-off, which varies by machine.

        >>> Evidence("k", "", "", 761.8, 761.77, 0.1).decimals, Evidence("k", "", "", 100, 100, 1e-12).decimals
        (2, 4)
        """
        if self.missing:
            return 0
        seven_figures = 6 - math.floor(math.log10(max(abs(self.reference), 1)))
        return max(0, min(1 - math.floor(math.log10(self.tolerance) + 1e-9), seven_figures))

    @property
    def negligible(self) -> bool:
        """Whether the row passes with an error too small to show in `decimals`."""
        return self.passed and self.error < 10.0**-self.decimals


def installed(module: str) -> bool:
    """Whether an optional peer can be imported, by its top-level module name."""
    return find_spec(module) is not None


def topics() -> list[str]:
    """The names of the topics, in alphabetical order."""
    return sorted(module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_")


def collect(topic: str) -> list[Evidence]:
    """Compute the rows of one topic."""
    if topic not in topics():
        raise unknown_name("topic", topic, topics())
    return importlib.import_module(f"{__name__}.{topic}").evidence()
