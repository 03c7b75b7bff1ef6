"""EPANET's hydraulics, step by step, and not taken on trust.

EPANET always returns numbers. It lets a pump draw on an empty tank, and pushes the demand of a cut-off zone
through the shut links around it, which gives heads of -10⁶ m there and wrong ones upstream. So each step is
examined, solved again without what cannot happen, and marked unsolved if it still does not hold.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from typing import TypeVar

import numpy as np

from hydrocalc.errors import SolverError
from hydrocalc.io.epanet._convergence import Convergence
from hydrocalc.io.epanet._demands import Demands
from hydrocalc.io.epanet._layout import Layout
from hydrocalc.io.epanet._snapshot import STILL, Snapshot, Status
from hydrocalc.io.epanet._supply import Supply
from hydrocalc.io.epanet._toolkit import Toolkit, opened

_HALVINGS = 11
_HOUR = 3600
_RETRIES = 3
USUAL_ACCURACY = 1e-3

Result = TypeVar("Result")


class Engine:
    """A model with its hydraulics open. Positions count from 0, as in the layout; the toolkit's from 1."""

    def __init__(self, toolkit: Toolkit, layout: Layout, accuracy: float | None) -> None:
        self.toolkit, self.layout, self.demands = toolkit, layout, Demands(toolkit)
        self.pressure_driven, self.accuracy = layout.pressure_driven, accuracy
        self._codes = codes = toolkit.codes
        self._supply = Supply(layout)
        self._convergence = Convergence(toolkit, accuracy, layout.units)
        kind = layout.links.kind.to_numpy()
        self._size, self._is_device = kind.size, kind != "pipe"
        self._pumps, self._devices = np.flatnonzero(kind == "pump"), np.flatnonzero(self._is_device)
        self._all_open = np.full(kind.size, Status.OPEN, dtype=np.int8)
        self.setting_unit = np.where(kind == "FCV", layout.units.flow, 1.0)
        self._can_shut = ~layout.links.check_valve.to_numpy()
        self._has_losses = layout.nodes.emitter.any() or layout.links.leaks.any()
        self._tracing_age, self._oldest = False, np.zeros(len(layout.nodes))
        self.restarted: set[int] = set()  # the pumps that deliver only because they were started again
        for at in np.flatnonzero(layout.links.placeholder).tolist():
            toolkit("setlinkvalue", at + 1, codes.EN_INITSTATUS, codes.EN_CLOSED)
        self._tie_islands()
        toolkit("openH")
        self.restart()

    def restart(self, *, afresh: bool = False) -> None:
        """Back to time zero, from the last flows or `afresh`."""
        self.toolkit("initH", self._codes.EN_INITFLOW if afresh else self._codes.EN_NOSAVE)

    def solve(self) -> Snapshot:
        """The present instant."""
        state = first = self._run()
        with ExitStack() as undo:
            state, held = self._keep_to_tanks(state, undo)
            state, held_too = self._restart_stalled(state, undo)
            held += held_too
            shortage = self._supply.shortage(state)
            if shortage.share is not None:
                undo.enter_context(self._withheld(self._sustainable(state, shortage.share)))
                state, held_too = self._keep_to_tanks(self._run(), undo)
                held += held_too
            state = self._balanced(state)
        head, reached = self._supply.still_heads(state, shortage)
        unserved = first.demand - state.demand + state.unserved
        if held:
            state.status[held], state.setting[held] = Status.SHUT_BY_TANK, first.setting[held]
        return replace(
            state,
            head=head,
            reached=reached,
            demand=first.demand,
            unserved=unserved,
            bottlenecks=shortage.bottlenecks,
        )

    def advance(self, state: Snapshot) -> int:
        """Move on from `state`, the instant just solved. Gives the step [s], or 0 at the end."""
        runs_dry = self._supply.runs_dry_at_once(state, self._volume_left)
        step = self._advance_a_second() if runs_dry else self.toolkit("nextH")
        if self._tracing_age:
            self._carry_age(step)
        return step

    def stalled(self, state: Snapshot) -> np.ndarray:
        """The pumps of constant power that deliver nothing in `state`, though they have water and an outlet."""
        return self._supply.stalled(state)

    def trace_age(self) -> None:
        """Follow the age of the water from now on, from zero unless the file itself gives initial ages."""
        toolkit, codes = self.toolkit, self._codes
        if toolkit("getqualtype")[0] != codes.EN_AGE:
            toolkit("setqualtype", codes.EN_AGE, "", "", "")
            toolkit("setnodevalues", codes.EN_INITQUAL, [0.0] * len(self.layout.nodes))
            toolkit("setoption", codes.EN_TOLERANCE, 0.01)
        toolkit("openQ")
        toolkit("initQ", codes.EN_NOSAVE)
        self._tracing_age = True

    def age(self) -> np.ndarray:
        """The greatest at each node since the last step [s]. To be read once for each step, after `solve`."""
        self.toolkit("runQ")
        return np.maximum(self._oldest, self.toolkit.values("node", self._codes.EN_QUALITY)) * _HOUR

    def _carry_age(self, step: int) -> None:
        """A slug of old water can pass a node between two hydraulic steps, so each quality step is read."""
        toolkit, codes = self.toolkit, self._codes
        self._oldest.fill(0)
        for _ in range((step - 1) // toolkit("gettimeparam", codes.EN_QUALSTEP)):
            toolkit("stepQ")
            np.maximum(self._oldest, toolkit.values("node", codes.EN_QUALITY), out=self._oldest)
        toolkit("nextQ")

    def _run(self) -> Snapshot:
        """EPANET's own answer."""
        toolkit, codes, units = self.toolkit, self._codes, self.layout.units
        time, converged = self._convergence.run()
        head = toolkit.values("node", codes.EN_HEAD) * units.length
        if not np.isfinite(head).all():
            raise SolverError(f"{self.layout.file}: EPANET's heads are not numbers at {time / _HOUR:g} h")
        outflow = toolkit.values("node", codes.EN_DEMAND) * units.flow
        demand, unserved = np.where(self.layout.fixed, 0.0, outflow), np.zeros(head.size)
        if self._has_losses or self.pressure_driven:
            demand = toolkit.values("node", codes.EN_FULLDEMAND) * units.flow * ~self.layout.fixed
            unserved = np.minimum(toolkit.values("node", codes.EN_DEMANDDEFICIT) * units.flow, demand.clip(0))
        flow = toolkit.values("link", codes.EN_FLOW)[: self._size] * units.flow
        (doubtful,) = (self._is_device | (flow == 0)).nonzero()  # a pipe that carries anything is open
        status = self._link_values(doubtful, codes.EN_PUMP_STATE, self._all_open.copy())
        setting = self._link_values(self._devices, codes.EN_SETTING, np.zeros(self._size))
        status[self._pumps[setting[self._pumps] == 0]] = Status.SHUT  # EPANET has SPEED 0 as short of head
        return Snapshot(
            time,
            time + toolkit("gettimeparam", codes.EN_PATTERNSTART),
            self.demands.factor,
            converged,
            head,
            np.ones(head.size, dtype=bool),
            demand,
            unserved,
            outflow,
            flow,
            status,
            setting=setting * self.setting_unit,
            power=self._link_values(self._pumps, codes.EN_ENERGY, np.zeros(self._size)) * 1000,
            bottlenecks=np.empty(0, dtype=int),
        )

    def _link_values(self, links: np.ndarray, code: int, values: np.ndarray) -> np.ndarray:
        """`values`, with the toolkit's in the place of `links`."""
        values[links] = [value for _, value in self.toolkit.each("getlinkvalue", (links + 1).tolist(), code)]
        return values

    def _advance_a_second(self) -> int:
        """EPANET ignores an emptying time that rounds to zero, and would let the tank give water for a whole step."""
        toolkit, codes = self.toolkit, self._codes
        usual = {code: toolkit("gettimeparam", code) for code in (codes.EN_HYDSTEP, codes.EN_QUALSTEP)}
        toolkit("settimeparam", codes.EN_HYDSTEP, 1)
        step = toolkit("nextH")
        for code, value in usual.items():
            toolkit("settimeparam", code, value)
        return step

    def _volume_left(self, tank: int) -> float:
        volume, least = (
            self.toolkit("getnodevalue", tank + 1, code)
            for code in (self._codes.EN_TANKVOLUME, self._codes.EN_MINVOLUME)
        )
        return (volume - least) * self.layout.units.length**3

    def _keep_to_tanks(self, state: Snapshot, undo: ExitStack) -> tuple[Snapshot, list[int]]:
        """Shut the links that draw on an empty tank or feed a full one, until `undo` closes."""
        held: list[int] = []
        while (against := self._supply.against_tanks(state)).size:
            if not (links := [at for at in against.tolist() if self._can_shut[at] and at not in held]):
                return replace(state, solved=False), held
            for link in links:
                undo.enter_context(self._shut(link, state))
            held += links
            state = self._run()
        return state, held

    def _restart_stalled(self, state: Snapshot, undo: ExitStack) -> tuple[Snapshot, list[int]]:
        """A pump that is shut and opened again starts from a flow. Gives the same as `_keep_to_tanks`."""
        held: list[int] = []
        for _ in range(_RETRIES):
            if not (pumps := self.stalled(state)).size:
                break
            for pump in pumps.tolist():
                with self._shut(pump, state):
                    pass
            state, held_too = self._keep_to_tanks(self._run(), undo)
            held += held_too
            self.restarted.update(pumps[state.flow[pumps] > STILL].tolist())
        return state, held

    def _balanced(self, state: Snapshot) -> Snapshot:
        """A regulating valve's flow lags by an iteration, so a step that does not balance gets a few more."""
        for _ in range(_RETRIES):
            if not state.solved or self._supply.balances(state):
                return state
            state = self._run()
        return replace(state, solved=False)

    def _sustainable(self, state: Snapshot, share: np.ndarray) -> np.ndarray:
        """`share`, cut further by bisection until no sustaining valve has to be forced open."""
        if not self._supply.forced_open(state).size:
            return share
        low, high = 0.0, 1.0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            with self._withheld(np.where(share < 1, middle * share, 1)):
                low, high = (low, middle) if self._supply.forced_open(self._run()).size else (middle, high)
        return np.where(share < 1, low * share, 1)

    @contextmanager
    def _shut(self, link: int, state: Snapshot) -> Iterator[None]:
        """Keep a link shut against its controls and its pattern."""
        toolkit, codes, index = self.toolkit, self._codes, link + 1
        controls = [
            control
            for control in toolkit.indices(codes.EN_CONTROLCOUNT)
            if toolkit("getcontrol", control)[1] == index and toolkit("getcontrolenabled", control)
        ]
        pattern = toolkit("getlinkvalue", index, codes.EN_LINKPATTERN)
        toolkit.each("setcontrolenabled", controls, False)
        toolkit("setlinkvalue", index, codes.EN_LINKPATTERN, 0)
        toolkit("setlinkvalue", index, codes.EN_STATUS, codes.EN_CLOSED)
        try:
            yield
        finally:
            toolkit.each("setcontrolenabled", controls, True)
            toolkit("setlinkvalue", index, codes.EN_LINKPATTERN, pattern)
            toolkit("setlinkvalue", index, codes.EN_STATUS, codes.EN_OPEN)
            # A general-purpose valve refuses a setting, and does not need it.
            if setting := state.setting[link] / self.setting_unit[link]:
                toolkit.attempt("setlinkvalue", index, codes.EN_SETTING, setting)

    @contextmanager
    def _withheld(self, share: np.ndarray) -> Iterator[None]:
        """Cut each node's demands to its share."""
        toolkit = self.toolkit
        bases = [
            (node, category, toolkit("getbasedemand", node, category))
            for node in (np.flatnonzero(share < 1) + 1).tolist()
            for category in range(1, toolkit("getnumdemands", node) + 1)
        ]
        for node, category, base in bases:
            toolkit("setbasedemand", node, category, base * share[node - 1])
        try:
            yield
        finally:
            for node, category, base in bases:
                toolkit.attempt("setbasedemand", node, category, base)

    def _tie_islands(self) -> None:
        """EPANET cannot solve a part that no link joins to a fixed level, so each gets a shut pipe to one."""
        toolkit, codes = self.toolkit, self._codes
        zones = self._supply.zones(np.ones(self._size, dtype=bool))
        labels, firsts = np.unique(zones, return_index=True)
        for node in (firsts[labels >= 0] + 1).tolist():
            names = toolkit("getnodeid", node), toolkit("getnodeid", zones.size)  # fixed levels come last
            tie = toolkit("addlink", f"~tie{node}", codes.EN_PIPE, *names)
            toolkit("setlinkvalue", tie, codes.EN_INITSTATUS, codes.EN_CLOSED)


@contextmanager
def running(layout: Layout, *, accuracy: float | None = USUAL_ACCURACY) -> Iterator[Engine]:
    """The layout's file, ready at time zero. `accuracy` is sought if the file's own is coarser."""
    with opened(layout.source) as toolkit:
        yield Engine(toolkit, layout, accuracy)


def run_on(layout: Layout, work: Callable[[Engine], Result], accuracy: float) -> Result:
    """Too fine an accuracy can make EPANET's matrix singular. Then `work` starts anew, at last with the file's own."""
    for sought in sorted({accuracy, USUAL_ACCURACY}):
        with suppress(SolverError), running(layout, accuracy=sought) as engine:
            return work(engine)
    with running(layout, accuracy=None) as engine:
        return work(engine)
