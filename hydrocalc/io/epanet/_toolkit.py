"""A model opened in the real EPANET toolkit and solved at time zero."""

from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hydrocalc.errors import InputError
from hydrocalc.io.epanet._source import Source

_REPORT = "model.rpt"
_UNBALANCED = 1
_FIRST_ERROR = 100  # lower codes are warnings


class Toolkit:
    """Calls `EN_<function>` on one project. A warning passes; an error becomes an `InputError`."""

    def __init__(self, source: Source) -> None:
        try:
            import epanet
            from epanet_plus import EpanetConstants
        except ImportError:
            raise InputError(
                f"{source.file}: reading it needs the EPANET toolkit: pip install epanet-plus"
            ) from None
        self.source, self.codes, self._library = source, EpanetConstants, epanet
        _, self._project = epanet.EN_createproject()
        self.balanced = True

    def attempt(self, function: str, *arguments: Any) -> tuple[Any, ...]:
        """The toolkit's code, followed by the results."""
        return getattr(self._library, f"EN_{function}")(self._project, *arguments)

    def __call__(self, function: str, *arguments: Any) -> Any:
        code, *results = self.attempt(function, *arguments)
        if code >= _FIRST_ERROR:
            self.close()  # which flushes the report
            report = Path(_REPORT).read_text("ascii", "replace") if Path(_REPORT).exists() else ""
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

    def solve(self) -> None:
        """Time zero, which applies patterns and controls, to a finer accuracy than files ask for."""
        self("setoption", self.codes.EN_ACCURACY, 1e-6)
        self("setoption", self.codes.EN_TRIALS, 500)
        self("openH")
        self("initH", self.codes.EN_NOSAVE)
        self("runH")


@contextmanager
def opened(source: Source) -> Iterator[Toolkit]:
    """The toolkit scatters files in the working folder and cannot open accented paths on Windows.

    So it works inside a temporary folder, on plain relative names.
    """
    with TemporaryDirectory() as folder, chdir(folder):
        Path("model.inp").write_text(source.text, encoding="ascii")
        toolkit = Toolkit(source)
        try:
            toolkit("open", "model.inp", _REPORT, "")
            yield toolkit
        finally:
            toolkit.close()
