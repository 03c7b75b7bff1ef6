"""The flows at which a layout meets a limit."""

from collections.abc import Callable

from scipy.optimize import brentq

from hydrocalc.errors import SolverError
from hydrocalc.works.aqueduct._regime import Regime

_TRICKLE = 0.01  # m³/s
_LARGEST_FLOW = 60.0  # m³/s


def flow_for_level(regime: Regime, level: float) -> float:
    """The flow [m³/s] that raises the head tank to `level`: at its overflow, the layout's capacity.

    It is zero if the tank stands there with no flow.
    """
    return _flow_for(regime, lambda trial: trial.level, level)


def flow_for_air_valves(regime: Regime, head: float) -> float:
    """The least flow [m³/s] that keeps `head` [m] over the crown at every air valve; zero if any does."""
    return _flow_for(regime, lambda trial: trial.air_valve_head, head)


def _flow_for(regime: Regime, rising: Callable[[Regime], float], target: float) -> float:
    still = rising(regime.with_flow(_TRICKLE))
    if still >= target:
        return 0.0

    def excess(flow: float) -> float:  # the square roots make the search nearly linear
        return abs(rising(regime.with_flow(flow)) - still) ** 0.5 - (target - still) ** 0.5

    try:
        return brentq(excess, _TRICKLE, _LARGEST_FLOW, xtol=1e-4)
    except ValueError:
        raise SolverError(
            f"scenario {regime.scenario!r}: no flow up to {_LARGEST_FLOW:g} m³/s gives {target:g} m"
        ) from None
