"""Integration in time, one stretch of the schedules after another."""

import math
import warnings
from collections.abc import Mapping
from functools import partial
from itertools import pairwise

import numpy as np

from hydrocalc.errors import InputError, SolverError
from hydrocalc.formulas._arguments import require_positive
from hydrocalc.network import Network, Schedule
from hydrocalc.solvers.mass_oscillation._result import MassOscillation, VolumeBalance
from hydrocalc.solvers.mass_oscillation._system import System
from hydrocalc.solvers.steady import SteadyState

_TOLERANCE = 1e-6  # relative; and absolute, in m³/s for flows and in m for levels
_LONGEST_STEP = 1.0  # s between samples
_SAMPLES_A_PERIOD = 100  # a sampled peak then misses the true one by under 0.05 % of the amplitude
_LEAST_SAMPLES = 8  # in each stretch of the schedules
_MAX_VALUES = 20_000_000  # samples times nodes and links
_MAX_SAMPLES = 500_000


def simulate_mass_oscillation(
    start: SteadyState,
    duration: float,
    *,
    demands: Mapping[str, Schedule] | None = None,
    flows: Mapping[str, Schedule] | None = None,
) -> MassOscillation:
    """Follow a network for `duration` [s] from its steady state, with each pipe as a rigid column.

    Parameters
    ----------
    start : the steady solution, which carries the network
    demands : offtakes [m³/s] by junction or tank; the others keep their steady value
    flows : flows [m³/s] imposed on pipes, valves or pumps, as by a gate or a machine

    Every schedule must begin at the steady value. Pumps, check valves and control valves need an
    entry in `flows`, and a weir needs a tank or a reservoir on each side.

    Examples
    --------
    >>> from hydrocalc.network import Pipe, Reservoir, Tank
    >>> from hydrocalc.solvers.steady import solve_steady
    >>> nodes = [Reservoir("lake", 100), Tank("shaft", ((70, 50),), demand=10, overflow=105)]
    >>> start = solve_steady(Network(nodes, [Pipe("tunnel", "lake", "shaft", 5000, 2.5, 0.001)]))
    >>> run = simulate_mass_oscillation(start, 300, demands={"shaft": Schedule.ramp(10, 0, 10)})
    >>> print(f"{run.level['shaft'].max():.1f} m, {run.events[0].kind} at {run.events[0].start:.0f} s")
    110.3 m, overtopping at 71 s
    """
    require_positive(duration=duration)
    system = System(start, demands or {}, flows or {})
    step = min(_LONGEST_STEP, system.shortest_period() / _SAMPLES_A_PERIOD)
    corners = (time for schedule in system.schedules for time in schedule.times if 0 < time < duration)
    breaks = sorted({0.0, duration, *corners})
    _check_size(start.network, duration, step, len(breaks))

    forcing = system.forcing(system.inputs(np.array(breaks)))
    slopes = np.diff(forcing, axis=0) / np.diff(breaks)[:, None]
    times, states = [np.zeros(1)], [system.initial[None]]
    for (first, last), at_first, slope in zip(pairwise(breaks), forcing, slopes, strict=False):
        time = np.linspace(first, last, max(math.ceil((last - first) / step), _LEAST_SAMPLES) + 1)
        states.append(_integrate(system, states[-1][-1], time, at_first, slope)[1:])
        times.append(time[1:])
    # The first sample is the steady state, just before anything moves.
    slopes = np.repeat([np.zeros_like(slopes[0]), *slopes], [len(time) for time in times], axis=0)
    return _histories(start.network, system, np.concatenate(times), np.vstack(states), slopes)


def _check_size(network: Network, duration: float, step: float, stretches: int) -> None:
    samples = min(_MAX_SAMPLES, _MAX_VALUES // (len(network.nodes) + len(network.links)))
    if stretches * _LEAST_SAMPLES > samples:
        raise InputError(f"schedules: expected at most {samples // _LEAST_SAMPLES} points, got {stretches}")
    if duration > samples * step:
        raise InputError(
            f"duration: expected at most {samples * step:.0f} s for this network "
            f"({samples} samples, {step:.3g} s apart), got {duration:g}"
        )


def _integrate(
    system: System, state: np.ndarray, time: np.ndarray, forcing: np.ndarray, slope: np.ndarray
) -> np.ndarray:
    """LSODA, which turns implicit when drowned weirs make the equations stiff."""
    from scipy.integrate import ODEintWarning, odeint

    if not state.size:
        return np.empty((len(time), 0))
    absolute = _TOLERANCE * np.concatenate([np.ones(system.size), system.tanks.least_area])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ODEintWarning)
        states, record = odeint(
            system.rates_under(forcing, slope),
            state,
            time - time[0],
            rtol=_TOLERANCE,
            atol=absolute,
            mxstep=20_000,
            Dfun=partial(system.jacobian, forcing=forcing, slope=slope),
            full_output=True,
        )
    if record["message"] != "Integration successful." or not np.isfinite(states).all():
        raise SolverError(
            f"mass oscillation: the integration failed between {time[0]:g} and {time[-1]:g} s: "
            "look for a tank far smaller than the pipes and weirs that meet there"
        )
    return states


def _histories(
    network: Network, system: System, time: np.ndarray, states: np.ndarray, slopes: np.ndarray
) -> MassOscillation:
    inputs = system.inputs(time)
    flows, _, levels, heads = system.unpack(states, system.forcing(inputs))
    fixed = np.broadcast_to(system.reservoir_levels, (len(time), len(system.reservoir_levels)))
    spills = system.weirs.flows(np.hstack([levels, fixed]))
    heads = np.hstack([heads, fixed])
    if system.junctions:
        heads = np.hstack([heads, system.junction_heads(flows, heads, slopes)])

    count = len(system.tank_names)
    received = (flows @ system.column_incidence + spills @ system.weir_incidence)[:, count:]
    leaving = np.hstack([received, inputs[:, : len(system.junctions)], inputs[:, inputs.shape[1] - count :]])
    balance = VolumeBalance(
        inflow=float(np.trapezoid(np.maximum(-leaving, 0).sum(axis=1), time)),
        outflow=float(np.trapezoid(np.maximum(leaving, 0).sum(axis=1), time)),
        stored=system.tanks.stored(levels[-1]),
        turnover=float(np.abs(np.diff(states[:, system.size :], axis=0)).sum()),
    )
    moving = zip(system.column_names + system.weir_names, np.hstack([flows, spills]).T, strict=True)
    level = dict(zip(system.tank_names, levels.T, strict=True))
    air_volume = {name: np.asarray(air.volume_at(level.pop(name))) for name, air in system.cushions.items()}
    return MassOscillation(
        network=network,
        time=time,
        head=dict(zip(system.surfaces + system.junctions, heads.T, strict=True)),
        level=level,
        flow=dict.fromkeys(network.links, np.zeros(len(time))) | dict(moving),
        balance=balance,
        air_volume=air_volume,
    )
