"""The part of a network that a wave can reach, sorted by kind."""

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.network import FlowControlValve, Pipe, Pump, Valve, Weir
from hydrocalc.solvers.steady import SteadyState
from hydrocalc.solvers.water_hammer._topology import Topology


class System:
    """The links in service. The arrays run over `pipes`, and each of `runs` lists like pipes in series."""

    def __init__(self, state: SteadyState, wave_speed: float | None) -> None:
        self.state = state
        links = [link for link in state.network.links.values() if state._serves(link)]
        self.valves = {link.name: link for link in links if isinstance(link, Valve | FlowControlValve)}
        self.pumps = {link.name: link for link in links if isinstance(link, Pump)}
        lumped = {**self.valves, **self.pumps}
        links = [link for link in links if link.is_open and link.name not in lumped]
        for link in links:
            if not isinstance(link, Pipe | Weir):
                raise InputError(
                    f"{link.kind.replace('_', ' ')} {link.name!r}: not modelled in water hammer; "
                    "expected a valve, a reservoir or an imposed flow in its place"
                )
        self.weirs = [link for link in links if isinstance(link, Weir)]
        self.pipes = [link for link in links if isinstance(link, Pipe)]
        if not self.pipes:
            raise InputError("water hammer: expected at least one pipe in service")

        self.wave_speed = _wave_speeds(self.pipes, wave_speed)
        self.length = np.array([pipe.length for pipe in self.pipes])
        self.travel_time = self.length / self.wave_speed
        self.elements = len(state.head) + len(self.pipes) + len(lumped)
        self._topology = Topology(state.network, [*self.pipes, *lumped.values()])
        bores = [pipe.diameter for pipe in self.pipes]
        self.runs = self._topology.runs(list(zip(bores, self.wave_speed, strict=True)))

    @property
    def run_times(self) -> np.ndarray:
        return np.array([self.travel_time[run].sum() for run in self.runs])

    def struck(self, nodes: list[str]) -> list[np.ndarray]:
        """The runs' travel times in each stretch that a wave from these nodes reaches."""
        run_times = self.run_times
        return [run_times[[run[0] in rows for run in self.runs]] for rows in self._topology.stretches(nodes)]


def _wave_speeds(pipes: list[Pipe], default: float | None) -> np.ndarray:
    speeds = [default if pipe.wave_speed is None else pipe.wave_speed for pipe in pipes]
    if None in speeds:
        raise InputError(f"pipe {pipes[speeds.index(None)].name!r}: expected a wave_speed")
    require_positive(wave_speed=speeds)
    return np.array(speeds, dtype=float)
