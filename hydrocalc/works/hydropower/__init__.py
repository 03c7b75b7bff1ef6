"""A hydropower plant: waterways, surge tanks, machines, penstocks and the energy of a river."""

from hydrocalc.works.hydropower._branch import solve_pumping
from hydrocalc.works.hydropower._case import (
    read_branch,
    read_guarantees,
    read_lakes,
    read_profile,
    read_sizing,
)
from hydrocalc.works.hydropower._manoeuvres import Manoeuvre, Operations
from hydrocalc.works.hydropower._penstock import Penstock
from hydrocalc.works.hydropower._plant import Plant, is_example, read_tank_shape
from hydrocalc.works.hydropower._production import Production
from hydrocalc.works.hydropower._turbines import TURBINES, EfficiencyCurve, read_efficiency_curve
from hydrocalc.works.hydropower._unit import Duty, StorageCycle
from hydrocalc.works.hydropower._wall import Fatigue

__all__ = [
    "TURBINES",
    "Duty",
    "EfficiencyCurve",
    "Fatigue",
    "Manoeuvre",
    "Operations",
    "Penstock",
    "Plant",
    "Production",
    "StorageCycle",
    "is_example",
    "read_branch",
    "read_efficiency_curve",
    "read_guarantees",
    "read_lakes",
    "read_profile",
    "read_sizing",
    "read_tank_shape",
    "solve_pumping",
]
