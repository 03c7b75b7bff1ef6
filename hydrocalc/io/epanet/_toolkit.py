"""A model opened in the real EPANET toolkit.

Two parts of its Python binding are never called: `getstatistic` writes through a stray pointer, and the
NumPy getters do not free their arrays.
"""

import struct
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, chdir, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from hydrocalc.errors import InputError
from hydrocalc.io.epanet._source import Source

FIRST_ERROR = 100  # lower codes are warnings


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
        self._report = report

    def attempt(self, function: str, *arguments: Any) -> tuple[Any, ...]:
        """The toolkit's code, followed by the results."""
        return getattr(self._library, f"EN_{function}")(self._project, *arguments)

    def __call__(self, function: str, *arguments: Any) -> Any:
        code, *results = self.attempt(function, *arguments)
        if code >= FIRST_ERROR:
            self.close()  # which flushes the report
            report = self._report.read_text("ascii", "replace") if self._report.exists() else ""
            raise self.source.refusal(f"{report}\n{self._library.EN_geterror(code)[1]}")
        return results[0] if len(results) == 1 else results

    def close(self) -> None:
        if self._project is not None:
            for function in ("closeQ", "closeH", "close", "deleteproject"):
                self.attempt(function)
            self._project = None

    def indices(self, count_code: int) -> range:
        return range(1, self("getcount", count_code) + 1)

    def each(self, function: str, indices: Iterable[int], *arguments: Any) -> list[tuple[Any, ...]]:
        """`attempt` on many elements."""
        call, project = getattr(self._library, f"EN_{function}"), self._project
        return [call(project, index, *arguments) for index in indices]

    def values(self, element: str, code: int) -> np.ndarray:
        """One property of every "node" or every "link", in the file's units."""
        values = self(f"get{element}values", code)
        return np.frombuffer(struct.pack(f"{len(values)}d", *values))  # the quickest way from a list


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
        # The valves' settings are then in metres.
        toolkit("setoption", toolkit.codes.EN_PRESS_UNITS, toolkit.codes.EN_METERS)
        yield toolkit
