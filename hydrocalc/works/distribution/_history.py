"""Gathers a period step by step. Nodes and pipes keep only their extremes, so a long period stays small."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from hydrocalc.io.epanet._snapshot import STILL, Status
from hydrocalc.works.distribution._network import Bottleneck, Distribution, Instant

_BLOCK = 64  # steps that are gathered at once
_TIE = 1e-7  # a later step must beat an extreme by this much, so that noise does not choose the hour
_AT_LIMIT = 1e-4  # m


class _Greatest:
    """The running maximum of each element, and its step. NaN is passed over."""

    def __init__(self, size: int) -> None:
        self._value, self.step = np.full(size, -np.inf), np.zeros(size, dtype=int)

    def add(self, values: np.ndarray, first_step: int) -> np.ndarray:
        """Take a block of steps. Gives the mask of the elements that have a new maximum."""
        greatest = np.fmax.reduce(values)
        higher = greatest > self._value + _TIE
        self._value[higher] = greatest[higher]
        self.step[higher] = first_step + (values[:, higher] >= greatest[higher] - _TIE).argmax(axis=0)
        return higher

    @property
    def value(self) -> np.ndarray:
        return np.where(np.isneginf(self._value), np.nan, self._value)


class _Block:
    """The arrays of several steps, a row for each. Flows are NaN in a step that is not solved."""

    def __init__(self, instants: list[Instant]) -> None:
        states = [instant.state for instant in instants]
        self.solved = np.array([state.solved for state in states])
        self.head, self.reached, self.demand, self.status, self.flow, self.outflow, self.unserved = (
            np.array([getattr(state, name) for state in states])
            for name in ("head", "reached", "demand", "status", "flow", "outflow", "unserved")
        )
        self.flow[~self.solved] = self.outflow[~self.solved] = self.unserved[~self.solved] = np.nan


class History:
    """`results` gives the fields of a `Period`."""

    def __init__(self, network: Distribution) -> None:
        self.network, nodes, links = network, network.nodes, network.links
        self._elevation, self._area = nodes.elevation.to_numpy(), np.pi * links.diameter.to_numpy() ** 2 / 4
        self._floor = self._elevation + nodes.min_level.to_numpy() + _AT_LIMIT
        self._offtakes = nodes.index.get_indexer(network.offtakes)
        self._tanks = nodes.index.get_indexer(network.tanks)
        self._pumps = links.index.get_indexer(network.pumps)
        self._reservoirs = np.flatnonzero(nodes.kind == "reservoir")
        self._pump_ends = network.ends[:, self._pumps]
        self._lowest, self._highest, self._shortfall, self._age = (_Greatest(len(nodes)) for _ in range(4))
        self._velocity = _Greatest(len(links))
        self._unserved, self._demand = np.zeros((2, len(nodes)))
        self._cut_off, self._runs_dry = np.zeros((2, len(nodes)), dtype=bool)
        self._bottlenecks: dict[str, Bottleneck] = {}
        self._totals: dict[str, list[np.ndarray]] = defaultdict(list)
        self._series: dict[str, list[np.ndarray]] = defaultdict(list)
        self._block: list[Instant] = []
        self._count = 0
        self._peak_rank: tuple[float, ...] = ()

    def add(self, instant: Instant, age: np.ndarray | None = None) -> None:
        if not self._count and not self._block:
            self._start = instant
        if age is not None:
            self._age.add(age[None], self._count + len(self._block))
        for link in instant.state.bottlenecks:
            if (valve := self.network.links.index[link]) not in self._bottlenecks:
                self._bottlenecks[valve] = instant.bottleneck(valve)
        self._block.append(instant)
        if len(self._block) == _BLOCK:
            self._gather()

    def _gather(self) -> None:
        """Each array has a row for each step of the block."""
        block = _Block(self._block)
        pressure = np.where(block.reached & block.solved[:, None], block.head - self._elevation, np.nan)
        dry_taps = ~block.reached & (block.demand > 0) & block.solved[:, None]
        pressure[dry_taps] = 0.0
        self._cut_off |= dry_taps.any(axis=0)
        self._lowest.add(-pressure, self._count)
        self._highest.add(pressure, self._count)
        self._velocity.add(np.abs(block.flow) / self._area, self._count)
        self._gather_shortages(block)
        self._gather_series(block)
        self._gather_totals(block, pressure[:, self._offtakes])
        self._count, self._block = self._count + len(self._block), []

    def _gather_shortages(self, block: _Block) -> None:
        if block.unserved.any():
            worse = np.flatnonzero(self._shortfall.add(np.abs(block.unserved), self._count))
            at = self._shortfall.step[worse] - self._count, worse
            self._unserved[worse], self._demand[worse] = block.unserved[at], block.demand[at]
        steps, links = np.nonzero(block.status == Status.SHUT_BY_TANK)
        for nodes in self.network.ends[:, links]:
            self._runs_dry[nodes[block.head[steps, nodes] <= self._floor[nodes]]] = True

    def _gather_series(self, block: _Block) -> None:
        heads = np.where(block.reached[:, self._pump_ends], block.head[:, self._pump_ends], np.nan)
        self._series["level"].append(block.head[:, self._tanks] - self._elevation[self._tanks])
        self._series["head"].append(heads[:, 1] - heads[:, 0])
        self._series["flow"].append(block.flow[:, self._pumps])
        self._series["status"].append(block.status[:, self._pumps])
        for name in ("power", "setting"):
            rows = [getattr(instant.state, name)[self._pumps] for instant in self._block]
            self._series[name].append(np.array(rows))

    def _gather_totals(self, block: _Block, at_offtakes: np.ndarray) -> None:
        unserved, junctions = block.unserved.clip(min=0).sum(axis=1), len(self.network.junctions)
        totals = {
            "time": np.array([instant.time for instant in self._block]),
            "condition": np.array([instant.condition for instant in self._block]),
            "solved": block.solved,
            "demand": block.demand.clip(min=0).sum(axis=1),
            "unserved": unserved,
            "losses": block.outflow[:, :junctions].sum(axis=1) - (block.demand - block.unserved).sum(axis=1),
            "supply": -block.outflow[:, self._reservoirs].sum(axis=1),
            "min_pressure": np.fmin.reduce(at_offtakes, axis=1, initial=np.nan),
            "max_pressure": np.fmax.reduce(at_offtakes, axis=1, initial=np.nan),
        }
        for name, values in totals.items():
            self._totals[name].append(values)
        # The peak has the greatest demand and, of equal ones, the lowest pressure.
        lowness = -np.nan_to_num(totals["min_pressure"]).round(4)
        ranks = list(
            zip(block.solved, totals["condition"] == "peak", totals["demand"].round(9), lowness, strict=True)
        )
        best = ranks.index(max(ranks))
        if ranks[best] > self._peak_rank:
            self._peak_rank, self._peak_step, self._peak = ranks[best], self._count + best, self._block[best]

    def results(self) -> dict[str, Any]:
        if self._block:
            self._gather()
        network = self.network
        totals = {name: np.concatenate(blocks) for name, blocks in self._totals.items()}
        durations = np.diff(totals["time"], append=totals["time"][-1])
        steps = pd.DataFrame({**totals, "duration": durations}, pd.RangeIndex(self._count, name="step"))
        series = {name: np.concatenate(blocks) for name, blocks in self._series.items()}
        levels, flows = series["level"], series["flow"]
        heads = np.where(flows > STILL, series["head"], np.nan)
        tanks = {
            "initial_level": levels[0],
            "lowest_level": levels.min(axis=0),
            "highest_level": levels.max(axis=0),
            "final_level": levels[-1],
            "runs_dry": self._runs_dry[self._tanks],
        }
        is_pipe = network.links.kind.to_numpy() == "pipe"
        pipes = {"max_velocity": self._velocity.value[is_pipe], "max_step": self._velocity.step[is_pipe]}
        return {
            "steps": steps,
            "nodes": self._nodes(),
            "pipes": pd.DataFrame(pipes, network.pipes),
            "tanks": pd.DataFrame(tanks, network.tanks),
            "pumps": self._pump_duties(totals, durations, flows, heads, series),
            "levels": pd.DataFrame(levels, steps.index, network.tanks),
            "pump_flows": pd.DataFrame(flows, steps.index, network.pumps),
            "pump_heads": pd.DataFrame(heads, steps.index, network.pumps),
            "bottlenecks": self._bottlenecks,
            "start": self._start,
            "peak": self._peak,
            "peak_step": self._peak_step,
        }

    def _nodes(self) -> pd.DataFrame:
        lowest, highest = -self._lowest.value, self._highest.value
        never_fed = self._offtakes[np.isnan(lowest[self._offtakes])]
        lowest[never_fed], highest[never_fed], self._cut_off[never_fed] = 0.0, 0.0, True
        columns = {
            "elevation": self._elevation,
            "min_pressure": lowest,
            "min_step": self._lowest.step,
            "max_pressure": highest,
            "max_step": self._highest.step,
            "cut_off": self._cut_off,
            "unserved": self._unserved,
            "demand": self._demand,
            "unserved_step": self._shortfall.step,
            "age": self._age.value,
        }
        return pd.DataFrame(columns, self.network.nodes.index)

    def _pump_duties(
        self,
        totals: dict[str, np.ndarray],
        durations: np.ndarray,
        flows: np.ndarray,
        heads: np.ndarray,
        series: dict[str, np.ndarray],
    ) -> pd.DataFrame:
        running, idle, status = flows > STILL, flows <= STILL, series["status"]
        in_use = totals["condition"] != "rest"  # at rest a pump that runs on has nowhere to deliver
        duty, power = np.where(running, flows, np.nan), np.where(running, series["power"], np.nan)
        at_tank = np.isin(self._pump_ends, self._tanks).any(axis=0) & (status == Status.SHUT_BY_TANK)
        columns = {
            "running_time": durations @ running,
            "volume": durations @ np.nan_to_num(duty),
            "energy": durations @ np.nan_to_num(power),
            "min_flow": np.fmin.reduce(duty),
            "max_flow": np.fmax.reduce(duty),
            "min_head": np.fmin.reduce(heads),
            "max_head": np.fmax.reduce(heads),
            "max_power": np.fmax.reduce(power),
            "beyond_curve": self._beyond_curve(flows, series["setting"])[in_use].any(axis=0),
            "blocked": (idle & (status != Status.SHUT) & ~at_tank)[in_use].any(axis=0),
            "tank_limit": (idle & at_tank)[in_use].any(axis=0),
        }
        return pd.DataFrame(columns, self.network.pumps)

    def _beyond_curve(self, flows: np.ndarray, speeds: np.ndarray) -> np.ndarray:
        beyond = np.zeros(flows.shape, dtype=bool)
        for at, name in enumerate(self.network.pumps):
            beyond[:, at] = self.network.beyond_curve(name, flows[:, at], speeds[:, at])
        return beyond
