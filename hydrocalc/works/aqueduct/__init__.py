"""An aqueduct of pressure lines under a head tank: scenarios, outages, air, closures and draining."""

from hydrocalc.works.aqueduct._air import air_flow
from hydrocalc.works.aqueduct._aqueduct import read_aqueduct
from hydrocalc.works.aqueduct._capacity import flow_for_air_valves, flow_for_level, without_spill
from hydrocalc.works.aqueduct._closure import (
    close_valve,
    frictionless_surge,
    quickest_closure,
    stop_flow,
    two_speeds,
)
from hydrocalc.works.aqueduct._draining import DrainingPlan, fed_at_head_tank, pocket_at, read_drains
from hydrocalc.works.aqueduct._fits import fit_losses, fit_weir, head_errors, read_published_heads
from hydrocalc.works.aqueduct._oscillation import cut_flow
from hydrocalc.works.aqueduct._profile import flattest_reach, line_profile
from hydrocalc.works.aqueduct._stretch import last_stretch

__all__ = [
    "DrainingPlan",
    "air_flow", "close_valve", "cut_flow", "fed_at_head_tank",
    "fit_losses", "fit_weir", "flattest_reach", "flow_for_air_valves", "flow_for_level", "frictionless_surge",
    "head_errors", "last_stretch", "line_profile", "pocket_at", "quickest_closure", "read_aqueduct",
    "read_drains", "read_published_heads", "stop_flow", "two_speeds", "without_spill",
]  # fmt: skip
