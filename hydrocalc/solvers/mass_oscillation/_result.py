"""What a mass-oscillation run gives: time histories, events and the volume balance."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from hydrocalc._display import ShowsTables
from hydrocalc.network import Junction, Network, Pipe, Reservoir, Tank
from hydrocalc.solvers._vessels import Cushion


@dataclass(frozen=True)
class Event:
    """A spell [s] in which a node is past a limit, by `depth` [m] at worst. `end` is None if it lasts.

    Nothing is clipped: after an overtopping the level is the one that higher walls would hold, and after
    air has entered it is the one that a deeper tank would show.
    """

    kind: Literal["overtopping", "air_entry"]
    node: str
    start: float
    end: float | None
    depth: float


@dataclass(frozen=True)
class VolumeBalance:
    """Volumes [m³] over the run: the flows integrated at the boundaries, against the tanks' geometry.

    `turnover` is the sum of all the rises and falls of the tanks' volumes.
    """

    inflow: float
    outflow: float
    stored: float
    turnover: float

    @property
    def error(self) -> float:
        return self.inflow - self.outflow - self.stored

    @property
    def relative_error(self) -> float:
        """The error over the largest volume moved, which is taken as at least one litre."""
        return abs(self.error) / max(self.inflow, self.outflow, self.turnover, 1e-3)


@dataclass(frozen=True, repr=False, eq=False)
class MassOscillation(ShowsTables):
    """Histories at `time` [s]: `head` [m] by node, `level` [m] by tank and `flow` [m³/s] by link.

    A tank's head is taken under its throttle, and equals its level if it has none. `air_volume` [m³] is
    by junction with an air vessel.
    """

    network: Network
    time: np.ndarray
    head: Mapping[str, np.ndarray]
    level: Mapping[str, np.ndarray]
    flow: Mapping[str, np.ndarray]
    balance: VolumeBalance
    air_volume: Mapping[str, np.ndarray] = field(default_factory=dict)

    def __repr__(self) -> str:
        first = "".join(f", {event.kind} at {event.start:.0f} s" for event in self.events[:1])
        return f"MassOscillation({len(self.level)} tanks, {self.time[-1]:g} s{first})"

    @cached_property
    def crown(self) -> Mapping[str, float]:
        """The top [m] of the largest pipe at each junction or tank whose elevation is known."""
        crowns: dict[str, float] = {}
        for pipe in self.network.links.values():
            if not isinstance(pipe, Pipe) or not pipe.is_open:
                continue
            for name in (pipe.start, pipe.end):
                node = self.network.nodes[name]
                if name in self.head and node.elevation is not None and not isinstance(node, Reservoir):
                    crowns[name] = max(crowns.get(name, -np.inf), node.elevation + pipe.diameter)
        return crowns

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """In order of time: a level over an overflow, or under a floor; a level or head under a crown;
        an air vessel below the head at which it is empty.
        """
        found: list[Event] = []
        for name, head in self.head.items():
            node, level = self.network.nodes[name], self.level.get(name, head)
            shortfall = self.crown.get(name, -np.inf) - np.minimum(head, level)
            if isinstance(node, Tank):
                shortfall = np.maximum(shortfall, node.floor - level)
                if node.overflow is not None:
                    spells = _spells(self.time, level - node.overflow)
                    found += [Event("overtopping", name, *spell) for spell in spells]
            elif isinstance(node, Junction) and node.air_vessel and node.air_vessel.volume:
                air = Cushion.at(node, node.air_vessel, head[0])
                missing = air.head_at(node.air_vessel.volume) - air.head_at(self.air_volume[name])
                shortfall = np.maximum(shortfall, missing)
            found += [Event("air_entry", name, *spell) for spell in _spells(self.time, shortfall)]
        return tuple(sorted(found, key=lambda event: event.start))

    @property
    def valid_until(self) -> float:
        """The start [s] of the first event, or the end of the run. Later values are not the real works'."""
        return self.events[0].start if self.events else float(self.time[-1])

    @cached_property
    def extremes(self) -> pd.DataFrame:
        """By node, of a tank's level or else of the head: initial, lowest, highest, final and crown [m].

        They cover the whole run, also past `valid_until`.
        """
        histories = {**self.head, **self.level}
        rows = [
            (head[0], head.min(), head.max(), head[-1], self.crown.get(name, np.nan))
            for name, head in histories.items()
        ]
        return pd.DataFrame(rows, list(histories), ["initial", "lowest", "highest", "final", "crown"])

    def tables(self) -> dict[str, pd.DataFrame]:
        return {
            "extremes": self.extremes,
            "events": pd.DataFrame([asdict(event) for event in self.events]),
            "balance": pd.DataFrame([{**asdict(self.balance), "error": self.balance.error}]),
        }


def _spells(time: np.ndarray, excess: np.ndarray) -> Iterator[tuple[float, float | None, float]]:
    """Start, end and peak of each spell in which `excess` is positive, interpolated between samples."""

    def crossing(after: int) -> float:
        share = excess[after - 1] / (excess[after - 1] - excess[after])
        return float(time[after - 1] + share * (time[after] - time[after - 1]))

    edges = np.flatnonzero(np.diff(excess > 0, prepend=False, append=False))
    for first, past in edges.reshape(-1, 2):
        start = crossing(first) if first else 0.0
        yield start, crossing(past) if past < len(time) else None, float(excess[first:past].max())
