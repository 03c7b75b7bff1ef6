"""A turbine, a pump or a reversible unit at its rated flows: heads, powers and a cycle of storage."""

from dataclasses import dataclass

from hydrocalc.errors import InputError
from hydrocalc.formulas import power
from hydrocalc.works.hydropower._waterway import Mode


@dataclass(frozen=True)
class Duty:
    """One mode at one `flow` [m³/s], between two gross heads [m], with the waterways' `head_loss` [m].

    The runner's efficiency ends at the shaft, and the electrical one at the grid. Powers [W] are at the
    greatest head.
    """

    mode: Mode
    flow: float
    max_gross_head: float
    min_gross_head: float
    head_loss: float
    runner_efficiency: float
    electrical_efficiency: float
    specific_weight: float

    def __post_init__(self) -> None:
        if self.min_head <= 0:
            raise InputError(
                f"{self.mode} flow: {self.flow:g} m³/s loses {self.head_loss:.1f} m, and the gross head is "
                f"{self.min_gross_head:g} m; expected a smaller flow or a wider waterway"
            )

    def head(self, gross_head: float) -> float:
        """Across the machine: the losses come off a turbine's head and add to a pump's."""
        return gross_head - self.head_loss if self.mode == "turbine" else gross_head + self.head_loss

    @property
    def max_head(self) -> float:
        return self.head(self.max_gross_head)

    @property
    def min_head(self) -> float:
        return self.head(self.min_gross_head)

    @property
    def mean_head(self) -> float:
        return (self.max_head + self.min_head) / 2

    @property
    def efficiency(self) -> float:
        return power.overall_efficiency(self.runner_efficiency, self.electrical_efficiency)

    @property
    def hydraulic_power(self) -> float:
        return float(power.hydraulic_power(self.flow, self.max_head, specific_weight=self.specific_weight))

    @property
    def shaft_power(self) -> float:
        return self._through(self.runner_efficiency)

    @property
    def power(self) -> float:
        """Given to the grid, or taken from it."""
        return self._through(self.efficiency)

    def _through(self, efficiency: float) -> float:
        if self.mode == "turbine":
            return self.hydraulic_power * efficiency
        return self.hydraulic_power / efficiency


@dataclass(frozen=True)
class StorageCycle:
    """A `volume` [m³] turbined and pumped back at the mean head: energies [J] and times [s]."""

    volume: float
    turbining: Duty
    pumping: Duty

    @property
    def round_trip_efficiency(self) -> float:
        heads = self.turbining.mean_head, self.pumping.mean_head
        return float(power.round_trip_efficiency(*heads, self.turbining.efficiency, self.pumping.efficiency))

    @property
    def generated(self) -> float:
        duty = self.turbining
        return duty.specific_weight * self.volume * duty.mean_head * duty.efficiency

    @property
    def absorbed(self) -> float:
        return self.generated / self.round_trip_efficiency

    @property
    def turbine_time(self) -> float:
        return self.volume / self.turbining.flow

    @property
    def pump_time(self) -> float:
        return self.volume / self.pumping.flow


def concession_power(mean_flow: float, gross_head: float) -> float:
    """The nominal power [W] of an Italian concession: litres a second times metres over 102 give kilowatts.

    >>> print(f"{concession_power(0.51, 200) / 1000:.0f}")
    1000
    """
    return 1e6 * mean_flow * gross_head / 102
