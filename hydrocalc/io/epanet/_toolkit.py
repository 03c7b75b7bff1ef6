"""A model opened in the real EPANET toolkit and solved at time zero."""

from collections.abc import Iterator
from contextlib import ExitStack, chdir, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.io.epanet._source import Source

_UNBALANCED = 1
_FIRST_ERROR = 100  # lower codes are warnings


class Toolkit:
    """Calls `EN_<function>` on one project. A warning passes; an error becomes an `InputError`."""

    def __init__(self, source: Source, report: Path) -> None:
        try:
            import epanet
            from epanet_plus import EpanetConstants
        except ImportError:
            raise InputError(
                f"{source.file}: reading it needs the EPANET toolkit: pip install epanet-plus"
            ) from None
        self.source, self.codes, self._library = source, EpanetConstants, epanet
        _, self._project = epanet.EN_createproject()
        self._report, self.balanced = report, True

    def attempt(self, function: str, *arguments: Any) -> tuple[Any, ...]:
        """The toolkit's code, followed by the results."""
        return getattr(self._library, f"EN_{function}")(self._project, *arguments)

    def __call__(self, function: str, *arguments: Any) -> Any:
        code, *results = self.attempt(function, *arguments)
        if code >= _FIRST_ERROR:
            self.close()  # which flushes the report
            report = self._report.read_text("ascii", "replace") if self._report.exists() else ""
            raise self.source.refusal(f"{report}\n{self._library.EN_geterror(code)[1]}")
        if function == "runH":
            self.balanced = code != _UNBALANCED
        return results[0] if len(results) == 1 else results

    def close(self) -> None:
        if self._project is not None:
            for function in ("closeH", "close", "deleteproject"):
                self.attempt(function)
            self._project = None

    def indices(self, count_code: int) -> range:
        return range(1, self("getcount", count_code) + 1)

    def scale_offtakes(self, factor: float) -> None:
        for node in self.indices(self.codes.EN_NODECOUNT):
            for category in range(1, self("getnumdemands", node) + 1):
                if (demand := self("getbasedemand", node, category)) > 0:
                    self("setbasedemand", node, category, demand * factor)

    def tie_islands(self) -> None:
        """EPANET cannot solve a part that no link joins to a fixed level, so each gets a shut pipe to one."""
        from scipy.sparse import coo_array, csgraph

        codes, last = self.codes, self("getcount", self.codes.EN_NODECOUNT)
        ends = np.reshape([self("getlinknodes", link) for link in self.indices(codes.EN_LINKCOUNT)], (-1, 2))
        arcs = coo_array((np.ones(len(ends)), ends.T.astype(int) - 1), shape=(last, last))
        _, parts = csgraph.connected_components(arcs, directed=False)
        # The toolkit numbers the fixed levels last, so the last node of a part tells whether it has one.
        for node in dict(zip(parts, range(1, last + 1), strict=True)).values():
            if node != last and self("getnodetype", node) == codes.EN_JUNCTION:
                names = self("getnodeid", node), self("getnodeid", last)
                tie = self("addlink", f"~tie{node}", codes.EN_PIPE, *names)
                self("setlinkvalue", tie, codes.EN_INITSTATUS, codes.EN_CLOSED)

    def solve(self) -> None:
        """Time zero, which applies patterns and controls, to a finer accuracy than files ask for."""
        self("setoption", self.codes.EN_ACCURACY, 1e-6)
        self("setoption", self.codes.EN_TRIALS, 500)
        self("setoption", self.codes.EN_PRESS_UNITS, self.codes.EN_METERS)  # for the valves' settings
        self("openH")
        self("initH", self.codes.EN_NOSAVE)
        self("runH")


@contextmanager
def opened(source: Source) -> Iterator[Toolkit]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        if not str(folder).isascii():  # on Windows the toolkit could not open such a path
            stack.enter_context(chdir(folder))
            folder = Path()
        model, report = folder / "model.inp", folder / "model.rpt"
        model.write_text(source.text, encoding="ascii")
        toolkit = Toolkit(source, report)
        stack.callback(toolkit.close)
        toolkit("open", str(model), str(report), "")
        yield toolkit
