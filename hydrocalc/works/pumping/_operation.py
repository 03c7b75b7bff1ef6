"""A station at work: its suction, its sump and its yearly energy."""

from dataclasses import dataclass, replace

from hydrocalc.formulas.pumps import available_npsh, sump_volume
from hydrocalc.formulas.water import atmospheric_pressure, vapour_pressure
from hydrocalc.works.main._pressures import SPECIFIC_WEIGHT
from hydrocalc.works.pumping._duty import Duty
from hydrocalc.works.pumping._station import Station

_HOUR, _KILOWATT_HOUR = 3600.0, 3.6e6


@dataclass(frozen=True)
class Suction:
    """The NPSH [m] at the lowest suction level. `required` is None if the maker gives none at some duty."""

    pump_flow: float
    is_on_curve: bool
    level: float
    atmosphere: float
    vapour: float
    available: float
    required: float | None

    @property
    def margin(self) -> float | None:
        return None if self.required is None else self.available - self.required


def worst_suction(station: Station, axis: float, loss: float) -> Suction:
    """With the pumps' `axis` at this level and this `loss` [m] before them, at the flow that needs most."""
    level, temperature = station.suction.lowest, station.main.temperature
    duties = [
        station.duty(count, replace(condition, suction_level=level))
        for condition in station.conditions
        for count in {1, station.pumps}
    ]
    working = [duty for duty in duties if duty.flow > 0] or station.working
    worst = max(working, key=lambda duty: (duty.required_npsh is None, duty.required_npsh, duty.pump_flow))
    return Suction(
        pump_flow=worst.pump_flow,
        is_on_curve=worst.is_on_curve,
        level=level,
        atmosphere=float(atmospheric_pressure(level)) / SPECIFIC_WEIGHT,
        vapour=float(vapour_pressure(temperature)) / SPECIFIC_WEIGHT,
        available=float(available_npsh(level, axis, loss, temperature)),
        required=worst.required_npsh,
    )


@dataclass(frozen=True)
class Sump:
    """Each pump has its own band of levels, in proportion to the flow that it adds. Starts are for an hour."""

    flow: float
    cycle: float
    needed_volume: float
    volume: float

    @property
    def allowed_starts(self) -> float:
        return _HOUR / self.cycle

    @property
    def starts(self) -> float:
        return self.allowed_starts * self.needed_volume / self.volume


def size_sump(station: Station, cycle: float, volume: float | None = None) -> Sump:
    """For the greatest flow and a least `cycle` [s] between starts. `volume` [m³] is the sump's, if it is known."""
    flow = max(duty.flow for duty in station.duties)
    needed = float(sump_volume(flow, cycle))
    return Sump(flow, cycle, needed, volume or needed)


@dataclass(frozen=True)
class YearlyEnergy:
    """Drawn from the grid: `electric_power` [W], `energy` [J] and `specific_energy` [J/m³]. `cost` is in euros."""

    electric_power: float
    volume: float
    energy: float
    specific_energy: float
    cost: float


def yearly_energy(duty: Duty, hours: float, motor_efficiency: float, price: float) -> YearlyEnergy | None:
    """For `hours` a year at this duty and a `price` in €/kWh. None with no flow, or no known power."""
    if not (duty.flow and duty.shaft_power):
        return None
    power, time = duty.shaft_power / motor_efficiency, hours * _HOUR
    return YearlyEnergy(
        power, duty.flow * time, power * time, power / duty.flow, price * power * time / _KILOWATT_HOUR
    )
