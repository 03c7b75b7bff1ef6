"""Getting EPANET to converge, and knowing when it has not."""

import numpy as np

from hydrocalc.errors import SolverError
from hydrocalc.io.epanet._snapshot import STILL
from hydrocalc.io.epanet._toolkit import FIRST_ERROR, Toolkit
from hydrocalc.io.epanet._units import Units

_UNBALANCED = 1  # the toolkit's warning; the higher ones come with flows that have converged
_SAME_SHARE = 1e-3  # of the greatest flow
_PRIME = 61  # trials, so that no cycle fits into them a whole number of times
_HEAD_ERROR = 0.005  # m
_COARSEST = 0.1  # accuracy that the toolkit takes


class Convergence:
    """Tries three sets of options in turn, and stops at the first that converges.

    The first also bounds each link's error of head, because EPANET's own test is on the sum of all flows and
    misses a small branch. The second is the file's own, so that nothing fails here that EPANET solves.
    The third is damped, with rarer changes of status. With no `accuracy`, the first is left out.
    """

    def __init__(self, toolkit: Toolkit, accuracy: float | None, units: Units) -> None:
        self._toolkit, codes = toolkit, toolkit.codes
        options = (
            codes.EN_TRIALS,
            codes.EN_ACCURACY,
            codes.EN_HEADERROR,
            codes.EN_DAMPLIMIT,
            codes.EN_CHECKFREQ,
            codes.EN_MAXCHECK,
        )
        own = {code: toolkit("getoption", code) for code in options}
        own[codes.EN_TRIALS] = max(own[codes.EN_TRIALS], 60)
        damped = {
            codes.EN_TRIALS: 500,
            codes.EN_DAMPLIMIT: 0.1,
            codes.EN_CHECKFREQ: 10,
            codes.EN_MAXCHECK: 100,
        }
        self._sets = [own, own | damped]
        if accuracy:
            strict = {
                codes.EN_ACCURACY: min(own[codes.EN_ACCURACY], accuracy),
                codes.EN_HEADERROR: _HEAD_ERROR / units.length,
            }
            self._sets.insert(0, own | strict)
        self._still = STILL / units.flow
        self._in_force: dict[int, float] = {}
        toolkit("setoption", codes.EN_UNBALANCED, 0)  # neither halt, nor go on with the statuses frozen

    def run(self) -> tuple[int, bool]:
        """Solve the present instant. Gives its time [s], and whether it converged."""
        for options in self._sets:
            code, time = self._run_with(options)
            if self._is_solved(code, options) or (code == _UNBALANCED and self._is_at_rest(options)):
                return time, True
        if code >= FIRST_ERROR:
            raise SolverError(
                f"{self._toolkit.source.file}: EPANET cannot solve the network at {time / 3600:g} h (error {code}); "
                "look for control valves in series, or a zone that only a control valve feeds"
            )
        return time, False

    def _run_with(self, options: dict[int, float]) -> tuple[int, int]:
        if options is not self._in_force:
            self._in_force = options
            for code, value in options.items():
                self._toolkit.attempt("setoption", code, value)
        return self._toolkit.attempt("runH")

    def _is_solved(self, code: int, options: dict[int, float]) -> bool:
        return not code or (_UNBALANCED < code < FIRST_ERROR and self._has_settled(options))

    def _is_at_rest(self, options: dict[int, float]) -> bool:
        """EPANET tests the change of the flows against their sum, which fails on round-off when nothing flows.

        But a cycle of statuses can also stop where nothing flows, so they must settle under a coarser test.
        """
        if not self._is_still():
            return False
        codes = self._toolkit.codes
        coarse = options | {codes.EN_ACCURACY: _COARSEST, codes.EN_HEADERROR: 0}
        code, _ = self._run_with(coarse)
        return self._is_solved(code, coarse) and self._is_still()

    def _is_still(self) -> bool:
        return bool(np.abs(self._toolkit.values("link", self._toolkit.codes.EN_FLOW)).max() < self._still)

    def _has_settled(self, options: dict[int, float]) -> bool:
        """Whether a run that ended with a warning is a solution.

        Any other warning hides that of statuses which never settle; and that one is harmless if only a link with no
        flow keeps changing. So it is run again: a solution keeps its flows, and a cycle stops at another point.
        """
        toolkit, codes = self._toolkit, self._toolkit.codes
        flows = toolkit.values("link", codes.EN_FLOW)
        code, _ = self._run_with(options | {codes.EN_TRIALS: _PRIME, codes.EN_HEADERROR: 0})
        change = np.abs(toolkit.values("link", codes.EN_FLOW) - flows).max()
        tolerance = _SAME_SHARE * np.abs(flows).max() + self._still
        return not code or (_UNBALANCED < code < FIRST_ERROR and change <= tolerance)
