"""One simulation: check the manoeuvres, choose the grid, run the kernel and gather the results."""

import math
from collections.abc import Collection, Iterable, Mapping

import numpy as np
import pandas as pd

from hydrocalc.errors import InputError, SolverError, unknown_name
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.formulas.valves import capacity
from hydrocalc.network import FlowControlValve, Pipe, Reservoir, Schedule, Valve, Weir
from hydrocalc.solvers.mass_oscillation import VolumeBalance
from hydrocalc.solvers.steady import SteadyState
from hydrocalc.solvers.water_hammer import _grid
from hydrocalc.solvers.water_hammer._arrays import FINISHED, TANK_EMPTY, Series, new_series
from hydrocalc.solvers.water_hammer._model import Model
from hydrocalc.solvers.water_hammer._records import Recorder, node_extremes, pipe_extremes
from hydrocalc.solvers.water_hammer._result import WaterHammer
from hydrocalc.solvers.water_hammer._topology import Topology
from hydrocalc.solvers.water_hammer._valves import curve_of, steady_capacity, steady_k

_SHARP_FRONT = 60  # steps; lumped pipes would ring behind a quicker change, unless first order damps them
_IMPOSSIBLE_HEAD = 1e6  # m

Schedules = Mapping[str, Schedule]
Valves = dict[str, Valve | FlowControlValve]


def simulate_water_hammer(
    state: SteadyState,
    duration: float,
    *,
    openings: Schedules | None = None,
    flows: Schedules | None = None,
    demands: Schedules | None = None,
    wave_speed: float | None = None,
    time_step: float | None = None,
    unsteady_friction: bool = False,
    record: Collection[str] | None = None,
) -> WaterHammer:
    """Follow a network from its steady state for `duration` seconds.

    Parameters
    ----------
    openings : by valve, from 0 (shut) to 1 (fully open). The valve's `k` holds at the first value,
        or when fully open if it starts shut.
    flows, demands : imposed through a valve, or at a node [m³/s]; each starts at its steady value
    wave_speed : [m/s], for the pipes that have none of their own
    time_step : [s]; by default the longest that resolves the manoeuvres and fits the pipes
    unsteady_friction : add Brunone's term, which damps the later peaks
    record : the nodes and links whose histories are kept; by default all

    Examples
    --------
    >>> from hydrocalc.network import Junction, Network
    >>> from hydrocalc.solvers.steady import solve_steady
    >>> main = Pipe("main", "lake", "end", length=1000, diameter=0.5, roughness=1e-4, wave_speed=1000)
    >>> state = solve_steady(Network([Reservoir("lake", 100), Junction("end", demand=0.1)], [main]))
    >>> run = simulate_water_hammer(state, 20, demands={"end": Schedule.ramp(0.1, 0, duration=5)})
    >>> print(f"{run.nodes.highest['end']:.1f}")
    120.5
    """
    openings, flows, demands = openings or {}, flows or {}, demands or {}
    require_positive(duration=duration, **({} if time_step is None else {"time_step": time_step}))
    pipes, valves, weirs = _links_in_service(state)
    _check_imposed(state, valves, openings, flows, demands)
    speed = _wave_speeds(pipes, wave_speed)
    length = np.array([pipe.length for pipe in pipes])
    travel_time = length / speed
    topology = Topology(state.network, [*pipes, *valves.values()])
    runs = topology.runs([(pipe.diameter, a) for pipe, a in zip(pipes, speed, strict=True)])

    elements = len(state.head) + len(pipes) + len(valves)
    quickest = _quickest_change([*openings.values(), *flows.values(), *demands.values()])
    if time_step is None:
        moved = [end for name in (*openings, *flows) for end in (valves[name].start, valves[name].end)]
        run_time = np.array([travel_time[run].sum() for run in runs])
        struck = [
            run_time[[run[0] in rows for run in runs]] for rows in topology.stretches([*moved, *demands])
        ]
        time_step = _grid.choose_time_step(run_time, struck, quickest, duration, elements)
    _grid.refuse_large_grid(travel_time, time_step, duration, elements)
    fit = _grid.fit_pipes(travel_time, runs, time_step)
    model = Model(state, pipes, list(valves.values()), weirs, speed, fit)

    time = np.arange(_grid.count_steps(duration, time_step) + 1) * time_step
    manoeuvres = _manoeuvres(state, model, valves, time, openings, flows, demands)
    recorder = Recorder(state, model, time.size, record)
    memory = 0.0 if quickest < _SHARP_FRONT * time_step else 0.5
    balance = _march(model, manoeuvres, recorder, float(time_step), memory, bool(unsteady_friction))
    extremes, inner = pipe_extremes(model, pipes)
    grid = {"length": length, "wave_speed": speed, "adjusted_speed": speed * (1 + fit.adjustment)}
    table = pd.DataFrame(grid | fit._asdict() | extremes, [pipe.name for pipe in pipes])
    nodes = node_extremes(state, model)
    return WaterHammer(
        state, time_step, time[:: recorder.stride], *recorder.histories(), nodes, table, balance, inner
    )


