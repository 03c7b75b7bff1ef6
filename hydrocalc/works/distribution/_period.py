"""The whole period of a file or, if it has none, its start, its peak and its rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from hydrocalc.doubts import warn
from hydrocalc.errors import SolverError
from hydrocalc.formulas._arguments import require_non_negative, require_positive
from hydrocalc.io.epanet._engine import USUAL_ACCURACY, Engine, run_on
from hydrocalc.io.epanet._snapshot import STILL, Snapshot
from hydrocalc.works.distribution._history import History
from hydrocalc.works.distribution._network import Bottleneck, Distribution, Instant
from hydrocalc.works.distribution._trials import Progress, doubt_restarts

_DAY = 86_400  # s
_SETTLED_AGE = 0.8  # of the duration: older water was in the network from the start


@dataclass(frozen=True)
class Extreme:
    """A least or greatest value, the element that has it, and the step of the period at which it does."""

    value: float
    name: str
    step: int


@dataclass(frozen=True, repr=False, eq=False)
class Period:
    """What happens over all the steps that are solved. A column named `*_step` is a row of `steps`.

    `steps`: time, duration, condition, solved, demand, unserved, losses (emitters and leaks), supply (from
    reservoirs), min_pressure and max_pressure (at the offtakes).
    `nodes`: min_pressure, min_step, max_pressure, max_step, cut_off, unserved (its greatest, with the demand
    and the unserved_step) and age (its greatest). A tap that is asked for water and cut off has zero pressure.
    `pipes`: max_velocity and max_step. `tanks`: initial, lowest, highest and final level, and whether it runs_dry.
    `pumps`: running_time, volume, energy, the duty range (min_flow to max_head), max_power, and whether it
    is ever beyond_curve, blocked or stopped by a tank_limit.
    `levels`, `pump_flows` and `pump_heads` are by step. `bottlenecks` has each valve that is asked for more than
    its setting allows, as it first happens. `start` is time zero, and `peak` the step of greatest demand.
    `restarted_pumps` are those of constant power that EPANET alone would leave with no flow.
    """

    network: Distribution
    steps: pd.DataFrame
    nodes: pd.DataFrame
    pipes: pd.DataFrame
    tanks: pd.DataFrame
    pumps: pd.DataFrame
    levels: pd.DataFrame
    pump_flows: pd.DataFrame
    pump_heads: pd.DataFrame
    bottlenecks: dict[str, Bottleneck]
    start: Instant
    peak: Instant
    peak_step: int
    restarted_pumps: pd.Index

    def __repr__(self) -> str:
        return f"Period({self.network.file!r}, {len(self.steps)} steps)"

    @cached_property
    def offtakes(self) -> pd.DataFrame:
        """The rows of `nodes` for the offtakes."""
        return self.nodes.loc[self.network.offtakes]

    @cached_property
    def junctions(self) -> pd.DataFrame:
        return self.nodes.loc[self.network.junctions]

    @property
    def lowest_pressure(self) -> Extreme | None:
        """At the offtakes. Each extreme is None if the network has no such element."""
        return _extreme(self.offtakes.min_pressure, self.offtakes.min_step, lowest=True)

    @property
    def highest_pressure(self) -> Extreme | None:
        return _extreme(self.offtakes.max_pressure, self.offtakes.max_step, lowest=False)

    @property
    def lowest_anywhere(self) -> Extreme | None:
        """The lowest pressure at any junction."""
        return _extreme(self.junctions.min_pressure, self.junctions.min_step, lowest=True)

    @property
    def highest_velocity(self) -> Extreme | None:
        return _extreme(self.pipes.max_velocity, self.pipes.max_step, lowest=False)

    @property
    def peak_is_assumed(self) -> bool:
        """Whether the peak factor has raised the file's own demands."""
        return self.peak.state.demand_factor > self.start.state.demand_factor

    @property
    def unsolved(self) -> pd.DataFrame:
        """The steps that did not converge or do not balance. They count in no other result."""
        return self.steps[~self.steps.solved]

    @property
    def unserved(self) -> pd.DataFrame:
        """The nodes whose demand, or inflow, is not all met at some step, the worst first."""
        short = self.nodes[self.nodes.unserved.abs() > STILL]
        return short.sort_values("unserved", key=abs, ascending=False, kind="stable")

    @property
    def pumps_off_curve(self) -> pd.Index:
        """The pumps that are at some time run beyond their curve, or are on and deliver nothing."""
        return self.pumps.index[self.pumps.beyond_curve | self.pumps.blocked | self.pumps.tank_limit]

    @property
    def dry_tanks(self) -> pd.Index:
        return self.tanks.index[self.tanks.runs_dry]

    @property
    def falling_tanks(self) -> pd.Index:
        """The tanks that, after whole days, have lost over a tenth of their range and do not win it back daily."""
        tanks, sizes, duration = self.tanks, self.network.nodes.loc[self.tanks.index], self.network.duration
        tenth = (sizes.max_level - sizes.min_level) / 10
        falls = (tanks.initial_level - tanks.final_level > tenth) & ~tanks.runs_dry
        if duration > _DAY:
            falls &= self.levels[self.steps.time >= duration - _DAY].max() < tanks.highest_level - tenth
        return tanks.index[falls & (duration % _DAY == 0)]

    def under(self, pressure: float) -> pd.Index:
        """The offtakes that fall under a pressure, the lowest first."""
        lowest = self.offtakes.min_pressure.round(6).sort_values(kind="stable")
        return lowest.index[lowest < pressure]

    def over(self, pressure: float) -> pd.Index:
        """The offtakes that rise over a pressure, the highest first."""
        highest = self.offtakes.max_pressure.round(6).sort_values(ascending=False, kind="stable")
        return highest.index[highest > pressure]

    def faster(self, velocity: float) -> pd.Index:
        """The pipes that exceed a velocity, the fastest first."""
        highest = self.pipes.max_velocity.round(6).sort_values(ascending=False, kind="stable")
        return highest.index[highest > velocity]

    def stagnant(self, velocity: float) -> pd.Index:
        """The pipes that never reach a velocity, but for those that are shut at the peak."""
        is_open = self.peak.links.status[self.pipes.index] != "shut"
        return self.pipes.index[(self.pipes.max_velocity < velocity) & is_open]

    @property
    def volumes(self) -> dict[str, float]:
        """The totals of demand, unserved, losses and supply over the steps that are solved [m³]."""
        solved = self.steps[self.steps.solved]
        return {
            name: float(solved[name] @ solved.duration) for name in ("demand", "unserved", "losses", "supply")
        }

    @property
    def energy(self) -> float:
        """Of all the pumps [J]."""
        return float(self.pumps.energy.sum())

    @property
    def highest_age(self) -> float:
        """At the offtakes [s]; NaN if it was not traced."""
        return float(self.offtakes.age.max())

    @property
    def age_has_settled(self) -> bool:
        """If not, the period is too short to renew the water, and `highest_age` is only a lower bound."""
        return self.highest_age < _SETTLED_AGE * self.network.duration


