"""The description of a pressure main: its pipes, fittings and offtakes."""

from hydrocalc._language import tr
from hydrocalc.report import Report, column
from hydrocalc.report.glossary import Quantity
from hydrocalc.report.reaches import describe_fittings
from hydrocalc.works.main import Main

__all__ = ["show_main"]

_MOST_FITTINGS = 60  # rows; a longer table goes to the spreadsheet


def show_main(report: Report, main: Main, *, is_to_size: bool = False) -> None:
    """Print the chapter `main` and the tables tab-pipes, tab-fittings and tab-offtakes."""
    links = main.links if main.has_fittings else []
    fittings = [{"reach": link.name, "fittings": describe_fittings(link)} for link in links if link.fittings]
    many_fittings = len(fittings) > _MOST_FITTINGS
    given = {"main": main, "is_to_size": is_to_size, "many_fittings": many_fittings}
    report.write('{{ chapter("main", **given) }}', given=given)

    pipes = main.stretches.pipes.assign(k=main.stretches.total_k)
    report.table("tab-pipes", tr("Tronchi della condotta"), pipes, _columns(main), annex=main.is_crowded)
    if fittings:
        report.table(
            "tab-fittings", tr("Pezzi speciali"), fittings, ["reach", "fittings"], annex=many_fittings
        )
    if main.total_offtake:
        report.table(
            "tab-offtakes", tr("Derivazioni"), main.offtakes, ["name", "offtake"], annex=main.is_crowded
        )


def _columns(main: Main) -> list[str | Quantity]:
    columns: list[str | Quantity] = ["start", "end", *_given(main, "pipe"), "length", "diameter"]
    if main.law == "colebrook":
        columns += _given(main, "roughness", "aged_roughness")
    else:
        columns.append(column(main.law, key="roughness"))
        if main.has("aged_roughness"):
            columns.append(column(main.law, key="aged_roughness", heading=tr("A tubi usati")))
    if main.total_k.any():
        columns.append("k")
    return [*columns, *_given(main, "rating", "thickness", "elastic_modulus", "wave_speed")]


def _given(main: Main, *columns: str) -> list[str]:
    return [name for name in columns if main.has(name)]