def _links_in_service(state: SteadyState) -> tuple[list[Pipe], Valves, list[Weir]]:
    links = [x for x in state.network.links.values() if x.start in state.head and x.end in state.head]
    valves = {link.name: link for link in links if isinstance(link, Valve | FlowControlValve)}
    links = [link for link in links if link.is_open and link.name not in valves]
    for link in links:
        if not isinstance(link, Pipe | Weir):
            raise InputError(
                f"{link.kind.replace('_', ' ')} {link.name!r}: not modelled in water hammer; "
                "expected a valve, a reservoir or an imposed flow in its place"
            )
    if not (pipes := [link for link in links if isinstance(link, Pipe)]):
        raise InputError("water hammer: expected at least one pipe in service")
    return pipes, valves, [link for link in links if isinstance(link, Weir)]


def _check_imposed(
    state: SteadyState, valves: Valves, openings: Schedules, flows: Schedules, demands: Schedules
) -> None:
    nodes = state.network.nodes
    offtakes = {name: node.demand for name in state.head if not isinstance(node := nodes[name], Reservoir)}
    for name in (*openings, *flows):
        if name not in valves:
            raise unknown_name("valve in service", name, valves)
        if name in openings and name in flows:
            raise InputError(f"valve {name!r}: expected either an opening or a flow, not both")
    for name in demands.keys() - offtakes.keys():
        raise unknown_name("junction or tank in service", name, offtakes)
    for kind, schedules, steady in (("flow", flows, state.flow), ("demand", demands, offtakes)):
        for name, schedule in schedules.items():
            if not math.isclose(schedule(0), steady[name], rel_tol=1e-6, abs_tol=1e-9):
                raise InputError(f"{kind} of {name!r}: expected to start at the steady {steady[name]:g} m³/s")


def _wave_speeds(pipes: list[Pipe], default: float | None) -> np.ndarray:
    speeds = [default if pipe.wave_speed is None else pipe.wave_speed for pipe in pipes]
    if None in speeds:
        raise InputError(f"pipe {pipes[speeds.index(None)].name!r}: expected a wave_speed")
    require_positive(wave_speed=speeds)
    return np.array(speeds, dtype=float)


def _quickest_change(schedules: Iterable[Schedule]) -> float:
    """The shortest time [s] in which a schedule would cross its whole range, at its steepest."""
    moving = [schedule for schedule in schedules if np.ptp(schedule.values)]
    rates = [np.abs(np.diff(s.values) / np.diff(s.times)).max() / np.ptp(s.values) for s in moving]
    return 1 / max(rates) if rates else math.inf


def _manoeuvres(
    state: SteadyState,
    model: Model,
    valves: Valves,
    time: np.ndarray,
    openings: Schedules,
    flows: Schedules,
    demands: Schedules,
) -> tuple[Series, Series, Series]:
    capacities = {}
    for name, opening in openings.items():
        valve = valves[name]
        initial = steady_capacity(valve, steady_k(state, valve), opening)
        relative = capacity(curve_of(valve), opening(time)) / initial
        capacities[model.link_at[name, ""]] = np.where(relative < 1e-9, 0, relative)  # shut, but for rounding
    imposed = {model.link_at[name, ""]: flow(time) for name, flow in flows.items()}
    model.links["imposed"][list(imposed)], model.links["one_way"][list(imposed)] = True, False
    offtakes = {model.node_at[name, ""]: demand(time) for name, demand in demands.items()}
    return new_series(capacities, time.size), new_series(imposed, time.size), new_series(offtakes, time.size)


def _march(
    model: Model,
    manoeuvres: tuple[Series, Series, Series],
    recorder: Recorder,
    dt: float,
    memory: float,
    unsteady: bool,
) -> VolumeBalance:
    from hydrocalc.solvers.water_hammer._kernel._march import march  # importing numba is slow

    before, volumes = model.stored_volume(dt), np.zeros(3)
    grid = (model.wave, model.spare_wave, model.points)
    system = (model.pipes, model.nodes, model.links, model.tanks, model.matrix, model.coupled)
    ending, step, row = march(
        grid, system, manoeuvres, recorder.series, recorder.stride, dt, memory, unsteady, volumes
    )
    names = [name for name, _ in model.node_at]
    if ending == TANK_EMPTY:
        raise SolverError(
            f"tank {names[row]!r} runs empty at {step * dt:.4g} s: water hammer needs full pipes"
        )
    swing = np.nan_to_num(model.nodes["highest"] - model.nodes["lowest"], nan=np.inf)
    if swing.max() > _IMPOSSIBLE_HEAD:
        raise SolverError(
            f"node {names[swing.argmax()]!r}: a flow is imposed where shut valves leave it no way"
        )
    if ending != FINISHED:
        raise SolverError(f"water hammer did not converge at node {names[row]!r} at {step * dt:.4g} s")
    inflow, outflow, turnover = volumes.tolist()
    return VolumeBalance(inflow, outflow, model.stored_volume(dt) - before, turnover)