def _extreme(values: pd.Series, steps: pd.Series, *, lowest: bool) -> Extreme | None:
    rounded = values.dropna().round(6)  # so that a tie goes the same way on every machine
    if rounded.empty:
        return None
    name = rounded.idxmin() if lowest else rounded.idxmax()
    return Extreme(float(rounded[name]) + 0.0, name, int(steps[name]))


def run_period(
    network: Distribution,
    *,
    demand_factor: float = 1.0,
    peak_factor: float = 1.0,
    water_age: bool = False,
    progress: Progress | None = None,
) -> Period:
    """Run the file's period on EPANET, with its patterns, controls and rules.

    `demand_factor` scales the offtakes, not the inflows. A file with no period is solved as it stands, at rest,
    and at the peak of its patterns, which is raised if need be to `peak_factor` times their mean.
    """
    require_non_negative(demand_factor=demand_factor)
    require_positive(peak_factor=peak_factor)

    def run(engine: Engine) -> Period:
        history = History(network)
        engine.demands.scale(demand_factor)
        if network.duration:
            _run_steps(engine, history, water_age, progress)
        else:
            for condition, state in _conditions(engine, peak_factor):
                history.add(Instant(network, condition, state))
        restarted = network.links.index[sorted(engine.restarted)]
        return Period(network, restarted_pumps=restarted, **history.results())

    period = run_on(network, run, accuracy=USUAL_ACCURACY if network.duration else 1e-7)
    if not period.peak.state.solved:
        raise SolverError(
            f"{network.file}: EPANET converges at no step; look at its valves, pumps and controls"
        )
    _doubt(period)
    return period


def _run_steps(engine: Engine, history: History, water_age: bool, progress: Progress | None) -> None:
    if water_age:
        engine.trace_age()
    while True:
        state = engine.solve()
        history.add(Instant(history.network, "period", state), engine.age() if water_age else None)
        if progress:
            progress(min(state.time / history.network.duration, 1))
        if not engine.advance(state):
            return


def _conditions(engine: Engine, peak_factor: float) -> Iterator[tuple[str, Snapshot]]:
    start = engine.solve()
    yield "start", start
    toolkit, factor, totals = engine.toolkit, engine.demands.factor, engine.demands.totals()
    raised = max(peak_factor * totals.mean() / totals.max(), 1) if totals.any() else 1
    peak_time = int(totals.argmax()) * toolkit("gettimeparam", toolkit.codes.EN_PATTERNSTEP)
    start_time = toolkit("gettimeparam", toolkit.codes.EN_PATTERNSTART)
    for condition, pattern_time, scale in (("peak", peak_time, factor * raised), ("rest", start_time, 0.0)):
        toolkit("settimeparam", toolkit.codes.EN_PATTERNSTART, pattern_time)
        engine.demands.scale(float(scale))
        engine.restart(afresh=True)
        try:
            state = engine.solve()
        except SolverError:
            if engine.accuracy:  # a coarser one is still to be tried
                raise
            state = replace(start, solved=False)
        yield condition, state


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (", …" if len(names) > 5 else "")


def _doubt(period: Period) -> None:
    file = period.network.file
    if len(period.unsolved):
        warn(
            "epanet.unsolved",
            "{file}: EPANET does not converge at {count} of {total} steps, which are left out of the results",
            "Sul modello {file} EPANET non giunge a convergenza in {count} dei {total} passi di calcolo, che sono "
            "esclusi dai risultati.",
            file=file,
            count=len(period.unsolved),
            total=len(period.steps),
        )
    doubt_restarts(period.network, period.restarted_pumps)
    for valve, bottleneck in period.bottlenecks.items():
        warn(
            "epanet.bottleneck",
            "{file}: the demand at {nodes} is {asked:.4g} l/s, and valve {valve!r} allows {allowed:.4g} l/s",
            "La portata richiesta in {nodes} è {asked:.2f} l/s, mentre la valvola «{valve}» ne lascia passare "
            "{allowed:.2f} l/s.",
            file=file,
            nodes=_some(bottleneck.nodes),
            asked=1000 * bottleneck.asked,
            valve=valve,
            allowed=1000 * bottleneck.allowed,
        )
