"""Whether a main or a pump is the made-up one that is shipped, wherever its file now is."""

from functools import cache

from hydrocalc.io._workbook import bundled_workbook
from hydrocalc.works.main import Main, read_main
from hydrocalc.works.pumping._curve import PumpCurves, read_pump


def is_example(item: Main | PumpCurves) -> bool:
    """A main is told by its route, so that another pipe may be tried on it."""
    main, pump = _shipped()
    if isinstance(item, PumpCurves):
        return item.points.round(6).equals(pump.points.round(6))
    route = ["name", "chainage", "invert"]
    return item.nodes[route].round(6).equals(main.nodes[route].round(6))


@cache
def _shipped() -> tuple[Main, PumpCurves]:
    folder = bundled_workbook() / "data" / "example"
    return read_main(folder / "rising_main.csv"), read_pump(folder / "pump.csv")
