"""An aqueduct of pressure lines under a head tank: scenarios, outages, air, closures and draining."""

from hydrocalc.works.aqueduct._aqueduct import Aqueduct, read_aqueduct
from hydrocalc.works.aqueduct._regime import Regime

__all__ = ["Aqueduct", "Regime", "read_aqueduct"]
