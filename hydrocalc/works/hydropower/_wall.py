"""The wall of a penstock under pressure, vacuum and fatigue."""

from dataclasses import dataclass

from hydrocalc.errors import InputError
from hydrocalc.formulas import strength


@dataclass(frozen=True)
class Wall:
    """A pipe's bore and nominal thickness [m], the part of it given up to corrosion, and the water's γ [N/m³]."""

    diameter: float
    nominal_thickness: float
    corrosion: float
    specific_weight: float

    def __post_init__(self) -> None:
        if self.thickness <= 0:
            raise InputError(
                f"corrosion: expected less than the wall's {1000 * self.nominal_thickness:g} mm, "
                f"got {1000 * self.corrosion:g}"
            )

    @property
    def thickness(self) -> float:
        return self.nominal_thickness - self.corrosion

    def stress(self, head: float) -> float:
        """The hoop stress [Pa] under a pressure head [m]."""
        return float(strength.hoop_stress(self.specific_weight * head, self.diameter, self.thickness))


@dataclass(frozen=True)
class Fatigue:
    """A weld under cycles of one `head_range` [m], from the lowest head to the highest, after EN 1993-1-9.

    Stresses are in pascals. The `future` cycles are the past ones and the added ones together.
    """

    wall: Wall
    head_range: float
    past_cycles: float
    added_cycles: float
    detail_category: float
    load_factor: float = 1.0
    strength_factor: float = 1.25

    @property
    def future_cycles(self) -> float:
        return self.past_cycles + self.added_cycles

    @property
    def stress_range(self) -> float:
        return self.load_factor * self.wall.stress(self.head_range)

    @property
    def thickness_factor(self) -> float:
        return float(strength.thickness_factor(self.wall.thickness))

    @property
    def category(self) -> float:
        """The detail category, reduced for thickness and by the partial factor."""
        return self.thickness_factor * self.detail_category / self.strength_factor

    @property
    def past_strength(self) -> float:
        return float(strength.fatigue_strength(max(self.past_cycles, 1), self.category))

    @property
    def future_strength(self) -> float:
        return float(strength.fatigue_strength(self.future_cycles, self.category))

    @property
    def past_safety(self) -> float:
        return self.past_strength / self.stress_range

    @property
    def future_safety(self) -> float:
        return self.future_strength / self.stress_range

    @property
    def damage(self) -> float:
        """Miner's sum at the end of the life."""
        return strength.miner_damage(self.future_cycles, self.stress_range, self.category)
