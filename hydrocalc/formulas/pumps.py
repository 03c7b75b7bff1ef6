"""Rules of a pumping station: suction, the sump, and the inertia of what turns."""

from hydrocalc.formulas._arguments import Quantity, require_non_negative, require_positive
from hydrocalc.formulas.constants import GRAVITY, WATER_DENSITY
from hydrocalc.formulas.water import atmospheric_pressure, vapour_pressure

__all__ = ["available_npsh", "estimated_inertia", "sump_volume", "usual_cycle"]

_CYCLES = ((15e3, 10, 15), (75e3, 15, 20))  # up to a power [W]: the shortest and longest cycle [min]


def available_npsh(level: Quantity, axis: Quantity, loss: Quantity, temperature: float = 20.0) -> Quantity:
    """NPSH [m] = (p_atm − p_v) / γ + level − axis − loss, under the standard atmosphere at the sump's level.

    Examples
    --------
    >>> print(f"{available_npsh(0, 3, 0.5):.2f}")
    6.61
    """
    require_non_negative(loss=loss)
    over_vapour = atmospheric_pressure(level) - vapour_pressure(temperature)
    return over_vapour / (WATER_DENSITY * GRAVITY) + level - axis - loss


def sump_volume(flow: Quantity, cycle: Quantity) -> Quantity:
    """V = t Q / 4 [m³]: the volume between start and stop that keeps two starts `cycle` [s] apart.

    The cycle is shortest when the inflow is half the pump's flow.

    Examples
    --------
    >>> print(sump_volume(0.1, 600))
    15.0
    """
    require_non_negative(flow=flow)
    require_positive(cycle=cycle)
    return cycle * flow / 4


def usual_cycle(power: float) -> tuple[float, float]:
    """The range [s] of the least time between two starts that makers ask for a motor of this power [W].

    The last range is quoted up to 185 kW: for a larger motor, ask the maker.

    Examples
    --------
    >>> usual_cycle(55e3)
    (900.0, 1200.0)
    """
    require_positive(power=power)
    shortest, longest = next((minutes for most, *minutes in _CYCLES if power <= most), (20, 30))
    return 60.0 * shortest, 60.0 * longest


def estimated_inertia(power: Quantity, speed: Quantity) -> Quantity:
    """Thorley's fits for a pump and its motor [kg·m²]: 1.5·10⁷ (P/N³)^0.9556 + 118 (P/N)^1.48, P in kW.

    `power` [W] is the shaft's at best efficiency and `speed` is in rpm. Real sets scatter by a factor of two.

    Examples
    --------
    >>> print(f"{estimated_inertia(184e3, 1480):.1f}")
    7.2
    """
    require_positive(power=power, speed=speed)
    kilowatts = power / 1000
    return 1.5e7 * (kilowatts / speed**3) ** 0.9556 + 118 * (kilowatts / speed) ** 1.48
