"""Power and energy of turbines and pumps."""

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import Quantity, require_finite, require_non_negative, require_positive
from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY

__all__ = ["hydraulic_power", "overall_efficiency", "round_trip_efficiency"]


def hydraulic_power(
    flow: Quantity, head: Quantity, *, specific_weight: float = WATER_DENSITY * GRAVITY
) -> Quantity:
    """Power [W] that the water gives or takes: P = γ Q H.

    Parameters
    ----------
    flow : [m³/s]
    head : across the machine [m]
    specific_weight : γ [N/m³]

    Examples
    --------
    >>> print(f"{hydraulic_power(10.8, 210, specific_weight=9806) / 1e6:.1f}")
    22.2
    """
    require_non_negative(flow=flow)
    require_finite(head=head)
    return specific_weight * flow * head


def overall_efficiency(*efficiencies: float) -> float:
    """Efficiency of stages in series, such as runner, generator and transformer.

    Examples
    --------
    >>> print(f"{overall_efficiency(0.80, 0.97, 0.995):.3f}")
    0.772
    """
    require_positive(efficiency=efficiencies)
    if max(efficiencies, default=1) > 1:
        raise InputError(f"efficiency: expected at most 1, got {max(efficiencies):g}")
    return float(np.prod(efficiencies))


def round_trip_efficiency(
    turbine_head: Quantity, pump_head: Quantity, turbine_efficiency: float, pump_efficiency: float
) -> Quantity:
    """Energy generated over energy spent to pump the same volume: η = ηt ηp Ht / Hp.

    Parameters
    ----------
    turbine_head : net of the losses [m]
    pump_head : with the losses [m]
    turbine_efficiency, pump_efficiency : of the whole unit in each mode

    Examples
    --------
    >>> print(f"{round_trip_efficiency(200, 250, 0.9, 0.8):.3f}")
    0.576
    """
    require_positive(turbine_head=turbine_head, pump_head=pump_head)
    return overall_efficiency(turbine_efficiency, pump_efficiency) * turbine_head / pump_head
