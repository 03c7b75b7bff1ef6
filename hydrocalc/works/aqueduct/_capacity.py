"""The flows at which a layout meets a limit."""

from collections.abc import Callable
from functools import cache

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


def without_spill(regime: Regime, overflow: float) -> Regime:
    """What the lines really carry if the head tank spills at `overflow` [m]; the same regime if it does not."""
    if regime.level <= overflow:
        return regime
    return regime.with_flow(max(flow_for_level(regime, overflow), _TRICKLE))


def _flow_for(regime: Regime, rising: Callable[[Regime], float], target: float) -> float:
    @cache
    def excess(square: float) -> float:  # of the flow, in which heads are nearly linear
        trial = regime if square == regime.flow**2 else regime.with_flow(square**0.5)
        return rising(trial) - target

    low = high = max(regime.flow, _TRICKLE) ** 2
    while excess(high) < 0:
        if high >= _LARGEST_FLOW**2:
            raise SolverError(
                f"scenario {regime.scenario!r}: no flow up to {_LARGEST_FLOW:g} m³/s gives {target:g} m"
            )
        low, high = high, min(2 * high, _LARGEST_FLOW**2)
    while excess(low) >= 0:
        if low <= _TRICKLE**2:
            return 0.0
        low, high = max(low / 4, _TRICKLE**2), low
    return brentq(excess, low, high, rtol=1e-5) ** 0.5
