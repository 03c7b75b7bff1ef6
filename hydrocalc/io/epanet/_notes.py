"""What changes on the way to or from EPANET."""

from dataclasses import dataclass

_TEXTS = {
    # reading
    "tanks": "tanks stand at their initial level",
    "tank_limit": "links are shut because they would overfill or overdraw a tank",
    "controls": "links under simple controls stand as they do at time zero",
    "rules": "rules act only after time zero, as in EPANET",
    "pump_speed": "pump curves are scaled to their speed at time zero",
    "manning": "Manning's n is converted with EPANET's rounded constants, which lose about 0.6 % less head",
    "specific_gravity": "the fluid is not water, and pressures are in metres of that fluid",
    "unbalanced": "EPANET itself does not converge, so its heads are no reference",
    # writing
    "colebrook": "Colebrook becomes Swamee-Jain, which gives from 1 % less to 3.5 % more friction",
    "equivalent_roughness": "pipes take the roughness that gives their loss at the steady flow, or at 1 m/s",
    "equivalent_length": "pipes smoother than EPANET allows are shortened to give their loss",
    "weirs": "weirs become throttle valves that are right at this steady flow only; dry ones are shut",
    "check_valves": "check valves become pipes 1 mm long",
    "spacers": "a pipe 1 mm long separates these control valves from a reservoir or from another one",
    "storage": "tanks become junctions, with no storage",
    "air_valves": "air valves are left out",
    "elevations": "unknown elevations are written as 0, so these pressures mean nothing",
    "unconnected": "nodes with no link are left out",
    "renamed": "names that EPANET cannot take are changed",
    "gravity": "EPANET takes g = 9.815 m/s2",
}


@dataclass(frozen=True)
class Note:
    """One kind of approximation, and the elements that it touches.

    >>> print(Note("storage", ("T1", "T2")))
    tanks become junctions, with no storage: T1, T2
    """

    kind: str
    names: tuple[str, ...] = ()

    def __str__(self) -> str:
        more = f" and {len(self.names) - 8} more" if len(self.names) > 8 else ""
        return _TEXTS[self.kind] + (f": {', '.join(self.names[:8])}{more}" if self.names else "")


def as_notes(names_by_kind: dict[str, list[str]]) -> tuple[Note, ...]:
    return tuple(Note(kind, tuple(names)) for kind, names in names_by_kind.items())
