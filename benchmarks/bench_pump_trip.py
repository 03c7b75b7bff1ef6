"""A pump trip with an air vessel beside rthym-moc, on the same main and grid."""

from benchmarks.harness import Comparison, best_time
from hydrocalc.doubts import collected
from hydrocalc.verification._rthym import PeerTrip

_DURATION = 60.0  # s: the first fall and the first rise


def _compare(reaches: int) -> Comparison:
    case = PeerTrip(reaches, _DURATION)
    peak, peer_peak = case.ours().nodes.highest["vessel"], case.peer()[0].max()
    if abs(peak - peer_peak) > 0.5:
        raise RuntimeError(f"not the same case: peaks of {peak:.2f} and {peer_peak:.2f} m")
    name = f"Pump trip with an air vessel, 60 s on {case.points:,} points"
    return Comparison(name, best_time(case.ours), "rthym-moc", best_time(case.peer), 1 / 3)


def run() -> list[Comparison]:
    with collected():
        return [_compare(1000), _compare(200)]
