"""A pump trip with an air vessel beside rthym-moc, on the same main and grid; and the sizing of a vessel."""

from benchmarks.harness import Comparison, best_time
from hydrocalc.doubts import collected
from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.verification._rthym import PeerTrip
from hydrocalc.works import pumping
from hydrocalc.works.main import read_main

_DURATION = 60.0  # s: the first fall and the first rise


def _compare(reaches: int) -> Comparison:
    case = PeerTrip(reaches, _DURATION)
    peak, peer_peak = case.ours().nodes.highest["vessel"], case.peer()[0].max()
    if abs(peak - peer_peak) > 0.5:
        raise RuntimeError(f"not the same case: peaks of {peak:.2f} and {peer_peak:.2f} m")
    name = f"Pump trip with an air vessel, 60 s on {case.points:,} points"
    return Comparison(name, best_time(case.ours), "rthym-moc", best_time(case.peer), 1 / 3)


def _size() -> object:
    """The example, in six conditions. A new station has no runs to remember."""
    folder = bundled_workbook() / "data" / "example"
    main, pump = read_main(folder / "rising_main.csv"), pumping.read_pump(folder / "pump.csv")
    levels = pumping.Levels(43, 42, 44), pumping.Levels(119, 117.5, 120)
    return pumping.size_vessel(pumping.Station(main, pump, 2, *levels, speed=2950, inertia=0.424))


def run() -> list[Comparison]:
    with collected():
        sizing = Comparison("Sizing an air vessel and its throttle", best_time(_size, 3), "budget", 2.0, 1.0)
        return [_compare(2000), _compare(1000), _compare(200), sizing]
