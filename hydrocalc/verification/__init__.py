"""Reference cases, one topic a module. The tests assert them and the verification notebook prints them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Evidence:
    """One computed figure beside an independent one. The texts are Italian, for the dossier."""

    key: str
    label: str
    source: str
    reference: float
    computed: float
    tolerance: float
    unit: str = ""

    @property
    def error(self) -> float:
        """The absolute difference, in `unit` like the tolerance."""
        return abs(self.computed - self.reference)

    @property
    def passed(self) -> bool:
        return bool(self.error <= self.tolerance)
