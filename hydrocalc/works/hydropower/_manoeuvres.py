"""How a machine's flow changes in time. It is positive when turbining and negative when pumping."""

from dataclasses import dataclass

from hydrocalc.errors import InputError
from hydrocalc.network import Schedule

_INSTANT = 1e-6  # s


class Manoeuvre(Schedule):
    """A schedule of the machine's flow [m³/s] that another can follow."""

    def then(self, other: Schedule, *, wait: float = 0.0) -> "Manoeuvre":
        """This manoeuvre, and `other` beginning `wait` [s] after its end.

        >>> Manoeuvre.ramp(0, 9, 30).then(Manoeuvre.ramp(9, 0, 10), wait=60).times
        (0.0, 30.0, 90.0, 100.0)
        """
        if other.values[0] != self.values[-1]:
            raise InputError(f"manoeuvre: expected one that starts from {self.values[-1]:g} m³/s")
        first = 0 if wait > _INSTANT else 1
        later = (self.times[-1] + wait + time for time in other.times[first:])
        return Manoeuvre((*self.times, *later), (*self.values, *other.values[first:]))


@dataclass(frozen=True)
class Operations:
    """A unit's manoeuvres, from its flows [m³/s] and the times [s] in which they change linearly.

    A reversal takes the starting time to stop, and as long again to start the other way.
    """

    turbine_flow: float
    pump_flow: float
    start_time: float
    stop_time: float

    @property
    def turbine_start(self) -> Manoeuvre:
        return Manoeuvre((0.0, self.start_time), (0.0, self.turbine_flow))

    @property
    def turbine_stop(self) -> Manoeuvre:
        return Manoeuvre((0.0, self.stop_time), (self.turbine_flow, 0.0))

    @property
    def pump_start(self) -> Manoeuvre:
        return Manoeuvre((0.0, self.start_time), (0.0, -self.pump_flow))

    @property
    def pump_stop(self) -> Manoeuvre:
        return Manoeuvre((0.0, self.stop_time), (-self.pump_flow, 0.0))

    @property
    def to_pumping(self) -> Manoeuvre:
        return Manoeuvre((0.0, self.start_time), (self.turbine_flow, 0.0)).then(self.pump_start)

    @property
    def to_turbining(self) -> Manoeuvre:
        return Manoeuvre((0.0, self.start_time), (-self.pump_flow, 0.0)).then(self.turbine_start)
