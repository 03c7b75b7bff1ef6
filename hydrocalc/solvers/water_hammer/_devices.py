"""What the pumps and the protections did during a run."""

import math
from dataclasses import dataclass

from hydrocalc.solvers.water_hammer._model import Model


@dataclass(frozen=True)
class PumpEvents:
    """The first time [s], or None, at which the check valve shuts, and at which the flow that corresponds
    at full speed is beyond the last point of the maker's curves, or below the first."""

    closes_at: float | None
    beyond_curve_at: float | None
    below_curve_at: float | None


@dataclass(frozen=True)
class ProtectionUse:
    """Volumes [m³] at one junction: of air in its vessel, out of its relief valve and its one-way tank."""

    least_air: float | None = None
    most_air: float | None = None
    released: float | None = None
    supplied: float | None = None


def pump_events(model: Model) -> dict[str, PumpEvents]:
    events = {}
    for name, row in model.pump_at.items():
        times = [float(model.links[row][field]) for field in ("closes_at", "beyond_at", "below_at")]
        events[name] = PumpEvents(*(time if time < math.inf else None for time in times))
    return events


def protection_use(model: Model) -> dict[str, ProtectionUse]:
    volumes: dict[str, dict[str, float]] = {}
    for key, cushion in model.cushions.items():
        air = model.nodes[model.node_at[key]]
        least, most = (float(cushion.volume_at(air[head])) for head in ("highest", "lowest"))
        volumes[key[0]] = {"least_air": least, "most_air": most}
    fields = {"relief valve": "released", "one-way tank": "supplied"}
    for (name, part), row in model.link_at.items():
        if part in fields:
            volumes.setdefault(name, {})[fields[part]] = float(model.links["passed"][row])
    return {name: ProtectionUse(**each) for name, each in volumes.items()}
