"""Reading a real network and running its whole period, beside the bare EPANET toolkit."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.harness import Comparison, best_time
from hydrocalc.works.distribution import read_distribution, run_period

NAMES = ("Net3", "ky4", "Net6")
ALLOWANCE = 0.05  # s


def shipped(name: str) -> Path:
    """A network that comes with wntr."""
    spec = find_spec("wntr")
    assert spec and spec.origin
    return Path(spec.origin).parent / "library" / "networks" / f"{name}.inp"


@contextmanager
def bare_project(path: Path) -> Iterator[Callable[..., Any]]:
    """The toolkit on a file, with no status report and nothing saved."""
    import epanet

    _, project = epanet.EN_createproject()

    def call(function: str, *arguments: Any) -> Any:
        code, *results = getattr(epanet, f"EN_{function}")(project, *arguments)
        if code >= 100:
            raise RuntimeError(f"EPANET error {code} on {path.name}")
        return results

    with TemporaryDirectory() as folder:
        call("open", str(path), str(Path(folder, "report.txt")), "")
        call("setstatusreport", 0)
        call("openH")
        yield call
        call("closeH")
        call("close")
        call("deleteproject")


def bare_period(path: Path) -> None:
    with bare_project(path) as call:
        call("initH", 0)
        call("runH")
        while call("nextH")[0]:
            call("runH")


def our_period(path: Path) -> None:
    run_period(read_distribution(path), peak_factor=1.5)


def period_row(name: str) -> Comparison:
    """The best of fifteen runs of each, by turns, so that both meet the machine in the same state."""
    actions = [partial(action, shipped(name)) for action in (bare_period, our_period)]
    turns = [[best_time(action, repeat=3) for action in actions] for _ in range(5)]
    bare, ours = map(min, zip(*turns, strict=True))
    budget = f"2 × the bare toolkit's {bare:.3g} s + 50 ms"
    return Comparison(f"{name}, read and run the period", ours, budget, 2 * bare + ALLOWANCE, at_most=1)


def run() -> list[Comparison]:
    return [period_row(name) for name in NAMES]
