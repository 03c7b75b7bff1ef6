"""One instant of a model, held still for trials: a fire, or a pipe that is shut."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np

from hydrocalc.errors import SolverError
from hydrocalc.io.epanet._engine import Engine
from hydrocalc.io.epanet._snapshot import STILL, Snapshot, Status

_CONSTANT = "~constant"  # a pattern
_LEAST_RANGE = 0.11  # m, between the pressures of no supply and of full supply
_SUCTION = -0.01  # m
_LOWER = 0.1  # m under the instant's own pressure
_OTHER_FLOW = 0.01  # of the instant's own
_MOST_ASKED = 30  # tries at the flow that a pressure-driven node must be asked for


class Frozen:
    """Makes `state` the engine's time zero. Of the controls, only those on a junction's pressure still act."""

    def __init__(self, engine: Engine, state: Snapshot) -> None:
        self.engine, self.layout, self._before = engine, engine.layout, state
        self.elevation = self.layout.nodes.elevation.to_numpy()
        self._toolkit, self._codes = toolkit, codes = engine.toolkit, engine.toolkit.codes
        toolkit("settimeparam", codes.EN_PATTERNSTART, state.pattern_time)
        engine.demands.scale(state.demand_factor)
        toolkit("addpattern", _CONSTANT)
        self._fill_tanks(state)
        is_pump = self.layout.links.kind.to_numpy() == "pump"
        self._curved = {name: self.layout.links.index.get_loc(name) for name in self.layout.pump_curves}
        is_controlled = toolkit.values("link", codes.EN_LINK_INCONTROL)[: is_pump.size] > 0
        for link in np.flatnonzero(is_pump | is_controlled).tolist():
            self._start_as(link, state)
        for control in toolkit.indices(codes.EN_CONTROLCOUNT):
            node = toolkit("getcontrol", control)[3]
            if not node or self.layout.fixed[node - 1]:
                toolkit("setcontrolenabled", control, False)
        engine.restart(afresh=True)

    def solve(self) -> Snapshot | None:
        """From the last flows or, failing that, afresh. None if it cannot be solved."""
        for afresh in (False, True):
            self.engine.restart(afresh=afresh)
            with suppress(SolverError):
                if (state := self.engine.solve()).solved:
                    return state
        return None

    def drawing(self, node: int, flow: float) -> Snapshot | None:
        """With `flow` [m³/s] added to a junction's demand."""
        toolkit = self._toolkit
        base = flow / self.layout.units.flow / toolkit("getoption", self._codes.EN_DEMANDMULT)
        toolkit("adddemand", node + 1, base, _CONSTANT, "")
        state = self.solve()
        toolkit("deletedemand", node + 1, toolkit("getnumdemands", node + 1))
        return state

    def delivering(self, node: int, flow: float) -> Snapshot | None:
        """The same, but asking for more where pressure-driven demand gives only a part. None if it never comes."""
        asked = flow
        for _ in range(_MOST_ASKED):
            state = self.drawing(node, asked)
            if not (state and state.reached[node] and state.unserved[node] > 0):
                return state
            if (share := 1 - state.unserved[node] / state.demand[node]) <= 0:
                return None
            if abs(share * asked - flow) <= 1e-3 * flow:
                return state
            asked = flow / share
        return None

    def doubt(self, state: Snapshot) -> str:
        """Why a trial that has converged may still not happen as computed; empty if there is no such reason.

        "suction": water runs through a junction under atmospheric pressure. "pump": one works beyond its curve,
        or has stalled. What the instant has already, and the trial leaves as it is, does not count.
        """
        before = self._before
        is_lower = state.head < np.minimum(self.elevation + _SUCTION, before.head - _LOWER)
        if (is_lower & state.reached)[self.layout.ends[:, np.abs(state.flow) > STILL]].any():
            return "suction"
        has_moved = np.abs(state.flow - before.flow) > _OTHER_FLOW * np.abs(before.flow) + STILL
        is_beyond = any(
            has_moved[at] and self.layout.beyond_curve(name, state.flow[at], state.setting[at])
            for name, at in self._curved.items()
        )
        return "pump" if is_beyond or has_moved[self.engine.stalled(state)].any() else ""

    def without(self, pipe: int) -> Snapshot | None:
        """With a pipe shut. None too if a control opens it again."""
        with self._as_plain_pipe(pipe):
            # Wide pipes that nothing feeds can make the matrix singular, unless they are shut too.
            state = self._solve_without([pipe]) or self._solve_without([pipe, *self._cut_off_by(pipe)])
        return state if state and abs(state.flow[pipe]) <= STILL else None

    def make_pressure_driven(self, pressure: float) -> None:
        """Let demands fall as the root of the pressure, once it is under `pressure` [m]."""
        self._toolkit("setdemandmodel", self._codes.EN_PDA, 0.0, max(pressure, _LEAST_RANGE), 0.5)
        self.engine.pressure_driven = True

    def _solve_without(self, pipes: list[int]) -> Snapshot | None:
        toolkit, codes = self._toolkit, self._codes
        statuses = {pipe: toolkit("getlinkvalue", pipe + 1, codes.EN_INITSTATUS) for pipe in pipes}
        for pipe in pipes:
            toolkit("setlinkvalue", pipe + 1, codes.EN_INITSTATUS, codes.EN_CLOSED)
        state = self.solve()
        for pipe, status in statuses.items():
            toolkit("setlinkvalue", pipe + 1, codes.EN_INITSTATUS, status)
        return state

    def _cut_off_by(self, pipe: int) -> list[int]:
        """The plain pipes that only this one joins to a fixed level."""
        links = self.layout.links
        is_cut_off = self.layout.zones(np.arange(len(links)) != pipe)[self.layout.ends[0]] >= 0
        return np.flatnonzero(is_cut_off & (links.kind == "pipe") & ~links.check_valve).tolist()

    @contextmanager
    def _as_plain_pipe(self, pipe: int) -> Iterator[None]:
        """The toolkit does not shut a pipe that has a check valve."""
        kind = self._toolkit("getlinktype", pipe + 1)
        self._retype(pipe, self._codes.EN_PIPE)
        yield
        self._retype(pipe, kind)

    def _retype(self, pipe: int, kind: int) -> None:
        if self._toolkit("getlinktype", pipe + 1) != kind:
            self._toolkit("closeH")
            self._toolkit("setlinktype", pipe + 1, kind, self._codes.EN_UNCONDITIONAL)
            self._toolkit("openH")
            self.engine.restart(afresh=True)

    def _fill_tanks(self, state: Snapshot) -> None:
        toolkit, codes, nodes = self._toolkit, self._codes, self.layout.nodes
        # The toolkit refuses a level that round-off puts beyond a limit.
        levels = (
            (state.head - nodes.elevation).clip(nodes.min_level + 1e-9, nodes.max_level - 1e-9).to_numpy()
        )
        for tank in np.flatnonzero(nodes.max_level > nodes.min_level).tolist():
            toolkit("setnodevalue", tank + 1, codes.EN_TANKLEVEL, levels[tank] / self.layout.units.length)

    def _start_as(self, link: int, state: Snapshot) -> None:
        """A check valve refuses a status, and a general-purpose valve a setting; neither needs it."""
        attempt, codes, setting = self._toolkit.attempt, self._codes, state.setting[link]
        attempt("setlinkvalue", link + 1, codes.EN_LINKPATTERN, 0)
        attempt("setlinkvalue", link + 1, codes.EN_INITSTATUS, int(state.status[link] != Status.SHUT))
        if setting or state.status[link] == Status.REGULATING:
            attempt("setlinkvalue", link + 1, codes.EN_INITSETTING, setting / self.engine.setting_unit[link])
